"""Exact numbers: columns of fractions, and their scaling to whole numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Number = int | float
"""A number as results give it: an int when it is whole, else the nearest float."""

MAX_NUMBER = 10**18
"""No number, denominator or scaled total is larger, so eight of them add up within 64 bits."""


@dataclass(frozen=True, eq=False)
class RationalArray:
    """A column of exact fractions in lowest terms."""

    numerator: Ints
    denominator: Ints

    @classmethod
    def ratio(cls, numerator: Ints, denominator: Ints | int = 1) -> Self:
        common = np.gcd(numerator, denominator)
        return cls(numerator // common, denominator // common)

    @classmethod
    def of(cls, values: Iterable[Fraction | int]) -> Self:
        pairs = np.array([(v.numerator, v.denominator) for v in values], np.int64).reshape(-1, 2)
        return cls(pairs[:, 0].copy(), pairs[:, 1].copy())

    def __len__(self) -> int:
        return len(self.numerator)

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(int(self.numerator[index]), int(self.denominator[index]))

    def take(self, chosen: NDArray[Any]) -> "RationalArray":
        return RationalArray(self.numerator[chosen], self.denominator[chosen])

    def where(self, keep: Flags, other: "RationalArray") -> "RationalArray":
        """These amounts where `keep` holds, and `other`'s elsewhere."""
        return RationalArray(
            np.where(keep, self.numerator, other.numerator),
            np.where(keep, self.denominator, other.denominator),
        )

    def fractions(self) -> list[Fraction]:
        return list(map(Fraction, self.numerator.tolist(), self.denominator.tolist()))

    def numbers(self) -> list[Number]:
        pairs = zip(self.numerator.tolist(), self.denominator.tolist(), strict=True)
        return [top if bottom == 1 else top / bottom for top, bottom in pairs]


def to_number(value: Fraction | int) -> Number:
    return int(value) if value.denominator == 1 else float(value)


def to_text(value: Fraction | int) -> str:
    """Write a number so that reading it gives exactly the same number.

    >>> to_text(Fraction(7, 10)), to_text(Fraction(1, 3)), to_text(12)
    ('0.7', '1/3', '12')
    """
    # A decimal of 15 digits or more would be read back as a computed float.
    short = Context(prec=14).divide(Decimal(value.numerator), Decimal(value.denominator))
    return format(short, "f") if value.denominator > 1 and short == value else str(value)


@dataclass(frozen=True, eq=False)
class ScaledArray:
    """RationalArray as whole numbers: amount i is `whole[i] / scale[group of i]`."""

    whole: Ints
    scale: Ints
    rounded: Flags
    """By group: no exact scale fits in 64 bits, so about 15 digits of its total are kept."""
    too_large: Flags
    """By group: its total exceeds `MAX_NUMBER`, and its `whole` is meaningless."""


def scale_groups(rationals: RationalArray, group: Ints, groups: int) -> ScaledArray:
    """Give each group of non-negative amounts its least common denominator."""
    top, bottom = rationals.numerator, rationals.denominator
    values = top / bottom
    total = np.bincount(group, values, groups)
    scale = np.ones(groups, np.int64)
    broken = np.flatnonzero(bottom > 1)
    np.lcm.at(scale, group[broken], bottom[broken])
    # An overflow in lcm leaves a number that is negative or no common multiple.
    rounded = (scale <= 0) | (scale > MAX_NUMBER) | (total * scale > MAX_NUMBER)
    rounded[group[broken][scale[group[broken]] % bottom[broken] != 0]] = True
    places = np.floor(15 - np.log10(np.maximum(total[rounded], 1e-3))).clip(0, 18)
    scale[rounded] = 10 ** places.astype(np.int64)
    whole = top * (scale[group] // bottom)
    inexact = rounded[group]
    nearest = np.rint(values[inexact] * scale[group[inexact]]).astype(np.int64)
    whole[inexact] = np.maximum(nearest, top[inexact] > 0)
    return ScaledArray(whole, scale, rounded, total > MAX_NUMBER)
