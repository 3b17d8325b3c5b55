"""The four steps in which a closed contest is revealed."""

from collections import Counter
from statistics import median

import streamlit as st

from mis_engine.classroom import standings
from mis_engine.classroom.scoring import NodeIndices
from mis_engine.classroom.standings import ContestResults
from mis_engine.utils.errors import pluralise
from mis_engine.view.words import counts_nodes, listed, number
from mis_engine.webapp.classroom.templates import render
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.text import plain

_HEIGHT = "max(380px, 100vh - 290px)"
_MAX_NAMED = 3


def scores(results: ContestResults) -> None:
    task, values = results.contest.task, [each.value for each in results.submissions]
    if not values:
        st.info("Nobody submitted seeds.")
        return
    st.markdown(
        f"#### The best of {pluralise(len(values), 'player')} reached "
        f"{task.amount(values[0])}. The median is {number(median(values), 4)}."
    )
    counts = Counter(values)
    low, high = values[-1], values[0]
    if all(value.denominator == 1 for value in counts) and high - low <= 40:
        counts.update({low + step: 0 for step in range(int(high - low))})  # show the gaps too
    rows = [{"score": number(value), "players": counts[value]} for value in sorted(counts)]
    what = "Nodes influenced" if counts_nodes(task.network) else "Profit"
    fonts = {"labelFontSize": 18, "titleFontSize": 18}
    spec = {
        "description": "How many players reached each score",
        "data": {"values": rows},
        "height": 420,
        "mark": {"type": "bar", "tooltip": True, "width": {"band": 0.8}},
        "encoding": {
            "x": {
                "field": "score",
                "type": "ordinal",
                "sort": None,
                "axis": {"title": what, "labelAngle": 0, "labelOverlap": True, **fonts},
            },
            "y": {
                "field": "players",
                "type": "quantitative",
                "axis": {"title": "Players", "tickMinStep": 1, "format": "d", **fonts},
            },
        },
    }
    st.vega_lite_chart(spec=spec, width="stretch")


def choices(results: ContestResults) -> None:
    task, chosen = results.contest.task, results.times_chosen()
    nodes, total = task.network.nodes, len(results.submissions)
    leading = [f"{task.names((v,))} ({count})" for v, count in chosen.most_common(_MAX_NAMED)]
    st.markdown(f"#### Chosen most often: {plain(listed(leading) or 'nobody')}")
    canvas(
        task.network,
        key="class-choices",
        name="The seeds that the class chose",
        height=_HEIGHT,
        chances={node: chosen[v] / total for v, node in enumerate(nodes)} if chosen else None,
        chances_legend="Share of the players who seeded it",
    )


def cascades(results: ContestResults) -> None:
    contest, task = results.contest, results.contest.task
    st.markdown(f"#### {plain(_comparison(results))}")
    solver = "The solver" if results.solver_is_beaten else results.best_name.capitalize()
    shown: dict[str, tuple[str, NodeIndices]] = {
        "greedy": ("Greedy", contest.greedy_seeds),
        "solver": (solver, contest.solver_seeds),
    }
    for best in results.submissions[:1]:
        shown = {"player": (best.player.nickname, best.seeds), **shown}
    columns = st.columns(len(shown))
    for column, (key, (name, seeds)) in zip(columns, shown.items(), strict=True):
        with column:
            canvas(
                task.network,
                task.spread(seeds),
                key=f"class-{key}",
                name=f"{name}: {task.amount(task.value(seeds))}",
                titled=True,
                height=_HEIGHT,
                autoplay=True,
                group="class",
            )


def leaderboard(key: str, last: int) -> None:
    """The points of the last five contests are listed beside the total."""
    numbers = range(max(last - 4, 1), last + 1)
    rows = [
        [it.rank, it.player.nickname, it.total, *(it.points.get(n, "–") for n in numbers)]
        for it in standings.leaderboard(key)
    ]
    columns = ["Place", "Player", "Total", *(f"Contest {n}" for n in numbers)]
    st.html(render("table.html", name="Leaderboard", columns=columns, rows=rows))
    st.caption(
        "A contest gives up to 100 points: a player's score as a percentage of the best known."
    )


def _comparison(results: ContestResults) -> str:
    task, best = results.contest.task, results.best_known
    winners = [each.player.nickname for each in results.submissions if each.value == best]
    if len(winners) > _MAX_NAMED:
        winners[_MAX_NAMED - 1 :] = [f"{len(winners) - _MAX_NAMED + 1} others"]
    if results.solver_is_beaten:
        return f"{listed(winners)} beat the solver! The best known is now {task.amount(best)}."
    proof = "proved" if results.contest.proved else "not proved, so more may be possible"
    reached = f"{listed(winners) or 'Nobody'} reached it."
    return f"The {results.best_name} is {task.amount(best)} ({proof}). {reached}"
