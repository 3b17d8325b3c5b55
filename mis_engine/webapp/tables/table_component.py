"""The component that holds the tables and the explanation of the chosen cell."""

from functools import partial
from typing import Any

from mis_engine.textbook import Cell
from mis_engine.textbook.tree import TreeRecord
from mis_engine.view.tables import DPTable, DPTableSet, explain, navigation
from mis_engine.view.tables.cell_scope import scope_of
from mis_engine.view.tables.explain import seeds_text
from mis_engine.view.tables.notation import cell_name
from mis_engine.view.tables.questions import cells_by_idea
from mis_engine.view.tables.worded_rows import worded_rows
from mis_engine.webapp.tables.html_component import html_component, index_in, render_template
from mis_engine.webapp.tables.state import FILL, TEST, TRACE, TablesState

_MAX_CELLS = 800


def table_component(dp: DPTableSet, state: TablesState) -> None:
    html_component("tables-component", render(dp, state), partial(handle, dp, state))


def handle(dp: DPTableSet, state: TablesState, action: str, value: str = "") -> None:
    """Apply an event of tables.js. Each names its goal outright, so only the last one matters."""
    place = index_in(value)
    match action:
        case "choose" if 0 <= place < len(dp.order):
            state.choose(dp, dp.order[place])
        case "seek":
            state.seek(dp, place)
        case "back":
            state.back()
        case "guess" if state.question:
            state.test.submit(dp, value)
        case "reveal" if state.question:
            state.question.given_up = True
        case "ask" if state.question:
            state.ask(dp, dict(enumerate(cells_by_idea(dp))).get(place))


def render(dp: DPTableSet, state: TablesState) -> str:
    """The component's HTML. A hidden value is not in it at all."""
    cell = state.cell(dp)
    goals = {table: navigation.entry(dp, table) for table in navigation.tabs(dp, cell)}
    b_tables = [table for table in goals if table.key[0] == "B"]
    # The B tables of all rounds share one tab. It opens the present one, else one the answer uses.
    b_tables.sort(
        key=lambda table: (table is not dp.table_of(cell), table.key not in dp.first_used)
    )
    reads = navigation.reads(cell)
    in_words = state.question and isinstance(dp.record, TreeRecord)
    tables = [] if in_words else navigation.tables_for(dp, cell)
    return render_template(
        "tables.html",
        dp=dp,
        state=state,
        cell=cell,
        explanation=explain(dp, cell),
        focus=scope_of(dp, cell).focus,
        nodes=navigation.by_node(dp, cell),
        tabs={table: goal for table, goal in goals.items() if table not in b_tables[1:]},
        rounds={table.key[2]: goal for table, goal in goals.items() if table in b_tables},
        grids=[_grid(dp, state, table) for table in tables],
        worded=worded_rows(dp, cell, reads) if in_words else None,
        reads=reads,
        stepper=_stepper(dp, state),
        question=state.question,
        ideas=list(cells_by_idea(dp)) if state.mode == TEST else None,
        name=lambda read: cell_name(read.key, dp.names),
    )


def _grid(dp: DPTableSet, state: TablesState, whole: DPTable) -> dict[str, Any]:
    chosen = state.cell(dp)
    read = set(navigation.reads(chosen))
    used = () if state.hiding else chosen.best
    traced = set(dp.trace[: state.step]) if state.mode == TRACE else set()
    shown = partial(state.shows, dp)

    def classes(cell: Cell) -> str:
        flags = {
            "chosen": cell is chosen,
            "read": cell in read,
            "used": cell in used,
            "traced": cell in traced,
            "empty": not shown(cell),
            "infeasible": shown(cell) and not cell.feasible,
        }
        return " ".join([f"cell-{dp.position[cell]}", *(name for name, on in flags.items() if on)])

    table = whole.around({chosen, *read}, _MAX_CELLS)
    styler = table.shaded(shown).set_td_classes(table.grid(classes))
    html = styler.to_html(table_uuid=str(dp.position[whole.cells[0]]), sparse_index=False)
    return {"table": table, "rows": len(whole.rows), "html": html}


def _stepper(dp: DPTableSet, state: TablesState) -> dict[str, Any] | None:
    """`stops` are the places that the outer buttons jump to."""
    if state.mode == FILL:
        ends = [dp.position[table.cells[-1]] for table in dp.tables.values()]
        return {
            "unit": "cell",
            "jump": "table",
            "place": dp.position[state.cell(dp)],
            "last": len(dp.order) - 1,
            "stops": ends,
            "note": "Each cell is filled from cells before it.",
        }
    if state.mode == TRACE:
        assigned = [cell.assigned for cell in dp.trace]
        so_far = dict(mark for each in assigned[: state.step + 1] for mark in each)
        return {
            "unit": "step",
            "jump": "seed",
            "place": state.step,
            "last": len(dp.trace) - 1,
            "stops": [at for at, each in enumerate(assigned) if 0 in dict(each).values()],
            "note": f"Follow each ★. Seeds so far: {seeds_text(dp, so_far)}.",
        }
    return None
