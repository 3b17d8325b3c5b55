"""Reading numbers exactly, from text, floats and Python's other number types.

A float stands for the decimal that it prints as, when that has at most 14 significant digits.
A longer one was computed: it stands for the simple fraction next to it (1/3), or failing that
for its first 15 digits. Text of 15 to 17 digits is such a float, printed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import MAX_NUMBER, Flags, Floats, Ints, RationalArray
from mis_engine.utils.errors import InputError, quote

Cells = Sequence[object] | NDArray[Any]
"""Raw values. `None` and blank text are missing; NaN is an error."""

_TEXT = {str, type(None)}
_NOT_A_NUMBER = "is not a number. Write a number such as 3, 0.5 or 1/3."
_NOT_FINITE = "is not a finite number. Write a number such as 3 or 0.5."
_TOO_LARGE = "is beyond 10^18, the largest number allowed. Use larger units."


@dataclass(frozen=True, eq=False)
class NumberColumn:
    """Cells read as numbers. A missing cell holds 1."""

    rationals: RationalArray
    missing: Flags
    rounded: Flags


def read_column(cells: Cells, describe: Callable[[int], str]) -> NumberColumn:
    """Read `cells`, of either sign. `describe(i)` opens a message, as in "Row 3: the cost"."""
    # Only text is safe to look up by equality: True, 1 and 1.0 are equal, but not read alike.
    if len(cells) < 1000 or not isinstance(cells, list) or not set(map(type, cells)) <= _TEXT:
        return _read_each(cells, describe)
    distinct = list(dict.fromkeys(cells))
    column = _read_each(distinct, lambda index: describe(cells.index(distinct[index])))
    codes = dict(zip(distinct, range(len(distinct)), strict=True))
    at = np.fromiter(map(codes.__getitem__, cells), np.int64, len(cells))
    return NumberColumn(column.rationals.take(at), column.missing[at], column.rounded[at])


def _read_each(cells: Cells, describe: Callable[[int], str]) -> NumberColumn:
    def refuse(index: int, problem: str) -> InputError:
        return InputError(f"{describe(index)} {quote(cells[index])} {problem}")

    missing = np.zeros(len(cells), np.bool_)
    exact: dict[int, Fraction] = {}
    if isinstance(cells, np.ndarray) and _fits_floats(cells):
        floats = cells.astype(np.float64)
    else:
        values = [1.0] * len(cells)
        for index, cell in enumerate(cells):
            try:
                value = _read_cell(cell)
            except InputError as problem:
                raise refuse(index, str(problem)) from None
            if value is None:
                missing[index] = True
            elif isinstance(value, float):
                values[index] = value
            else:
                exact[index] = value
        floats = np.array(values, np.float64)

    for index in np.flatnonzero(~(np.abs(floats) <= MAX_NUMBER))[:1].tolist():
        raise refuse(index, _TOO_LARGE if math.isfinite(floats[index]) else _NOT_FINITE)
    top, bottom, rounded = _from_floats(np.abs(floats))
    top[floats < 0] *= -1
    for index, fraction in exact.items():
        fitted = _fit(fraction)
        top[index], bottom[index] = fitted.numerator, fitted.denominator
        rounded[index] = fitted != fraction
    return NumberColumn(RationalArray.ratio(top, bottom), missing, rounded)


def read_amount(cell: object, name: str) -> Fraction:
    """Read one number that must be given and not negative. `name` opens any message.

    >>> read_amount(0.7 + 0.1, "The budget"), read_amount("1/3", "The budget")
    (Fraction(4, 5), Fraction(1, 3))
    """
    if type(cell) is int and 0 <= cell <= MAX_NUMBER:
        return Fraction(cell)
    column = read_column([cell], lambda _: name)
    if column.missing[0]:
        raise InputError(f"{name} is missing. Give a number, 0 or more.")
    if column.rationals[0] < 0:
        raise InputError(f"{name} {quote(cell)} is negative. Give a number, 0 or more.")
    return column.rationals[0]


def _fits_floats(cells: NDArray[Any]) -> bool:
    if cells.dtype.kind in "iu":
        return bool((np.abs(cells.astype(np.float64)) < 2**53).all())
    return bool(cells.dtype == np.float64)


def _read_cell(cell: object) -> float | Fraction | None:
    """A float where that loses nothing, since floats are then read in bulk."""
    if cell is None or isinstance(cell, float):
        return cell
    if isinstance(cell, str | np.floating):
        return _read_text(str(cell).strip())
    if isinstance(cell, bool):
        raise InputError(_NOT_A_NUMBER)
    if isinstance(cell, int | np.integer):
        return float(cell) if abs(int(cell)) < 2**53 else _exact(Fraction(int(cell)))
    if isinstance(cell, Fraction | Decimal):
        return _exact(cell)
    raise InputError(_NOT_A_NUMBER)


def _read_text(text: str) -> float | Fraction | None:
    if not text:
        return None
    if len(text) > 400 or "_" in text:
        raise InputError(_NOT_A_NUMBER)
    try:
        if "/" in text:
            return _exact(Fraction(text))
        value = float(text)
        if len(text) <= 18 and 1e-4 <= abs(value) < 1e14 and "." in text:
            return value
        decimal = Decimal(text)
    except InputError:
        raise
    except (ValueError, ZeroDivisionError, InvalidOperation):
        raise InputError(_NOT_A_NUMBER) from None
    if 1e-18 <= abs(value) < 1e14 and len(decimal.as_tuple().digits) <= 17:
        return value
    return _exact(decimal)


def _exact(value: Fraction | Decimal) -> Fraction:
    if isinstance(value, Decimal) and not value.is_finite():
        raise InputError(_NOT_FINITE)
    if not -MAX_NUMBER <= value <= MAX_NUMBER:
        raise InputError(_TOO_LARGE)
    if isinstance(value, Decimal) and value and value.adjusted() < -30:
        # Spelling out 1e-999999999 would take minutes, and it rounds to the same.
        value = Decimal("1e-30").copy_sign(value)
    return Fraction(value)


def _fit(value: Fraction) -> Fraction:
    """`value` if its terms fit in 64 bits, else its first 15 digits, never zero."""
    if abs(value.numerator) <= MAX_NUMBER and value.denominator <= MAX_NUMBER:
        return value
    scale = 10 ** min(max(14 - math.floor(math.log10(max(abs(float(value)), 1e-18))), 0), 18)
    return Fraction(round(value * scale) or (1 if value > 0 else -1), scale)


def _from_floats(values: Floats) -> tuple[Ints, Ints, Flags]:
    """Numerators, denominators and which were rounded, for floats from 0 to `MAX_NUMBER`."""
    top = values.astype(np.int64)
    bottom = np.ones(len(values), np.int64)
    rounded = np.zeros(len(values), np.bool_)
    left = np.flatnonzero(top != values)
    for places in range(1, 19):
        if not len(left):
            return top, bottom, rounded
        digits = np.rint(values[left] * 10.0**places)
        short = (digits / 10.0**places == values[left]) & (digits < 1e14)
        top[left[short]], bottom[left[short]] = digits[short], 10**places
        left = left[~short]

    computed = values[left]
    scale = 10 ** (14 - np.floor(np.log10(computed))).clip(0, 18).astype(np.int64)
    top[left], bottom[left] = np.maximum(np.rint(computed * scale), 1), scale
    rounded[left] = top[left] / scale != computed
    _snap_to_fractions(computed, left, top, bottom, rounded)
    return top, bottom, rounded


def _snap_to_fractions(values: Floats, at: Ints, top: Ints, bottom: Ints, rounded: Flags) -> None:
    """Follow each value's continued fraction, and store a convergent that matches 15 digits.

    Keeping numerator × denominator within 10^10 makes a match by chance rare (1 in 10^4).
    """
    rest = values
    p_before, q_before = np.ones(len(at)), np.zeros(len(at))
    p, q = np.floor(rest), np.ones(len(at))
    while len(at):
        simple = np.maximum(p, 1) * q <= 1e10
        match = simple & (np.abs(p / q - values) <= 5e-15 * values)
        top[at[match]], bottom[at[match]], rounded[at[match]] = p[match], q[match], True
        on = simple & ~match
        at, values = at[on], values[on]
        rest = 1 / np.maximum(rest[on] % 1, 1e-30)
        p, p_before = np.floor(rest) * p[on] + p_before[on], p[on]
        q, q_before = np.floor(rest) * q[on] + q_before[on], q[on]
