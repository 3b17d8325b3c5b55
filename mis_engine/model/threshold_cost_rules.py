"""Rules that set every threshold or every cost at once."""

from fractions import Fraction

import numpy as np

from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import MAX_NUMBER, Ints, RationalArray, to_text
from mis_engine.utils.errors import InputError, quote

Rule = str | int | float | Fraction
WEIGHT_RULES = ("given", "unit", "positive")
_SHARES = {"majority": Fraction(1, 2), "all": Fraction(1)}


def thresholds_by_rule(
    rule: object, incoming: Ints, scale: Ints, random_state: int
) -> tuple[RationalArray, str]:
    """Thresholds for nodes of incoming weight `incoming / scale`, and the rule in words."""
    name = str(rule).strip().casefold() if isinstance(rule, str) else ""
    remedy = "majority, all, random, a share such as 30%, or a number"
    if name == "random":
        drawn = np.random.default_rng(random_state).integers(0, np.maximum(incoming, 1)) + 1
        thresholds, words = RationalArray.ratio(drawn, scale), "random, up to the incoming weight"
    elif name in _SHARES or name.endswith("%"):
        share = _SHARES.get(name) or _number(name[:-1], rule, "threshold", remedy) / 100
        if share > 1:
            raise InputError(f"The threshold rule {quote(rule)} is above 100%. Use 0% to 100%.")
        thresholds = _shares(share, incoming, scale)
        words = f"at least {to_text(share * 100)}% of the incoming weight"
        words = f"{name} ({words})" if name in _SHARES else words
    else:
        value = _number(rule, rule, "threshold", remedy)
        return constant(value, len(incoming)), to_text(value)
    # With no incoming weight a share would be 0, and the node would be influenced for nothing.
    return thresholds.where(incoming > 0, constant(Fraction(1), len(incoming))), words


def costs_by_rule(rule: object, out_degree: Ints, random_state: int) -> tuple[RationalArray, str]:
    """Costs for nodes with these numbers of outgoing arcs, and the rule in words."""
    name = str(rule).strip().casefold() if isinstance(rule, str) else ""
    if name == "degree":
        return RationalArray.ratio(
            np.maximum(out_degree, 1)
        ), "the number of outgoing arcs (at least 1)"
    if name == "random":
        drawn = np.random.default_rng([random_state, 1]).integers(1, 6, len(out_degree))
        return RationalArray.ratio(drawn), "random, from 1 to 5"
    value = _number(1 if name == "unit" else rule, rule, "cost", "unit, degree, random or a number")
    return constant(value, len(out_degree)), to_text(value)


def constant(value: Fraction, size: int) -> RationalArray:
    return RationalArray(np.full(size, value.numerator), np.full(size, value.denominator))


def _number(cell: object, rule: object, kind: str, remedy: str) -> Fraction:
    try:
        return read_amount(cell, "")
    except InputError:
        raise InputError(
            f"The {kind} rule {quote(rule)} is not known. Use {remedy} from 0 to 10^18."
        ) from None


def _shares(share: Fraction, incoming: Ints, scale: Ints) -> RationalArray:
    """Half of 3 whole weights shows as 2: rounding up to the weights' own step changes nothing."""
    top = incoming.astype(object) * share.numerator
    bottom = scale.astype(object) * share.denominator
    stepped = (scale == 1) | (top > MAX_NUMBER) | (bottom > MAX_NUMBER)
    return RationalArray.ratio(
        np.where(stepped, -(-top // share.denominator), top).astype(np.int64),
        np.where(stepped, scale, bottom).astype(np.int64),
    )
