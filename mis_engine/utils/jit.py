"""How Numba kernels are declared, and how to do without the compiler on small inputs."""

import functools
import logging
import os
import re
import sys
import threading
import time
import types
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core import event
from numba.core.dispatcher import Dispatcher

P = ParamSpec("P")
R = TypeVar("R")

_LOADING_SECONDS, _COMPILING_SECONDS = 0.3, 10.0
"""About how long the first call of a large kernel waits, with and without a cache on disk."""
_IMPORT = re.compile(r"^import ([\w.]+)|^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
# Counting references costs two atomic operations for each array in each call, and leaks the arrays
# when a kernel raises. Kernels that allocate nothing do without. `_nrt` is private to
# Numba: this is its only use, and requirements.txt caps Numba's version for it.
_LEAN = {"_nrt": False, "error_model": "numpy"}


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, cache on disk, and release the GIL."""
    return _cached(function)


def kernel_noalloc(function: Callable[P, R]) -> Callable[P, R]:
    """A `kernel` that allocates nothing, and so may raise and call `subkernel`s cheaply."""
    return _cached(function, **_LEAN)


def subkernel(function: Callable[P, R]) -> Callable[P, R]:
    """A part of a kernel. It allocates nothing, and Python calls it only through `interpreted`."""
    compile_ = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, **_LEAN)
    return cast("Callable[P, R]", compile_(function))


def _cached(function: Callable[P, R], **options: object) -> Callable[P, R]:
    # Numba notices changes to a kernel's own file alone, although it compiles in the functions,
    # constants and tuple layouts of others. It names the cache after the function, so the name
    # takes a checksum of every file of the package that the kernel's module imports.
    function.__qualname__ += f"_{_checksum(function.__module__):08x}"
    try:
        compiled = numba.njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # neither the package nor the user's cache folder can be written
        compiled = numba.njit(nogil=True, **options)(function)
    return cast("Callable[P, R]", compiled)


@functools.cache
def _checksum(module: str) -> int:
    """Of the module's source and, transitively, of the modules of its package that it imports."""
    package = str(Path(_file_of(module) or "?").parents[max(module.count(".") - 1, 0)])
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        path = _file_of(waiting.pop())
        if path.startswith(package + os.sep) and path not in sources:
            sources[path] = _text(path)
            for plain, parent, names in _IMPORT.findall(sources[path]):
                waiting += [plain or parent, *(f"{parent}.{n}" for n in re.findall(r"\w+", names))]
    return zlib.crc32("".join(sorted(sources.values())).encode())


def _file_of(module: str) -> str:
    return getattr(sys.modules.get(module), "__file__", None) or ""


@functools.cache
def _text(path: str) -> str:
    try:
        return Path(path).read_text("utf-8", "replace")
    except OSError:
        return ""


_python_seconds: defaultdict[object, float] = defaultdict(float)
"""For each kernel, the time that this process has spent in Python in its place."""


def python_allowance(compiled: Callable[..., object]) -> float:
    """The seconds that plain Python may still take in place of a kernel; 0 once it is loaded.

    This is the rule for ski rental: do without until that has cost as much as the wait for Numba.
    """
    if not isinstance(compiled, Dispatcher) or compiled.signatures:
        return 0.0
    folder, name = compiled.stats.cache_path, compiled.py_func.__qualname__
    cached = folder and any(Path(folder).glob(f"*.{name}-*.nbi"))
    wait = _LOADING_SECONDS if cached else _COMPILING_SECONDS
    return max(wait - _python_seconds[compiled], 0.0)


@contextmanager
def in_place_of(compiled: Callable[..., object]) -> Iterator[None]:
    """Charge the block to the kernel's `python_allowance`. Meanwhile `clock` stands still."""
    started = time.thread_time()
    _waiting.on_start()
    try:
        yield
    finally:
        _waiting.on_end()
        _python_seconds[compiled] += time.thread_time() - started


def python_if_tiny(compiled: Callable[P, R], tiny: bool) -> Callable[P, R]:
    """The kernel, or for a tiny input its plain form if that spares a wait for Numba."""
    if not tiny or getattr(compiled, "signatures", True):
        return compiled
    if _python_seconds[compiled] < _LOADING_SECONDS or python_allowance(compiled):
        return in_place_of(compiled)(interpreted(compiled))
    return compiled


def interpreted(compiled: Callable[P, R]) -> Callable[P, R]:
    """The same kernel, and those it calls by a global name, as plain Python.

    It is about a hundred times slower, and gives the same result with no wait for the compiler.
    """
    return cast("Callable[P, R]", _interpreted(compiled))


@functools.cache
def _interpreted(compiled: Any) -> Any:
    if not isinstance(compiled, Dispatcher):
        return compiled
    plain = compiled.py_func
    scope = dict(plain.__globals__)
    for name in plain.__code__.co_names:
        if isinstance(scope.get(name), Dispatcher):
            scope[name] = _interpreted(scope[name])
    return types.FunctionType(plain.__code__, scope, plain.__name__, plain.__defaults__)


class _Stopwatch(event.Listener):  # type: ignore[misc]
    """Adds up the time during which any thread is between `on_start` and `on_end`."""

    def __init__(self) -> None:
        self.lock, self.depth = threading.RLock(), 0
        self.state: tuple[float, float | None] = (0.0, None)

    def on_start(self, _: object = None) -> None:
        with self.lock:
            self.depth += 1
            if self.depth == 1:
                self.state = (self.state[0], time.monotonic())

    def on_end(self, _: object = None) -> None:
        with self.lock:
            self.depth -= 1
            if self.depth == 0:
                finished, since = self.state
                self.state = (finished + time.monotonic() - (since or 0.0), None)


class _CompileNotice(event.Listener):  # type: ignore[misc]
    """Logs the first compile of one of this package's kernels. Compiles only nest."""

    depth, logged = 0, False

    def on_start(self, started: Any) -> None:
        self.depth += 1
        if not self.logged and started.data["dispatcher"].__module__.startswith("mis_engine."):
            self.logged = True
            logging.getLogger("mis_engine").warning(
                "Note: Compiling the solver, once after installing. This can take minutes, "
                "which does not count against the time limit."
            )

    def on_end(self, _: object) -> None:
        self.depth -= 1


_waiting, _compiling = _Stopwatch(), _CompileNotice()
event.register("numba:compiler_lock", _waiting)  # held to compile, and to load from the cache
event.register("numba:compile", _compiling)


def is_compiling() -> bool:
    return _compiling.depth > 0


def clock() -> float:
    """Monotonic seconds that stand still during a wait for Numba, so that no time limit pays it."""
    finished, since = _waiting.state
    return (time.monotonic() if since is None else since) - finished
