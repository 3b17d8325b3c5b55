"""Where one visitor is in the tables. No Streamlit here: the page passes events in."""

import random
from collections.abc import Hashable
from dataclasses import dataclass, field

from mis_engine.textbook.record import Cell, Key
from mis_engine.view.tables import DPTableSet, navigation, practice
from mis_engine.view.tables.questions import CellQuestion, Idea, SelfTest
from mis_engine.webapp.tables.substitutes import Substitute

WALK, BROWSE, FILL, TRACE, TEST, BAGS = "walk", "tables", "fill", "traceback", "self-test", "bags"
MODES = {
    WALK: "Start here",
    BROWSE: "Full tables",
    FILL: "Fill",
    TRACE: "Traceback",
    TEST: "Self-test",
    BAGS: "Beyond trees",
}
"""By their names in the address. Links carry these names: never rename or remove one."""
_MAX_HISTORY = 50


@dataclass
class TablesState:
    """Holds keys, not cells, so that it keeps no tables alive."""

    mode: str = WALK
    address: str = ""
    """The mode that was last written to the address."""
    started: bool = False
    """Whether the mode has chosen its first cell."""
    key: Key | None = None
    step: int = 0
    """The place in the traceback."""
    history: list[Key] = field(default_factory=list)
    test: SelfTest = field(default_factory=SelfTest)
    test_own_network: bool = False
    practice_state: int = field(default_factory=lambda: random.randrange(practice.VARIANTS))
    """The random state of this visitor's practice tree."""
    walk_step: int = 0
    walk_questions: dict[int, CellQuestion] = field(default_factory=dict)
    method: str | None = None
    root: Hashable | None = None
    centre: Hashable | None = None
    """The node around which a subtree is offered."""
    substitute: Substitute | None = None
    source: str = ""
    """The fingerprint of the visitor's network, for which the substitute was chosen."""
    layout: Hashable = None
    content: Hashable = None

    def set_mode(self, mode: str) -> None:
        self.mode, self.started = mode, False

    def follow(self, dp: DPTableSet, layout: Hashable, content: Hashable) -> None:
        """Take up new tables or a new mode, staying on the chosen cell if only λ or β changed."""
        changed = content != self.content
        if self.started and not changed:
            return
        if layout != self.layout or self.key not in dp.record.cells:
            self.key = None
        if changed:
            self.test = SelfTest(self.test.rng)
        self.layout, self.content, self.history, self.started = layout, content, [], True
        if self.mode == TEST:
            self.ask(dp)
        else:
            self.seek(dp, 0)

    def cell(self, dp: DPTableSet) -> Cell:
        return navigation.answer_cell(dp) if self.key is None else dp.record[self.key]

    @property
    def question(self) -> CellQuestion | None:
        return self.test.question if self.mode == TEST else None

    @property
    def hiding(self) -> bool:
        return self.question is not None and self.question.is_open

    def shows(self, dp: DPTableSet, cell: Cell) -> bool:
        """While filling or testing, the tables are as they stood when the chosen cell was due."""
        if self.mode != FILL and not self.question:
            return True
        return dp.position[cell] + self.hiding <= dp.position[self.cell(dp)]

    def choose(self, dp: DPTableSet, cell: Cell) -> None:
        """Go to a cell, leaving the traceback if the cell lies outside it."""
        here = self.cell(dp)
        if self.question or cell is here:
            return
        if self.mode == TRACE and cell in dp.trace:
            self.seek(dp, dp.trace.index(cell))
            return
        self.history = [*self.history[-_MAX_HISTORY:], here.key]
        self.key, self.mode = cell.key, FILL if self.mode == FILL else BROWSE

    def back(self) -> None:
        if self.history:
            self.key = self.history.pop()

    def seek(self, dp: DPTableSet, place: int) -> None:
        if self.mode in (FILL, TRACE):
            cells = dp.order if self.mode == FILL else dp.trace
            self.step = min(max(place, 0), len(cells) - 1)
            self.key = cells[self.step].key

    def ask(self, dp: DPTableSet, idea: Idea | None = None) -> None:
        self.test.ask(dp, idea)
        if self.test.question:
            self.key = self.test.question.key
