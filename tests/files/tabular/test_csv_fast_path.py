"""The fast way to split a large table gives the same grid as the usual way."""

import random

import pytest

from mis_engine.files.base.limits import DEFAULT_LIMITS
from mis_engine.files.tabular import csv_delimiter
from mis_engine.utils.errors import InputError

CELLS = ["a", "Zoë", "007", "1.5", "NA", "-1", "", " b ", '"c d"', '"e,f"', ' "g"', '"h""i"', "'=j"]
CELLS += ["#k", "# l", '"m\nn"', '"o" ', '"', "\xa0", '""', "p\tq", "\ufeffr"]


def grid_of(text):
    try:
        grid = csv_delimiter.read_grid(text, "x", DEFAULT_LIMITS)
    except InputError as problem:
        return str(problem)
    return grid.columns, grid.numbers.tolist(), grid.widths.tolist(), grid.delimiter


@pytest.mark.parametrize("delimiter", ",;\t| ")
def test_both_ways_agree(delimiter, monkeypatch):
    rng, fast = random.Random(delimiter), 0
    for _ in range(400):
        cells = CELLS[:5] * 4 + rng.sample(CELLS, 2)
        rows = [rng.choices(cells, k=rng.choice([3] * 20 + [0, 2])) for _ in range(4)]
        lines = list(map(delimiter.join, rows))
        lines.insert(rng.randrange(5), rng.choice(["# a remark", "", " ", "---", "% a, b"]))
        text = rng.choice(["", "# a remark\n\n"]) + "\n".join(lines)
        text += rng.choice(["", "\n", "\n\n"])
        usual = grid_of(text)
        with monkeypatch.context() as patch:
            patch.setattr(csv_delimiter, "_LARGE_TEXT", 0)
            assert grid_of(text) == usual, text
        fast += csv_delimiter._read_large(text, "x", delimiter, DEFAULT_LIMITS) is not None
    assert fast > 50
