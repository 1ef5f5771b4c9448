"""The loading order: a work list that can be rearranged, the cranes' timeline, and playback."""

from collections import defaultdict
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QPushButton, QSlider, QSplitter, QVBoxLayout, QWidget

from stowplanner.assess.playback import Lift, lift_words
from stowplanner.assess.text.summary_words import crane_words
from stowplanner.gui.docks.box_table import BoxTable, Group, box_columns
from stowplanner.gui.docks.table import Column
from stowplanner.gui.drag.controller import DragController
from stowplanner.gui.state.workspace import Workspace
from stowplanner.gui.style.widgets import plain_label, snug
from stowplanner.gui.views.timeline import Timeline
from stowplanner.model.edits.order_edits import given_to_crane, reordered
from stowplanner.model.loading_order import order_of
from stowplanner.model.ship.position import position_text

_MILLISECONDS_A_LIFT = 350


class WorkList(BoxTable):
    """Of the whole plan, also during playback."""

    def __init__(self, workspace: Workspace, drag: DragController) -> None:
        self._blockers: dict[int, list[Lift]] = {}
        shared = box_columns(workspace)
        columns = [
            Column("Order", 6, lambda box: f"{self._turn(box):,}", self._turn),
            Column("Crane", 5, lambda box: str(self._crane(box) or ""), self._crane),
            *(shared[title] for title in ("Container", "t", "Port")),
            Column("Cell", 7, lambda box: position_text(workspace.whole.project.plan.position[box])),
            Column("Yard", 8, lambda box: str(workspace.whole.project.yard.place_of(box) or "")),
            Column("First lift", 20, self._remark),
        ]
        super().__init__(workspace, drag, "Work list", columns)

    def _turn(self, box: int) -> int:
        return int(self.workspace.whole.project.plan.sequence[box])

    def _crane(self, box: int) -> int:
        return int(self.workspace.whole.project.plan.crane[box])

    def _remark(self, box: int) -> str:
        project = self.workspace.whole.project
        lifts = "; ".join(lift_words(project, lift) for lift in self._blockers.get(box, ()))
        return "itself, from another cell" if project.came[box] else lifts

    def when_empty(self) -> str:
        return "Nothing is planned yet."

    def find_rows(self) -> list[int | Group]:
        self._blockers = defaultdict(list)
        for lift in self.workspace.lifts:
            if lift.lifted != lift.box:
                self._blockers[lift.box].append(lift)
        return self.in_order(order_of(self.workspace.whole.project).tolist())


class SequencePanel(QWidget):
    def __init__(self, workspace: Workspace, drag: DragController) -> None:
        super().__init__()
        self._workspace = workspace
        self.table, self.timeline = WorkList(workspace, drag), Timeline(workspace)
        self.play, self.slider, self.words = QPushButton("Play"), QSlider(Qt.Orientation.Horizontal), plain_label()
        self.slider.setAccessibleName("Lifts done")
        self._timer = QTimer(self, interval=_MILLISECONDS_A_LIFT)
        self.edits = {
            "Earlier": partial(self._shift, -1),
            "Later": partial(self._shift, 1),
            "To turn…": self._ask_turn,
            "To crane…": self._ask_crane,
        }
        self.buttons = {title: QPushButton(title) for title in self.edits}
        row, split = QHBoxLayout(), QSplitter(childrenCollapsible=False)
        for widget in (self.play, self.slider, self.words, *self.buttons.values()):
            row.addWidget(widget, widget is self.slider)
        for title, button in self.buttons.items():
            button.setMinimumWidth(40)
            button.clicked.connect(self.edits[title])
        self.words.setMinimumWidth(1)
        split.addWidget(self.timeline)
        split.addWidget(self.table)
        split.setSizes([420, 680])
        column = snug(QVBoxLayout(self))
        column.addLayout(row)
        column.addWidget(split, 1)
        self.play.clicked.connect(self._play_or_pause)
        self._timer.timeout.connect(lambda: self.slider.setValue(self.slider.value() + 1))
        self.slider.valueChanged.connect(workspace.play)
        self.timeline.chosen.connect(self._go_to_box)
        workspace.shown_changed.connect(self._refresh)
        workspace.selection_changed.connect(self._refresh)

    def _refresh(self) -> None:
        workspace = self._workspace
        if workspace.played is None:
            self._timer.stop()
        if not self.isVisible():
            return
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(count := len(workspace.lifts))
            self.slider.setValue(count if workspace.played is None else workspace.played)
        self.words.setText(crane_words(work) if (work := workspace.whole.cranes) else "")
        self.play.setText("Pause" if self._timer.isActive() else "Play")
        self.play.setEnabled(count > 0)
        for button in self.buttons.values():
            button.setEnabled(bool(workspace.selection) and not workspace.reviewing)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _play_or_pause(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
        else:
            self._workspace.play(self._workspace.played or 0)
            self._timer.start()
        self._refresh()

    def _go_to_box(self, box: int) -> None:
        self._workspace.play(next(at for at, lift in enumerate(self._workspace.lifts) if lift.box == box))

    def _first_turn(self) -> int:
        turns = self._workspace.whole.project.plan.sequence[list(self._workspace.selection)]
        return int(turns[turns > 0].min(initial=len(self._workspace.lifts)))

    def move_to(self, turn: int) -> None:
        self._workspace.play(None)
        self._workspace.edit("Reorder the moves", partial(reordered, boxes=self._workspace.selection, turn=turn))

    def _shift(self, step: int) -> None:
        self.move_to(self._first_turn() + step)

    def _ask_turn(self) -> None:
        turn, agreed = QInputDialog.getInt(self, "Reorder", "Make these moves from turn", self._first_turn(), 1)
        if agreed:
            self.move_to(turn)

    def _ask_crane(self) -> None:
        crane, agreed = QInputDialog.getInt(self, "Crane", "Give these moves to crane (1 is foremost)", 1, 1, 20)
        if agreed:
            self._workspace.play(None)
            self._workspace.edit(
                "Change the crane", partial(given_to_crane, boxes=self._workspace.selection, crane=crane)
            )
