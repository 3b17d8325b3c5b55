"""The two views that use examples of their own: the guided walk, and the account of bags."""

from functools import partial

from mis_engine.view.tables import bags
from mis_engine.view.tables.explain import symbols_in
from mis_engine.view.tables.notation import cell_name
from mis_engine.view.tables.questions import CellQuestion
from mis_engine.view.tables.walk import walk_steps
from mis_engine.webapp.tables.html_component import html_component, index_in, render_template
from mis_engine.webapp.tables.state import TEST, TablesState


def show_walk(state: TablesState) -> None:
    html_component("tables-walk", render_walk(state), partial(handle_walk, state))


def show_bags() -> None:
    html = render_template("bags.html", steps=bags.bag_steps(), size=bags.BAG_SIZE)
    html_component("tables-bags", html)


def handle_walk(state: TablesState, action: str, value: str = "") -> None:
    match action:
        case "guess":
            _question(state).submit(walk_steps()[state.walk_step].dp, value)
        case "reveal":
            _question(state).given_up = True
        case "seek" if 0 <= index_in(value) < len(walk_steps()):
            state.walk_step = index_in(value)
        case "finish":
            state.set_mode(TEST)


def render_walk(state: TablesState) -> str:
    step = walk_steps()[state.walk_step]
    dp = step.dp
    name = cell_name(step.cell.key, dp.names, full=True)
    return render_template(
        "walk.html",
        dp=dp,
        step=step,
        place=state.walk_step,
        steps=len(walk_steps()),
        question=_question(state),
        name=name,
        symbols=symbols_in(dp, name),
    )


def _question(state: TablesState) -> CellQuestion:
    key = walk_steps()[state.walk_step].cell.key
    return state.walk_questions.setdefault(state.walk_step, CellQuestion(key))
