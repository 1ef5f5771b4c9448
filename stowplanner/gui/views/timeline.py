"""A line for each crane, showing which bay it works when. A gap is travel or waiting."""

from itertools import groupby

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from stowplanner.assess.figures.cranes import CraneWork
from stowplanner.gui.state.workspace import Workspace
from stowplanner.gui.style.theme import font

_CENTRE = Qt.AlignmentFlag.AlignCenter


class Timeline(QWidget):
    chosen = Signal(int)
    """The box that is loaded at the time which was clicked."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setAccessibleName("Crane timeline")
        self.setMinimumSize(120, 40)
        workspace.shown_changed.connect(self.update)

    def _x(self, work: CraneWork, seconds: float) -> float:
        return 22 + (self.width() - 36) * seconds / work.finish

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if work := self._workspace.whole.cranes:
            seconds = work.finish * (event.position().x() - 22) / (self.width() - 36)
            self.chosen.emit(int(work.boxes[np.abs(work.start - seconds).argmin()]))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._workspace.theme.canvas))
            painter.setFont(font(10))
            if work := self._workspace.whole.cranes:
                self._draw_cranes(painter, work)
                self._draw_time(painter, work)

    def _draw_cranes(self, painter: QPainter, work: CraneWork) -> None:
        project, theme, cranes = self._workspace.whole.project, self._workspace.theme, np.unique(work.crane)
        bays, lasts = project.layout.bay[project.stowage.stack[work.boxes]], project.settings.cranes.seconds_a_move
        height = min((self.height() - 15) / len(cranes), 28)
        painter.setPen(QColor(theme.text))
        for row, crane in enumerate(cranes.tolist()):
            painter.drawText(QRectF(0, row * height, 20, height), _CENTRE, str(crane))
            moves = np.flatnonzero(work.crane == crane).tolist()
            for visit, (bay, own) in enumerate(groupby(moves, bays.__getitem__)):
                starts, tint = work.start[list(own)], theme.wash(theme.accent, 0.25 + 0.2 * (visit % 2))
                for spell in np.split(starts, np.flatnonzero(np.diff(starts) > 1.5 * lasts) + 1):
                    left, right = self._x(work, spell[0]), self._x(work, spell[-1] + lasts)
                    painter.fillRect(QRectF(left, row * height + 1, right - left, height - 2), tint)
                left, right = self._x(work, starts[0]), self._x(work, starts[-1] + lasts)
                if right - left > 15:
                    number = project.vessel.bays[bay].number
                    painter.drawText(QRectF(left, row * height, right - left, height), _CENTRE, f"{number:02}")

    def _draw_time(self, painter: QPainter, work: CraneWork) -> None:
        workspace, hours = self._workspace, work.finish / 3600
        painter.setPen(QColor(workspace.theme.muted))
        for hour in range(0, int(hours) + 1, int(hours * 40 / self.width()) + 1):
            painter.drawText(QRectF(self._x(work, 3600 * hour) - 20, self.height() - 14, 40, 14), _CENTRE, f"{hour} h")
        if workspace.played is not None:
            x = self._x(work, work.start[np.argmax(work.boxes == workspace.lifts[workspace.played].box)])
            painter.setPen(QPen(QColor(workspace.theme.caution), 2))
            painter.drawLine(QLineF(x, 0, x, self.height() - 14))
