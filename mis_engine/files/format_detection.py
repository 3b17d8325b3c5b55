"""Detecting the format of a text from its content. The file's suffix only breaks ties."""

import re

from mis_engine.files.formats import csv_table, metis, tgf
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.utils.errors import InputError

_SAMPLE_SIZE = 50_000
_COMMENT = re.compile(r"(?m)^[ \t]*(?:#|%|//).*\n?")
_XML = re.compile(r"\s*<(?:\?xml|!--|!doctype|(?:\w+:)?(?:graphml|gexf|html|graph)\b)", re.I)
_JSON = re.compile(r'\s*(?:\{\s*["\'}]|\[\s*[\[{\]]|\[\s*$|\{\s*$)')
_DOT = re.compile(
    r"(?im)(?:^|\*/)[ \t]*+(?:strict\s++)?(?:di)?graph\b"
    r'\s*+(?:"[^"\n]*+"|[\w.-]++)?\s*+(?:\{|/[/*])'
)
_GML = re.compile(r'(?im)(?:^|[\d"] )[ \t]*+graph\s*+\[\s*+(?:[a-z_]\w*+[\s\["]|[]#])')
_PAJEK = re.compile(r"(?im)^[ \t]*\* ?vertices\b")
_MATRIX_MARKET = re.compile(r"(?i)\s*%+\s*matrixmarket")
_SIZE_LINE = re.compile(r"\s*+(\d++) +\1 +\d++ *\n")
_SIZE_OVER_PAIRS = re.compile(_SIZE_LINE.pattern + r"\d++ +\d++ *\n")
_DIMACS = re.compile(r"(?:\s*+c\b.*+)*+\s*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+|(?:e \d+ \d+\n){2}")
_EDGE_DICT = re.compile(r"""\s*+[^\n{"]{3,200}[ ,;\t|]\{(?:\}|['"].*\})[ \t]*(?:\n|$)""")
_NETWORKX_ADJACENCY = re.compile(r"#.*\n# GMT .*\n#.*\n(?!.*\n.* \{)")
_COLON_LIST = re.compile(r"(?:\s*+[^\s:,;]++:(?:[ \t].*+)?\n){2,}+\s*+(?:[^\s:,;]++:.*+)?$")
_LONE_BRACKET = re.compile(r"(?m)^[ \t]*+[\[\]{}][,;]?[ \t]*$")
_DL = re.compile(r"(?i)\s*+dl\b[\s,:]*+(?:n[rcm]?(?:\s*=|[ \t]+\d+\s)|format\b|labels\b)")
_GDF = re.compile(r"(?i)\s*+(?:node|edge)def\s*>")
_VNA = re.compile(r"(?i)\s*+\*\s*(?:node|tie)\s+(?:data|properties)\b")
_UNSUPPORTED = {
    r"(?:#.*\n)*+\s*\*Nodes\b.*\nid\*int": "a Network Workbench file",
    r"\s*LEDA\.GRAPH": "a LEDA file",
    r"\s*\(tlp ": "a Tulip file",
    r"#.*\n# GMT .*\n#.*\n.*\n.* \{": "a multiline adjacency list",
}
_BY_SUFFIX = {".adjlist": "adjlist", ".sif": "sif", ".tgf": "tgf"}


def detect_format(text: str, name: str, suffix: str) -> str:
    """The name of the format; "table" for any text table."""
    head = text[:_SAMPLE_SIZE]
    for pattern, kind in _UNSUPPORTED.items():
        if re.match(pattern, head):
            raise InputError(
                f"{name} is {kind}, which cannot be read. Export it as GraphML, or as a CSV "
                "edge list."
            )
    if _XML.match(head):
        return _xml_format(head, name)
    if _MATRIX_MARKET.match(head):
        return "mtx"
    if re.match(r"[\w ]+,[\w ,]+\n", head) and header_kind(head.partition("\n")[0].split(",")):
        return "table"  # whatever its cells may hold
    if csv_table.NUMPY_ARRAY.fullmatch(text):
        return "table"
    code = _COMMENT.sub("", head)
    tests = {
        "dl": _DL.match(code),
        "gdf": _GDF.match(code),
        "vna": _VNA.match(code),
        "json": _JSON.match(code),
        "dot": _DOT.search(head),
        "gml": _GML.search(head),
        "pajek": _PAJEK.search(head),
        "tgf": tgf.is_tgf(text),
        "dimacs": _DIMACS.match(code),
        "metis": metis.is_metis(text, name),
        "adjlist": _NETWORKX_ADJACENCY.match(head)
        or _COLON_LIST.match(code[: code.rfind("\n") + 1]),
        "networkx": _EDGE_DICT.match(code),
        "mtx": _SIZE_LINE.match(code) if suffix == ".mtx" else _SIZE_OVER_PAIRS.match(code),
    }
    found = next((format for format, matched in tests.items() if matched), None)
    if not found and len(_LONE_BRACKET.findall(head)) > 1:
        raise InputError(
            f"{name} has brackets like GML, DOT or JSON, but does not start like any of them. "
            "Correct its first lines, or set the format option."
        )
    return found or _BY_SUFFIX.get(suffix, "table")


def _xml_format(head: str, name: str) -> str:
    if root := re.search(r"(?i)<(?:\w+:)?(graphml|gexf)[\s>/]", head):
        return root[1].lower()
    if re.search(r"(?i)<html|<!doctype html", head):
        raise InputError(f"{name} is a web page, not a network. Download the raw file it shows.")
    if "<!ENTITY" in head or len(head) == _SAMPLE_SIZE:
        return "graphml"  # its reader reports the error
    raise InputError(f"{name} is XML, but neither GraphML nor GEXF. Export it as one of those.")
