"""What the player is told. Each piece gives away only what was asked for."""

from collections.abc import Hashable
from pathlib import Path

import streamlit as st

from mis_engine.solvers.core.query import QueryKind
from mis_engine.view.answer import nontrivial_bound
from mis_engine.view.words import listed, names
from mis_engine.webapp.challenge import puzzles, state
from mis_engine.webapp.challenge.game import CheckResult, Game, Hint
from mis_engine.webapp.challenge.rules import BestMoves, Puzzle, PuzzleKind
from mis_engine.webapp.shared import stop_reasons, url_choice
from mis_engine.webapp.shared.passages import Passages
from mis_engine.webapp.shared.text import plain

TEXT = Passages(Path(__file__).with_name("text.md"))
_MAX_HINTS_SHOWN = 3


def show(name: str, game: Game, best: BestMoves) -> list[list[Hashable]]:
    """Returns the groups that the picture should shade."""
    result, groups = game.check(best), []
    solved = game.checked and result is CheckResult.OPTIMAL
    if solved and not game.won and not game.revealed:
        state.change(name, won=True)
        st.rerun()  # the menu above gains its tick
    if game.hints and not (solved or game.revealed):
        _hints(game, best)
    if game.checked and result is not CheckResult.SHORT:
        st.success(TEXT(result, value=f"{game.value:,}"))
    elif game.checked and not game.revealed:
        tip = "" if name == puzzles.YOURS else TEXT(f"{name} tip")
        st.warning(f"{TEXT(result, value=f'{game.value:,}')} {tip}")
        groups = stop_reasons.show(*game.outcome)
    if game.revealed:
        _reveal(name, game, best)
    if name != puzzles.YOURS and (solved or game.revealed):
        TEXT.show(f"{name} moral")
        st.button("Next puzzle →", on_click=url_choice.go, args=("puzzle", puzzles.after(name)))
    return groups


def _hints(game: Game, best: BestMoves) -> None:
    lines = [_hint_text(game.puzzle, hint) for hint in game.hinted(best)[-_MAX_HINTS_SHOWN:]]
    if len(game.hints) > len(best.moves):
        kind = "an optimal set" if best.proved else "the best set found"
        lines.append(TEXT("last hint" if best.moves else "empty hint", kind=kind))
    st.info("\n\n".join(lines))


def _hint_text(puzzle: Puzzle, hint: Hint) -> str:
    others = [node for node in hint.decides if (node,) != hint.move]
    reason = "alone" if hint.alone else "together"
    return TEXT(
        f"hint {reason}" if others else "hint itself" if hint.decides else "hint spare",
        move=f"{puzzle.kind} {plain(puzzle.name_of(hint.move))}",
        does="shields" if puzzle.kind is PuzzleKind.CUT else "influences",
        nodes=plain(names(puzzle.network, others, most=4)),
    )


def _reveal(name: str, game: Game, best: BestMoves) -> None:
    puzzle = game.puzzle
    bound = nontrivial_bound(puzzle.network, QueryKind.MAX_VALUE, best.bound)
    unproved = "best found without a bound" if bound is None else "best found"
    moves = names(puzzle.network, [move[0] for move in best.moves])
    if puzzle.kind is not PuzzleKind.SEED:
        moves = listed([*map(puzzle.name_of, best.moves)])
    st.info(
        TEXT(
            "optimum" if best.proved else unproved,
            best=f"{best.value:,}",
            bound=f"{best.bound:,}",
            moves=plain(moves) if best.moves else "no seeds at all",
            value=f"{game.value:,}",
        )
    )
    st.session_state["showing_best"] = game.showing_best
    st.toggle(
        "Picture the solver's choice",
        key="showing_best",
        on_change=lambda: state.change(name, showing_best=st.session_state["showing_best"]),
    )
