"""Lesson 5: trees, paths and cycles (Theorems 4 to 6), leading into the tables."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pandas as pd
import streamlit as st

from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.model.diffusion import simulate
from mis_engine.model.raw_network import Scenario
from mis_engine.textbook import Cell, fill_cycle, fill_path, fill_tree
from mis_engine.view.layout import layout
from mis_engine.view.tables import DPTableSet
from mis_engine.view.tables.notation import number
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared import open_in_page
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.page import PAGES
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("trees")
SAMPLES = {"Tree": "company", "Path": "high-street", "Cycle": "round-table"}
_CUT = "CEO", "CTO"


def question() -> OpeningQuestion:
    network = samples.load(SAMPLES["Tree"])
    above, below = _CUT
    places = zip(network.nodes, layout(network).tolist(), strict=True)
    placed = edits.move(network, {node: (x, y) for node, (x, y) in places})
    cut = edits.unlink(placed, above, below, both_ways=True)
    side = nx.node_connected_component(cut.to_networkx().to_undirected(), below)
    when = f"When the {below} is influenced"
    return OpeningQuestion(
        ["Which nodes are seeds", "How many are influenced", when],
        when,
        {"above": above, "below": below},
        lambda: canvas(
            cut,
            key="trees-question",
            height=widgets.HEIGHT,
            highlight={*side, above},
            marked_links=[_CUT],
        ),
    )


def show() -> Pictures:
    words, picture = widgets.columns()
    shape = widgets.variants(words, TEXT, "Shape", list(SAMPLES))
    network = samples.load(SAMPLES[shape])
    scenario = network.scenario or Scenario(None, Fraction(0))
    with picture:
        with st.container(horizontal=True):
            rounds = st.slider("Rounds λ", 1, 4, scenario.rounds or 1, key=f"rounds {shape}")
            budget = st.slider("Budget β", 0, 6, int(scenario.budget), key=f"budget {shape}")
        table, seeds, value = _last_table(shape, rounds, budget)
        spread = simulate(network, seeds, rounds)
        canvas(network, spread, key="trees", height=widgets.HEIGHT, player=False)
        st.info(TEXT("answer", value=value, seeds=widgets.listed(network, seeds)))
        st.table(table)
    with widgets.after_picture(words, "table"):
        TEXT.show(f"{shape} table", first=network.nodes[0], budget=budget)
        st.page_link(
            PAGES["DP tables"],
            label="Fill in such a table, step by step →",
            query_params={"view": "walk"},
        )
        shown = replace(network, scenario=replace(scenario, rounds=rounds, budget=Fraction(budget)))
        open_in_page.open_in(
            "DP tables", shown, "Open every table behind it →", SAMPLES[shape], view="tables"
        )
    return {shape: (network, spread)}


@st.cache_data(max_entries=100, show_spinner=False)
def _last_table(
    shape: str, rounds: int, budget: int
) -> tuple[pd.DataFrame, tuple[Hashable, ...], str]:
    """The table that the answer is read from, with the cell that gives it marked."""
    fill = fill_tree if shape == "Tree" else fill_path if shape == "Path" else fill_cycle
    record = fill(samples.load(SAMPLES[shape]), rounds, budget)
    [source] = record.answer.best
    table = DPTableSet(record).table_of(source)

    def entry(cell: Cell) -> str:
        text = number(cell.value)
        return f":orange-background[**{text} ◂**]" if cell is source else text

    frame = table.grid(entry)
    frame.index = pd.Index([heading[-1] for heading in table.rows])
    if shape == "Cycle":
        frame = frame.iloc[:-1].rename(index=lambda name: name.removeprefix("seed ")).T
    else:
        frame = frame.add_prefix("b = " if shape == "Tree" else "j = ")
    return frame, record.seeds, number(record.value)
