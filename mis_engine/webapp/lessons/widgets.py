"""The parts that lessons are built from."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.files.formats import saved
from mis_engine.model.network import Network
from mis_engine.model.solution import Solution, Status
from mis_engine.view.words import names
from mis_engine.webapp.shared import session
from mis_engine.webapp.shared.passages import Passages
from mis_engine.webapp.shared.text import plain

_HERE = Path(__file__).parent
HEIGHT = "var(--lesson-picture-height, 400px)"


def passages(name: str) -> Passages:
    return Passages(_HERE / "text" / f"{name}.md")


@cache
def example(name: str) -> Network:
    return saved.loads((_HERE / "networks" / f"{name}.json").read_bytes())


def columns() -> Sequence[DeltaGenerator]:
    """A column for the words and a wider one for the example."""
    return st.columns([2, 3], gap="large")


def after_picture(words: DeltaGenerator, name: str) -> DeltaGenerator:
    """A place in the column of words that on a phone comes after the picture."""
    return words.container(key=f"after-picture-{name}")


def variants(words: DeltaGenerator, text: Passages, label: str, options: Sequence[str]) -> str:
    """The introduction, a choice among `options`, and the passage of the one chosen."""
    after_picture(words, "intro").markdown(text("intro"))
    with words:
        chosen = variant_control(label, options)
    after_picture(words, "variant").markdown(text(chosen))
    return chosen


def variant_control(label: str, options: Sequence[str]) -> str:
    chosen = st.segmented_control(
        label, options, default=options[0], required=True, key=label, label_visibility="collapsed"
    )
    return chosen or options[0]


def example_or_own(name: str, max_nodes: int) -> Network:
    """A switch between an example and the visitor's network, if that has 1 to `max_nodes` nodes."""
    own = session.network()
    fits = 0 < len(own) <= max_nodes
    label = f"Use my network: {plain(session.title())}"
    used = st.toggle(label, key=f"own_{name}", disabled=not fits)
    if not fits:
        st.caption(
            f"That needs 1 to {max_nodes:,} nodes, and it has {len(own):,}. Change it on Build."
        )
    return own if used and fits else example(name)


def clicked_nodes(
    key: str, network: Network, start: Iterable[Hashable]
) -> tuple[list[Hashable], Callable[[Hashable], None]]:
    """The nodes picked so far, and the click callback that adds or removes one."""
    fingerprint, nodes = st.session_state.get(key, (None, ()))
    if fingerprint != network.fingerprint:
        nodes = tuple(start)
        st.session_state[key] = network.fingerprint, nodes

    def toggle(node: Hashable) -> None:
        _, before = st.session_state[key]
        after = [other for other in before if other != node] if node in before else [*before, node]
        st.session_state[key] = network.fingerprint, tuple(after)

    return list(nodes), toggle


def listed(network: Network, nodes: Iterable[Hashable]) -> str:
    """Names as Markdown."""
    return plain(names(network, list(nodes)))


def proof_status(*solutions: Solution) -> str:
    """How far these answers can be trusted."""
    proved = all(solution.status is Status.OPTIMAL for solution in solutions)
    return "proved optimal" if proved else "the best found, not proved"
