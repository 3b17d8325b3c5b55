"""Lesson 4: a knapsack as a star (Theorem 3)."""

from collections.abc import Hashable
from fractions import Fraction

import pandas as pd
import streamlit as st

from mis_engine.api.solve import solve
from mis_engine.model import edits
from mis_engine.model.network import Network
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import to_text
from mis_engine.model.solution import Solution, Status
from mis_engine.textbook.reductions import Item, knapsack_star
from mis_engine.utils.errors import InputError, quote
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures
from mis_engine.webapp.shared.solving import ask
from mis_engine.webapp.shared.text import plain

TEXT = widgets.passages("knapsack")
CENTRE = "Knapsack"
_MAX_ITEMS = 30
_CAPACITY, _GOAL = 10, 15
ITEMS = pd.DataFrame(
    {
        "Item": ["Tent", "Stove", "Food", "Camera", "Rope"],
        "Weight": [6.0, 5.0, 5.0, 3.0, 2.0],
        "Profit": [10.0, 8.0, 7.0, 3.0, 2.0],
    }
)


def question() -> OpeningQuestion:
    star = knapsack_star(read_items(ITEMS), _CAPACITY, _GOAL, centre=CENTRE)
    best = ask(solve, star, rounds=1, budget=_CAPACITY)
    return OpeningQuestion(
        ["Yes, with the Tent", "Yes, without the Tent", "No"],
        "No"
        if CENTRE not in best.spread.round_of
        else f"Yes, {'with' if 'Tent' in best.seeds else 'without'} the Tent",
        {"capacity": _CAPACITY, "goal": _GOAL, "items": widgets.listed(star, best.seeds)},
        lambda: st.table(ITEMS.set_index("Item").astype(int).astype(str)),
    )


def show() -> Pictures:
    words, picture = widgets.columns()
    with widgets.after_picture(words, "items"):
        TEXT.show("intro")
        number = st.column_config.NumberColumn(min_value=0, default=1, required=True)
        table = st.data_editor(
            ITEMS,
            key="knapsack_items",
            num_rows="dynamic",
            hide_index=True,
            column_config={"Weight": number, "Profit": number},
        )
    with picture:
        with st.container(horizontal=True):
            capacity = st.number_input(
                "Capacity", 0.0, value=float(_CAPACITY), step=1.0, format="%g"
            )
            goal = st.number_input("Goal", 0.0, value=float(_GOAL), step=1.0, format="%g")
        try:
            star = knapsack_star(read_items(table), capacity, goal, centre=CENTRE)
        except InputError as error:
            st.error(plain(error))
            return {}
        budget = read_amount(capacity, "The capacity")
        best = ask(solve, star, rounds=1, budget=budget)
        star = edits.move(star, _star_layout(star))
        canvas(star, best.spread, key="knapsack", height=widgets.HEIGHT, costs=True)
        st.info(_packing_text(star, best, budget))
    return {"The star": (star, best.spread)}


def read_items(table: pd.DataFrame) -> dict[Hashable, Item]:
    if len(table) > _MAX_ITEMS:
        raise InputError(f"There are {len(table):,} items. Keep {_MAX_ITEMS} at most.")
    items: dict[Hashable, Item] = {}
    for row, (given, weight, profit) in enumerate(table.itertuples(index=False), 1):
        name = ("" if pd.isna(given) else str(given).strip()) or f"Item {row}"
        if name in items or name == CENTRE:
            raise InputError(f"Row {row}: the name {quote(name)} is taken. Choose another.")
        items[name] = (
            read_amount(None if pd.isna(weight) else weight, f"Row {row}: the weight"),
            read_amount(None if pd.isna(profit) else profit, f"Row {row}: the profit"),
        )
    return items


def _star_layout(star: Network) -> dict[Hashable, tuple[float, float]]:
    """The items in a row, above the centre."""
    *items, centre = star.nodes
    places = {item: (150.0 * (i - (len(items) - 1) / 2), 0.0) for i, item in enumerate(items)}
    return places | {centre: (0.0, 100.0 + 25 * len(items))}


def _packing_text(star: Network, best: Solution, capacity: Fraction) -> str:
    # Item i is node i, and its one arc is arc i.
    packed = star.locate(best.seeds).tolist()
    missed = "no" if best.status is Status.OPTIMAL else "unknown"
    return TEXT(
        "yes" if CENTRE in best.spread.round_of else missed,
        items=widgets.listed(star, best.seeds) if packed else "nothing",
        weight=to_text(sum(star.cost[i] for i in packed)),
        profit=to_text(sum(star.weight[i] for i in packed)),
        capacity=to_text(capacity),
        goal=to_text(star.threshold[len(star) - 1]),
    )
