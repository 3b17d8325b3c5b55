"""Saving a network, with each node's seed flag and round if there is a solution."""

import importlib
import os
import secrets
import shutil
from pathlib import Path

from mis_engine.files.formats import csv_table, saved
from mis_engine.files.tabular.export import build_export
from mis_engine.model.diffusion import Spread, check_network
from mis_engine.model.network import Network
from mis_engine.model.solution import Solution
from mis_engine.utils.errors import InputError, quote, suggest

WRITE_FORMATS = ("json", "csv", "zip", "xlsx", "graphml", "gexf")
_WRITER_MODULES = {"csv": "csv_table", "xlsx": "xlsx", "graphml": "graphml", "gexf": "gexf"}
_PathLike = str | os.PathLike[str]


def write(
    network: Network,
    path: _PathLike,
    *,
    solution: Solution | Spread | None = None,
    format: str | None = None,
    nodes: _PathLike | None = None,
) -> None:
    """Save a network so that `read` gives the same instance. A failure leaves old files intact.

    Args:
        network: What to save.
        path: Where to save it.
        solution: Adds `seed` and `round` to each node, in every format but JSON.
        format: One of `WRITE_FORMATS`; by default, the ending of `path`.
        nodes: For CSV, a second path for the node table. Without it, one file holds both.
    """
    target = _checked_path(path)
    format = _check_format(target.suffix[1:] if format is None else format, target.name)
    if nodes is None:
        _write_atomically({target: encode(network, format, solution)})
    elif format != "csv" or _checked_path(nodes) == target:
        raise InputError(
            f"The node table {quote(str(nodes))} needs a path of its own, beside a CSV file of "
            "edges. Change the path, or leave the nodes option out."
        )
    else:
        pair = csv_table.encode_pair(build_export(network, _checked_spread(network, solution)))
        _write_atomically(dict(zip((target, _checked_path(nodes)), pair, strict=True)))


def encode(network: Network, format: str, solution: Solution | Spread | None = None) -> bytes:
    """The bytes that `write` would save."""
    format = _check_format(format, "the network")
    spread = _checked_spread(network, solution)
    if format == "json":
        return saved.dumps(network, attributes=True)
    export = build_export(network, spread)
    if format == "zip":
        return csv_table.encode_zip(export)
    data: bytes = importlib.import_module(
        f"mis_engine.files.formats.{_WRITER_MODULES[format]}"
    ).encode(export)
    return data


def _check_format(format: object, name: str) -> str:
    known = str(format).lower()
    if known not in WRITE_FORMATS:
        raise InputError(
            f"Cannot save {name} in the format {quote(format)}.{suggest(format, WRITE_FORMATS)} "
            f"End the name with one of: {', '.join('.' + suffix for suffix in WRITE_FORMATS)}."
        )
    return known


def _checked_spread(network: Network, solution: object) -> Spread | None:
    check_network(network)
    spread = solution.spread if isinstance(solution, Solution) else solution
    if spread is None:
        return None
    if not isinstance(spread, Spread):
        raise InputError(f"A Solution or a Spread is needed, not a {type(solution).__name__}.")
    for node in (node for node in spread.round_of if node not in network.index):
        raise InputError(
            f"The solution names {quote(node)}, which is not in this network. Solve it again."
        )
    return spread


def _checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{quote(path)} is not a path. Give one such as 'network.json'.")
    return Path(os.path.expanduser(path)).absolute()  # noqa: PTH111 (Path's may raise)


def _write_atomically(files: dict[Path, bytes]) -> None:
    """Write every file beside its target, and only then move them into place."""
    temporary: dict[Path, Path] = {}
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))  # keep a symbolic link
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise OSError(0, "It is a folder, a device or read-only")
            temporary[target] = target.with_name(f".{secrets.token_hex(8)}.part")
            with temporary[target].open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, temporary[target])
        for path, written in temporary.items():
            written.replace(path)
    except OSError as problem:
        raise InputError(
            f"Cannot write '{path}': {problem.strerror or problem}. Choose a file in a folder "
            "that exists and has room, and close it in other programs."
        ) from None
    finally:
        for written in temporary.values():
            if os.path.lexists(written):
                written.unlink()
