"""Everything that is wrong or unfinished, in plain words. A click goes to the place."""

from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView

from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.text.verdict import open_checks
from stowplanner.assess.words import amount, counted
from stowplanner.gui.docks.table import Column, Table
from stowplanner.gui.drag.controller import DragController
from stowplanner.gui.state.workspace import Workspace
from stowplanner.gui.style.tooltips import tooltip

_PAUSE_MS = 80
# In the order in which they are listed, whichever column is sorted.
THIS_PLAN, TO_DO, ASHORE, ON_ARRIVAL, DOUBT, OPEN, WARNING, NOTE = KINDS = (
    "This plan",
    "To do",
    "Ashore",
    "On arrival",
    "Estimated",
    "Open",
    "Warning",
    "Note",
)


class Problem(NamedTuple):
    kind: str
    message: str
    size: float = 0
    unit: str = ""
    cells: tuple[int, ...] = ()
    boxes: tuple[int, ...] = ()

    @property
    def size_text(self) -> str:
        if self.unit == "box":
            return counted(round(self.size), "box", "boxes")
        decimals = {"t": 1, "t·m": 0}.get(self.unit, 2)
        return f"{amount(self.size, decimals)} {self.unit}" if self.unit else ""


def _kind(violation: Violation) -> str:
    if violation.unfinished:
        return ASHORE if violation.rule == "ashore" else TO_DO
    if violation.advice:
        return WARNING
    if violation.guessed:
        return DOUBT
    return ON_ARRIVAL if violation.on_arrival else THIS_PLAN


class Problems(Table[Problem]):
    def __init__(self, workspace: Workspace, drag: DragController) -> None:
        self._drag = drag
        columns = [
            Column("Whose", 10, lambda problem: problem.kind),
            Column("Problem", 40, lambda problem: problem.message),
            Column("Size", 12, lambda problem: problem.size_text, lambda problem: (problem.unit, problem.size)),
        ]
        super().__init__(workspace, "Problems", columns)
        self.horizontalHeader().setStretchLastSection(False)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        # In a drag the gauges come first; this list follows when the pointer pauses.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.refresh)
        drag.changed.connect(self._pause.start)
        self.clicked.connect(self._go_there)
        self.activated.connect(self._go_there)

    def find_rows(self) -> list[Problem]:
        """While boxes are carried, the problems that the drop would leave."""
        shown = self._drag.after or self.workspace.shown
        found = [
            Problem(_kind(each), each.message, each.size, each.unit, each.cells, each.boxes)
            for each in (*shown.violations, *shown.unfinished, *shown.doubts, *shown.advice)
        ]
        found += [Problem(OPEN, words) for words in open_checks(shown)]
        found += [Problem(NOTE, warning) for warning in shown.warnings]
        return sorted(self.in_order(found), key=lambda problem: KINDS.index(problem.kind))

    def when_empty(self) -> str:
        return "No problems."

    def style_of(self, row: Problem, column: int, role: int) -> Any:
        theme = self.workspace.theme
        if role == Qt.ItemDataRole.ForegroundRole and (column == 0 or row.kind == NOTE):
            return QColor({THIS_PLAN: theme.bad, NOTE: theme.muted}.get(row.kind, theme.caution))
        return tooltip(row.message, []) if role == Qt.ItemDataRole.ToolTipRole else None

    def _go_there(self, index: QModelIndex) -> None:
        problem = self.rows_model.rows[index.row()]
        if problem.boxes:
            self.workspace.select(problem.boxes)
            self.workspace.reveal(problem.boxes[-1])
        if problem.cells:
            self.workspace.go_to_position(problem.cells[-1])
