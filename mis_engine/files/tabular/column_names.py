"""Finding the column for each role (source, weight, cost…), by name or by the user's choice."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache

from mis_engine.files.tabular import vocabulary
from mis_engine.model.raw_network import misspelt_role_hint
from mis_engine.utils.errors import InputError, quote, suggest

EDGE_ROLES = ("source", "target", "weight", "direction", "tie", "relation")
NODE_ROLES = ("id", "label", "threshold", "cost", "profit", "x", "y")
NUMBER_ROLES = ("weight", "threshold", "cost", "profit")
ColumnChoices = Mapping[str, str | int | None]
"""The user's column for a role: its name, its number from 1, or `None` for no column."""

_UNREPORTED = re.compile(r"seed|round|(weight|threshold|cost|profit)exact|unnamed\d+|")
"""Unused columns that get no note: those that `write` adds, and those with no name."""
_NOT_ENDPOINTS = vocabulary.TIMES | vocabulary.MEASURES | vocabulary.TRAITS | vocabulary.GROUPS
_ID_SUFFIXES = ("id", "name", "no", "nr", "number")


def name_key(name: str) -> str:
    """A column's name without case, accents, spaces, punctuation or a unit.

    >>> name_key(" Vertex 1"), name_key("Coût (€)")
    ('vertex1', 'cout')
    """
    return _key(name[:100])


@lru_cache(1024)
def _key(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name.casefold())
    return re.sub(r"(?<=.)[(\[][^()\[\]]*[)\]]$|[\W_]", "", plain)


def name_words(name: str) -> tuple[str, ...]:
    """The words and numbers of a name, in lower case.

    >>> name_words("ReportsTo"), name_words("alter2_ID"), name_words("egoid")
    (('reports', 'to'), ('alter', '2', 'id'), ('ego', 'id'))
    """
    return _words(name[:200])


@lru_cache(1024)
def _words(name: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r" \(column \d+\)$", "", name)).casefold()
    spaced = re.sub(r"(?<![a-z])([a-z]{3,})(id|name)(?![a-z])", _split_suffix, spaced)
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced))


def _split_suffix(match: re.Match[str]) -> str:
    known = match[1] in vocabulary.ENTITIES | vocabulary.NOMINATIONS | vocabulary.GROUPS
    return f"{match[1]} {match[2]}" if known else match[0]


ROLE_NAMES = {role: tuple(map(name_key, text.split())) for role, text in vocabulary.ROLES.items()}
"""Each role's column names as `name_key` gives them, best first."""
_ALL_ROLE_NAMES = frozenset(
    name for role, names in ROLE_NAMES.items() for name in names if role not in ("tie", "relation")
)


def kind_by_title(title: str) -> str | None:
    """Whether the name of a sheet or file says that it holds "edges" or "nodes".

    >>> kind_by_title("EdgeList"), kind_by_title("Elements"), kind_by_title("Research")
    ('edges', 'nodes', None)
    """
    words = {word.removesuffix("list").removesuffix("s") for word in name_words(title)}
    return next((kind for kind, names in vocabulary.TITLES.items() if words & names), None)


def endpoint_pairs(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """The headings that could be a source and its target, best first.

    >>> list(endpoint_pairs(["alter_id", "ego_age", "ego_id", "alter_age"]))
    [('ego_id', 'alter_id')]
    """
    roles = find_roles(names, ("source", "target"))
    if len(roles) == 2:
        yield roles["source"], roles["target"]
    yield from _pairs(names, vocabulary.ENDPOINT_PAIRS)


def numbered_pairs(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Headings such as person1 and person2, or city_a and city_b."""
    return _pairs(names, vocabulary.UNORDERED_PAIRS)


def _pairs(names: Collection[str], word_pairs: str) -> Iterator[tuple[str, str]]:
    words = {word for name in names for word in name_words(name)}
    for pair in word_pairs.split():
        if words.issuperset(pair.split(">")):
            yield from _differing_in(names, *pair.split(">"))


def _differing_in(names: Collection[str], first: str, second: str) -> Iterator[tuple[str, str]]:
    """The pairs of headings that are the same but for these two words, and name no attribute."""
    rests: dict[str, dict[tuple[str, ...], str]] = {first: {}, second: {}}
    for name in names:
        words = name_words(name)
        for word in rests.keys() & words:
            rest = tuple(other for other in words if other != word and other not in _ID_SUFFIXES)
            if _NOT_ENDPOINTS.isdisjoint(rest):
                rests[word].setdefault(rest, name)
    for rest in sorted(rests[first], key=len):
        if rests[second].get(rest, rests[first][rest]) != rests[first][rest]:
            yield rests[first][rest], rests[second][rest]


def is_role_name(name: str) -> bool:
    return name_key(name) in _ALL_ROLE_NAMES


def find_roles(
    names: Iterable[str], wanted: Iterable[str], fixed: Mapping[str, str] | None = None
) -> dict[str, str]:
    """The best-named column for each wanted role that is not in `fixed`."""
    roles = dict(fixed or {})
    free: dict[str, str] = {}
    for name in names:
        if name not in roles.values():
            free.setdefault(name_key(name), name)
    for role in wanted:
        best = next((name for name in ROLE_NAMES[role] if name in free), None)
        if best and role not in roles:
            roles[role] = free.pop(best)
    return roles


def check_choices(choices: object) -> ColumnChoices:
    if choices is None:
        return {}
    roles = EDGE_ROLES + NODE_ROLES
    if not isinstance(choices, Mapping):
        raise InputError(f"columns={quote(choices)} is not a dict. Write {{'source': 'from'}}.")
    for role in choices:
        if role not in roles:
            remedy = suggest(role, roles) or f" Use {', '.join(roles)}."
            raise InputError(f"No column can be chosen for {quote(role)}.{remedy}")
    return choices


def resolve_roles(
    names: Collection[str], found: Mapping[str, str], choices: ColumnChoices, place: str
) -> dict[str, str]:
    """The roles that a reader found, overridden by the user's choices."""
    chosen = {role: _find_column(names, pick, place) for role, pick in choices.items()}
    kept = {role: name for role, name in found.items() if name not in chosen.values()}
    return {role: name for role, name in (kept | chosen).items() if name is not None}


def _find_column(names: Collection[str], choice: object, place: str) -> str | None:
    if choice is None or (isinstance(choice, str) and choice in names):
        return choice
    text = quote(choice) if isinstance(choice, int) else str(choice)
    for name in names:
        if name_key(name) == name_key(text):
            return name
    if re.fullmatch(r"[0-9]{1,6}", text) and 1 <= int(text) <= len(names):
        return list(names)[int(text) - 1]
    remedy = suggest(text, names) or f" Its columns are {quote_list(names)}."
    raise InputError(f"{place} has no column {quote(choice)}.{remedy}")


def quote_list(values: Collection[object], limit: int = 6) -> str:
    """The first few values, quoted.

    >>> quote_list(["a", "b", "c"], limit=2)
    "'a', 'b' and 1 more"
    """
    shown = ", ".join(quote(value) for value, _ in zip(values, range(limit), strict=False))
    return shown + (f" and {len(values) - limit:,} more" if len(values) > limit else "")


def is_reported(name: str) -> bool:
    """Whether an unused column is worth a mention."""
    return not _UNREPORTED.fullmatch(name_key(name))


def unused_column_notes(
    names: Iterable[str], open_roles: Iterable[str], where: str, fate: str = "Ignored"
) -> list[str]:
    """Notes on which columns were not used, and which of them look like a misspelt role."""
    unused = list(filter(is_reported, names))
    meant = [role for role in open_roles if role in NUMBER_ROLES or role == "label"]
    hints = {name: _spelling_hint(name, meant) for name in unused[:100]}
    notes = [f"Ignored {quote(name)} in {where}.{hint}" for name, hint in hints.items() if hint]
    rest = [name for name in unused if not hints.get(name)]
    return notes + ([f"{fate} in {where}: {quote_list(rest)}."] if rest else [])


def _spelling_hint(name: str, roles: list[str]) -> str:
    key = name_key(name)
    others = [role for role in roles if role != key]
    inside = [role for role in others if role in key]
    return f" Did you mean {quote(inside[0])}?" if inside else misspelt_role_hint(key, others)
