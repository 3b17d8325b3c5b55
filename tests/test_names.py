"""One name means one thing across the package."""

import ast
from collections import defaultdict

from mis_engine.utils.resources import home


def type_names(module):
    """The classes, and the aliases: names in CapWords that are assigned at the top level."""
    yield from ((n.name, n.lineno) for n in ast.walk(module) if isinstance(n, ast.ClassDef))
    for node in module.body:
        if isinstance(node, ast.Assign):
            name = getattr(node.targets[0], "id", "")
            if name[:1].isupper() and not name.isupper():
                yield name, node.lineno


def test_no_type_name_is_defined_twice():
    places = defaultdict(list)
    for path in (home() / "mis_engine").rglob("*.py"):
        for name, line in type_names(ast.parse(path.read_text("utf-8"))):
            places[name.lstrip("_")].append(f"{path.relative_to(home())}:{line}")
    assert len(places["Network"]) == len(places["Floats"]) == 1
    assert {name: found for name, found in places.items() if len(found) > 1} == {}
