"""The edge lists that NetworkX writes by default: `a b {'weight': 2}`."""

import re
from itertools import chain

from mis_engine.files.base.lines import iter_lines
from mis_engine.files.tabular.csv_delimiter import is_comment, outer_comments
from mis_engine.files.tabular.directions import stated_direction
from mis_engine.files.tabular.reader_types import GraphBuilder, ParsedFile, ReadOptions
from mis_engine.model.raw_network import Direction
from mis_engine.utils.errors import InputError, quote

_ITEM = re.compile(r"""[{,] ?['"]([^'"]{1,99})['"]: ?(?:np\.\w+\()?('[^']*'|"[^"]*"|[^,)}]*)""")
_TUPLES = re.compile(r"(\([^()]*\))[ ,;\t](\([^()]*\))")


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    graph = GraphBuilder(name, options.limits)
    for number, line in enumerate(iter_lines(text, name), 1):
        if line.isspace() or is_comment(line):
            continue
        start, brace, rest = line.strip().partition("{")
        delimiter = start[-1:] if brace and start[-1:] in ",;\t|" else None
        tuples = _TUPLES.match(start)
        ends = tuples.groups() if tuples else start.rstrip(delimiter).split(delimiter or None)
        if len(ends) != 2 or (brace and not rest.endswith("}")):
            raise InputError(
                f"{name}, line {number}: {quote(line.strip())} is not two nodes and their "
                "attributes. If names hold spaces, write the file with delimiter=','."
            )
        record = {key: value.strip("'\"") for key, value in _ITEM.findall(brace + rest)}
        record |= {"source": ends[0].strip(), "target": ends[1].strip()}
        graph.add_edge(record, Direction.UNSTATED, number)
    stated = stated_direction(chain(*outer_comments(text, name)), name, graph.notes)
    return graph.build("NetworkX edge list", stated)
