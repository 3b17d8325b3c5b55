"""The page: the puzzle and the score on one side, the picture on the other."""

from collections.abc import Hashable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from mis_engine.api.solve import solve
from mis_engine.model.network import Network
from mis_engine.model.rational import to_text
from mis_engine.utils.errors import InputError, pluralise
from mis_engine.view.answer import limits_heading
from mis_engine.view.subgraph import is_whole
from mis_engine.view.words import counts_nodes, id_text
from mis_engine.webapp.challenge import feedback, puzzles, state
from mis_engine.webapp.challenge.feedback import TEXT
from mis_engine.webapp.challenge.game import Game
from mis_engine.webapp.challenge.offline import puzzle_html
from mis_engine.webapp.challenge.rules import BestMoves, Move, Puzzle, PuzzleKind
from mis_engine.webapp.shared import controls, links, picture_tables, session, url_choice
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.page import style
from mis_engine.webapp.shared.solving import ask
from mis_engine.webapp.shared.text import plain

_MAX_LISTED = 5000


def show() -> None:
    name = url_choice.choose("puzzle", _titles())
    style(Path(__file__).with_name("challenge.css"))
    panel, picture = st.container(key="challenge_page").columns([1, 2], gap="medium")
    best, groups = None, []
    with panel:
        with st.container(key="challenge_story"):
            title = _introduce(name)
        game = state.current(name)
        st.markdown(_task(game.puzzle))
        _score(game)
        with st.container(key="challenge_moves"):
            _buttons(name, game)
            if game.needs_answer:
                best = _best(game.puzzle)
                groups = feedback.show(name, game, best)
    with picture:
        shown = _picture(name, game, best, groups)
        with st.container(key="challenge_extras"):
            box = st.expander("Play without the picture", key="challenge_tables", on_change="rerun")
            with box:
                _move_list(name, game)
                if box.open:
                    picture_tables.show(shown)
            box = st.expander("Save as a file", key="challenge_file", on_change="rerun")
            if box.open:
                with box:
                    _offline_file(game.puzzle, title)


def _best(puzzle: Puzzle) -> BestMoves:
    if puzzle.kind is not PuzzleKind.SEED:
        return puzzle.best_links
    limits: dict[str, Any] = {"rounds": puzzle.rounds, "budget": puzzle.budget}
    return BestMoves.of(ask(solve, puzzle.network, hide_best=True, **limits))


def _titles() -> dict[str, str]:
    titles = {
        name: f"{'✓' if state.current(name).won else f'{number} ·'} {topic}"
        for number, (name, topic) in enumerate(puzzles.TOPICS.items(), 1)
    }
    return titles | {puzzles.YOURS: "Your network"}


def _introduce(name: str) -> str:
    """Returns the puzzle's title."""
    if name == puzzles.YOURS:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(plain(session.title()), anchor=False)
            with st.container(width=100):
                links.share("Challenge", puzzle=puzzles.YOURS)
        controls.limits()
        return session.title()
    _, scenario = puzzles.load(name)
    st.subheader(plain(scenario.title), anchor=False)
    st.markdown(plain(scenario.story))
    return scenario.title


def _task(puzzle: Puzzle) -> str:
    deadline = "with no deadline"
    if puzzle.rounds is not None:
        deadline = f"within **λ = {pluralise(puzzle.rounds, 'round')}**"
    return TEXT(
        puzzle.kind,
        budget=to_text(puzzle.budget),
        links=pluralise(int(puzzle.budget), "link"),
        aim="the most people" if counts_nodes(puzzle.network) else "the most profit",
        deadline=deadline,
    )


def _score(game: Game) -> None:
    puzzle, (network, spread) = game.puzzle, game.outcome
    with st.container(horizontal=True, key="challenge_score"):
        st.metric("You spent", f"{to_text(puzzle.cost(game.moves))} of {to_text(puzzle.budget)}")
        st.metric("Influenced", f"{len(spread.round_of):,} of {len(network):,}")
        if not counts_nodes(network):
            st.metric("Your profit", f"{game.value:,}")
        st.metric("Your best", f"{game.best_value:,}")


def _buttons(name: str, game: Game) -> None:
    def button(label: str, disabled: bool, primary: bool = False, **changes: object) -> None:
        st.button(
            label,
            type="primary" if primary else "secondary",
            disabled=disabled,
            on_click=partial(state.change, name, **changes),
        )

    with st.container(horizontal=True, gap="xxsmall", key="challenge_buttons"):
        button("Check", game.checked, primary=True, checked=True, showing_best=False)
        button("Hint", game.revealed, hints=(*game.hints, game.moves))
        st.button("Undo", disabled=not game.earlier, on_click=state.undo, args=(name,))
        st.button("Reset", on_click=state.restart, args=(name,))
        button("Show the best", game.revealed, revealed=True, showing_best=True)


def _picture(
    name: str, game: Game, best: BestMoves | None, groups: list[list[Hashable]]
) -> picture_tables.Pictures:
    puzzle, moves, title, (network, spread) = game.puzzle, game.moves, "Your choice", game.outcome
    if best and game.showing_best:
        moves, title, (network, spread) = best.moves, "The solver's choice", puzzle.play(best.moves)
    hinted = game.hinted(best) if best and not game.revealed else []
    captions = {node: "hint" for hint in hinted for node in hint.move}
    if game.first_end is not None:
        captions[game.first_end] = "to whom?"
    of_links = puzzle.kind is not PuzzleKind.SEED
    result = f"{len(spread.round_of):,} of {len(network):,}"
    canvas(
        network,
        spread,
        key="challenge",
        height="var(--stage)",
        name=title,
        titled=game.revealed,
        autoplay=True,
        explain=False,
        selected=game.first_end,
        captions=captions,
        groups=groups,
        marked_links=moves if of_links else (),
        heading=[*limits_heading(puzzle.rounds, puzzle.budget), result],
        limit_steps=(controls.step_rounds, controls.step_budget) if name == puzzles.YOURS else (),
        on_click=partial(state.click, name),
        on_link_click=partial(state.click, name) if of_links else None,
    )
    return {title: (network, spread)}


def _move_list(name: str, game: Game) -> None:
    puzzle, network, key = game.puzzle, game.puzzle.network, f"challenge_moves_{name}"
    of_seeds = puzzle.kind is PuzzleKind.SEED
    moves: dict[int, Move]
    if of_seeds:
        # Where the list must be cut short, the nodes with the most arcs out are the likeliest.
        busiest = np.argsort(-np.diff(network.instance.out.start), kind="stable")[:_MAX_LISTED]
        listed = {*busiest.tolist(), *(network.index[seed] for (seed,) in game.moves)}
        moves = {v: (network.nodes[v],) for v in sorted(listed)}
    else:
        moves = dict(enumerate(puzzle.links))

    def choose() -> None:
        try:
            state.keep(name, game.with_moves(moves[number] for number in st.session_state[key]))
        except InputError as problem:
            st.toast(plain(problem))

    number_of = {move: number for number, move in moves.items()}
    st.session_state[key] = [number_of[move] for move in game.moves]
    st.multiselect(
        "Your seeds" if of_seeds else "Your links",
        list(moves),
        format_func=lambda number: "–".join(_unique_name(network, end) for end in moves[number]),
        key=key,
        on_change=choose,
        select_all=False,
    )
    if len(network) > _MAX_LISTED:
        st.caption(f"The list holds the {_MAX_LISTED:,} nodes with the most arcs out.")


def _offline_file(puzzle: Puzzle, title: str) -> None:
    if not is_whole(puzzle.network):
        st.write("This network is too large to draw whole, so it cannot be played from a file.")
        return
    best, task = _best(puzzle), _task(puzzle).replace("**", "")
    st.download_button(
        "Puzzle (HTML, plays offline)",
        lambda: puzzle_html(puzzle, best, title, task).encode(errors="replace"),
        "puzzle.html",
        "text/html",
        on_click="ignore",
    )


def _unique_name(network: Network, node: Hashable) -> str:
    text = id_text(network, node)
    return f"{network.labels[node]} ({text})" if node in network.labels else text
