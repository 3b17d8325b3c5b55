"""Reading a file: unpack it, detect its format, parse it, and apply the rules of input."""

import importlib
import re
from dataclasses import replace
from types import ModuleType

from mis_engine.files.base.archives import UnpackQuota, binary_format, unpack
from mis_engine.files.base.decoding import decode
from mis_engine.files.base.source import FileSource, InputFile, load
from mis_engine.files.format_detection import detect_format
from mis_engine.files.tabular.ambiguity import warnings_first
from mis_engine.files.tabular.assemble import assemble
from mis_engine.files.tabular.column_names import (
    ColumnChoices,
    check_choices,
    kind_by_title,
    quote_list,
)
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.files.tabular.reader_types import AssemblyOptions, ParsedFile, ReadOptions
from mis_engine.model.network import Network
from mis_engine.model.normalise import normalise
from mis_engine.model.threshold_cost_rules import Rule
from mis_engine.utils.errors import InputError, quote, suggest

_READER_MODULES = {
    "edges": "csv_table",
    "matrix": "csv_table",
    "two-mode": "csv_table",
    "survey": "csv_table",
    "adjlist": "adjlist",
    "sif": "adjlist",
    "networkx": "networkx_edgelist",
    "json": "json_graph",
    "graphml": "graphml",
    "gexf": "gexf",
    "gml": "gml",
    "pajek": "pajek",
    "dot": "dot",
    "mtx": "matrix_market",
    "dimacs": "dimacs",
    "metis": "metis",
    "dl": "ucinet_dl",
    "gdf": "gdf",
    "vna": "vna",
    "tgf": "tgf",
}
READ_FORMATS = tuple(_READER_MODULES)


def read(
    source: FileSource,
    *,
    nodes: FileSource | None = None,
    directed: bool | None = None,
    thresholds: Rule | None = None,
    weights: str = "given",
    costs: Rule | None = None,
    random_state: int = 0,
    columns: ColumnChoices | None = None,
    format: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    relation: str | None = None,
    missing_ids: bool | None = None,
    split: str | bool | None = None,
) -> Network:
    """Read a network from a path, bytes or an open file. Its `notes` say what was assumed.

    Args:
        source: An edge list, matrix, workbook or graph file, which may be compressed.
        nodes: A table of ids with any of label, threshold, cost, profit, x and y.
        directed: Whether edges go one way. By default the file decides, or else they do.
        thresholds: A rule that overrides the file: "majority", "all", "random", a share such as
            "30%", or a number.
        weights: "given", "unit" to ignore them, or "positive" to drop negative arcs.
        costs: A rule that overrides the file: "unit", "degree", "random" or a number.
        random_state: The seed for the random rules.
        columns: The column for a role, as in `{"source": "boss", "weight": None}`.
        format: One of `READ_FORMATS`, to overrule what the content suggests.
        header: Whether the table starts with column names, to overrule the guess.
        decimal: "." or ",", for numbers such as 1,234.
        encoding: The code page of a file that is not Unicode, such as "cp1251".
        sheet: The name of the sheet that holds the network, in a workbook.
        relation: The one to read from a file with several, or "all".
        missing_ids: Whether ids such as NA and NULL mean nobody, to overrule the evidence.
        split: What divides several names in one cell, such as ";", or False to split no cell.

    >>> network = read(b"from,to,weight\\na,b,2\\nb,a,5", directed=False)
    >>> list(network.to_networkx().edges(data="weight"))
    [('a', 'b', 2), ('b', 'a', 5)]
    """
    choices = check_choices(columns)
    reading = ReadOptions(format, header, encoding, choices, sheet=sheet)
    assembly = AssemblyOptions(choices, decimal, relation, missing_ids, split)
    _check_options(reading, assembly)
    raw = assemble(parse(source, nodes, reading), assembly)
    raw.notes = warnings_first(raw.notes)
    return Network(
        **normalise(
            raw,
            directed=directed,
            thresholds=thresholds,
            weights=weights,
            costs=costs,
            random_state=random_state,
        )
    )


def _check_options(reading: ReadOptions, assembly: AssemblyOptions) -> None:
    if (format := reading.format) is not None and format not in READ_FORMATS:
        remedy = suggest(format, READ_FORMATS) or f" Use {', '.join(READ_FORMATS)}, or None."
        raise InputError(f"The format {quote(format)} is not known.{remedy}")
    split = assembly.split
    checks: list[tuple[str, object, bool, str]] = [
        ("header", reading.header, isinstance(reading.header, bool), "True, False"),
        (
            "missing_ids",
            assembly.missing_ids,
            isinstance(assembly.missing_ids, bool),
            "True, False",
        ),
        ("decimal", assembly.decimal, assembly.decimal in (".", ","), "'.', ','"),
        ("sheet", reading.sheet, isinstance(reading.sheet, str), "its name"),
        ("relation", assembly.relation, isinstance(assembly.relation, str), "its name, 'all'"),
        ("split", split, split is False or (isinstance(split, str) and split != ""), "';', False"),
    ]
    for option, value, is_valid, valid in checks:
        if value is not None and not is_valid:
            raise InputError(f"{option}={quote(value)} is not known. Use {valid} or None.")


def parse(source: FileSource, nodes: FileSource | None, options: ReadOptions) -> ParsedFile:
    """The tables of a file and of its node table, before any column is converted."""
    parsed = _parse_file(load(source, "<file>", options.limits), options)
    if nodes is not None:
        file = load(nodes, "<node table>", options.limits)
        extra = _parse_file(
            file, replace(options, format=None, header=None, sheet=None, as_nodes=True)
        )
        if not extra.nodes:
            raise InputError(
                f"{file.name} was given as the node table, but it lists edges. "
                "Give a table with a column of ids, and thresholds or costs."
            )
        parsed.add_node_tables(extra)
    return parsed


def _parse_file(file: InputFile, options: ReadOptions) -> ParsedFile:
    quota = UnpackQuota(file, options.limits)
    members = unpack(file, quota)
    if len(members) == 1:
        return _parse_member(members[0], options, quota)
    main, nodes = _choose_members(file.name, members)
    parsed = _parse_member(main, options, quota)
    if nodes:
        extra = _parse_member(nodes, replace(options, format=None, as_nodes=True), quota)
        parsed.add_node_tables(extra)
    if others := [member.name for member in members if member is not main and member is not nodes]:
        parsed.notes.append(f"Read {quote(main.name)}, and left out {quote_list(others)}.")
    return parsed


def _choose_members(archive: str, members: list[InputFile]) -> tuple[InputFile, InputFile | None]:
    """The one network among the files of an archive, and its node table if there is one."""
    kinds = [_member_kind(member) for member in members]
    graphs, edges, nodes, unknown = (
        [member for member, its in zip(members, kinds, strict=True) if its == kind]
        for kind in ("graph", "edges", "nodes", None)
    )
    candidates = graphs or edges or unknown
    if len(candidates) != 1 or (len(nodes) > 1 and not graphs):
        raise InputError(
            f"{archive} holds several files ({quote_list([m.name for m in members])}). "
            "Unpack it and open one, or pack one edge list with one node table."
        )
    return candidates[0], nodes[0] if nodes and not graphs else None


def _member_kind(member: InputFile) -> str | None:
    head = member.data[:20_000].decode("utf-8-sig", "replace")
    head = re.sub(r"\r\n?", "\n", head)
    if binary_format(member.data) and kind_by_title(member.name):
        return kind_by_title(member.name)
    try:
        if binary_format(member.data) or detect_format(head, member.name, member.suffix) != "table":
            return "graph"
    except InputError:
        return None
    by_header = header_kind(re.split(r"[,;\t]", head.partition("\n")[0]))
    by_name = "edges" if member.name.startswith("out.") else kind_by_title(member.name)
    return by_header or by_name


def _parse_member(file: InputFile, options: ReadOptions, quota: UnpackQuota) -> ParsedFile:
    binary = binary_format(file.data)
    if options.sheet is not None and binary in (None, "parquet") and not options.as_nodes:
        raise InputError(f"{file.name} is not a workbook. Leave the sheet option out.")
    if binary:
        tables: ParsedFile = _reader(binary).read(file, options, quota)
        return tables
    notes: list[str] = []
    text = decode(file, options.encoding, notes)
    format = options.format or detect_format(text, file.name, file.suffix)
    if format != "table":
        options = replace(options, format=format)
    parsed: ParsedFile = _reader(_READER_MODULES.get(format, "csv_table")).read(
        text, file.name, options
    )
    parsed.notes[:0] = notes
    return parsed


def _reader(module: str) -> ModuleType:
    return importlib.import_module(f"mis_engine.files.formats.{module}")
