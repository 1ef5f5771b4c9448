"""Drawing a bay in cross-section."""

from itertools import compress, starmap

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from stowplanner.gui.state.workspace import Workspace
from stowplanner.gui.style.theme import font
from stowplanner.gui.views.box_painter import CENTRE, LETTERED, MARKED, BoxPainter
from stowplanner.gui.views.bulk import draw_frames, stamp
from stowplanner.model.moves.reach import out_of_reach
from stowplanner.model.ship.layout import AFT, FORE, WHOLE, Layout
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.stowage.overhangs import lost_mask
from stowplanner.model.stowage.stowage import NO_BOX
from stowplanner.model.values import SLACK, Floats, Ints, remembered
from stowplanner.reports.marks import Mark, draw_marks
from stowplanner.reports.section import Section

_LINE = 12
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


@remembered
def _hull_outlines(layout: Layout) -> list[QPolygonF]:
    """For each bay, the nearest section towards amidships, which is the one wide enough to hold it."""
    hull, outlines = layout.vessel.hull, []
    for bay in layout.vessel.bays:
        inward = [each for each in hull if (each.x - bay.lcg) * bay.lcg <= 0] or hull
        points = min(inward, key=lambda each, lcg=bay.lcg: abs(each.x - lcg)).points
        outlines.append(QPolygonF([*(QPointF(-y, z) for y, z in reversed(points)), *starmap(QPointF, points)]))
    return outlines


class SectionPainter:
    def __init__(self, workspace: Workspace, painter: QPainter, visible: QRectF) -> None:
        self._painter, self._visible, self._theme = painter, visible, workspace.theme
        self._project = project = workspace.project
        self._boxes = BoxPainter(workspace, quiet=project.came & ~project.worked)
        self._changed = np.append(workspace.changed_boxes, False)
        self._lifted_covers = workspace.lifted_covers
        self._lost = lost_mask(project.stowage)
        self._faulty = np.zeros(len(project.cargo) + 1, np.bool_)
        self._faulty[[box for fault in workspace.shown.violations for box in fault.boxes]] = True

    def draw(self, sections: list[Section]) -> None:
        for section in sections:
            for half in section.halves:
                self._hull(section, half)
            self._covers(section)
        if sections:
            self._slots(sections)
        for section in sections:
            for half in section.halves if section.annotated else ():
                self._stack_figures(section, half)
                self._tier_numbers(section, half)
            self._titles(section)

    def _text(
        self, rect: QRectF, text: str, colour: str, pixels: float, *, bold: bool = False, flags: int = CENTRE
    ) -> None:
        self._painter.setFont(font(pixels, bold=bold))
        self._painter.setPen(QColor(colour))
        self._painter.drawText(rect, flags, text)

    def _guessed(self, half: int) -> bool:
        return (Estimate.STACK_WEIGHTS if half == FORE else Estimate.STACK_HEIGHTS) in self._project.vessel.estimated

    def _hull(self, section: Section, half: int) -> None:
        vessel, painter = self._project.vessel, self._painter
        if not vessel.hull:
            return
        style = (
            Qt.PenStyle.DashLine if Estimate.HULL in vessel.estimated and section.annotated else Qt.PenStyle.SolidLine
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        outline = section.transform(half).map(_hull_outlines(section.layout)[section.bay])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self._theme.hull))
        painter.drawPolygon(outline)
        painter.setPen(QPen(QColor(self._theme.steel), 1.4 if section.annotated else 0.6, style))
        painter.drawPolyline(outline)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _covers(self, section: Section) -> None:
        thickness, steel = min(max(section.cell_height * 0.2, 1), 7), QColor(self._theme.steel)
        layout = section.layout
        on_them = layout.on_deck[layout.link_stack] & (layout.bay[layout.link_stack] == section.bay)
        lifted = self._lifted_covers[np.unique(layout.link_cover[on_them])]
        in_place = (cover for half in section.halves for cover in compress(section.covers(half), ~lifted))
        for port, starboard, top in in_place:
            left, width = port - section.cell_width / 2 + 1, starboard - port + section.cell_width - 3
            self._painter.fillRect(QRectF(left, round(top), width, thickness), steel)

    def _titles(self, section: Section) -> None:
        number, theme = self._project.vessel.bays[section.bay].number, self._theme
        if not section.annotated:
            self._text(
                QRectF(section.x(FORE, 0), section.crown - 13, section.x(AFT, 0) - section.x(FORE, 0), 12),
                f"{number:02}",
                theme.text,
                10,
                bold=True,
            )
            return
        forties = section.layout.takes_40[section.stacks].any()
        titles = (f"Bay {number - 1:02}" + (f" ({number:02})" if forties else ""), f"Bay {number + 1:02}")
        for half, title, figures in zip((FORE, AFT), titles, ("tonnes left", "metres left"), strict=True):
            if half in section.halves:
                line = QRectF(section.x(half, 0) - section.half_width, section.crown - 42, 2 * section.half_width, 16)
                self._text(line, title, theme.text, 13, bold=True, flags=Qt.AlignmentFlag.AlignVCenter)
                self._text(
                    line, f"row, {figures}" + (" (est.)" if self._guessed(half) else ""), theme.muted, 10, flags=_RIGHT
                )

    def _tier_numbers(self, section: Section, half: int) -> None:
        for tier, top in section.tiers(half)[:: 1 if section.cell_height >= 9 else 2]:
            rect = QRectF(section.x(half, 0) - section.half_width - 22, top, 20, section.cell_height)
            # Zoomed in, the numbers stay at the edge of the view.
            if rect.left() < self._visible.left() < rect.left() + 2 * section.half_width:
                rect.moveLeft(self._visible.left())
                self._painter.fillRect(rect.adjusted(0, 0, 2, 0), QColor(self._theme.canvas))
            self._text(rect, f"{tier:02}", self._theme.muted, min(max(section.cell_height * 0.7, 9), 11), flags=_RIGHT)

    def _stack_figures(self, section: Section, half: int) -> None:
        """Weight left goes with the fore half and height left with the aft, since both halves are one stack."""
        stowage, theme = self._project.stowage, self._theme
        left = stowage.mass_left() if half == FORE else stowage.height_left()
        width = section.cell_width
        pixels = min(max(width * 0.5, 8), 11)
        for index in section.stacks.tolist():
            stack = self._project.vessel.stacks[index]
            rect = QRectF(section.x(half, stack.tcg) - width / 2, section.crown - 2 * _LINE - 1, width, _LINE)
            if not stack.on_deck:
                rect.moveTop(section.sole + 3)
            pinned = min(max(rect.top(), self._visible.top()), self._visible.bottom() - 2 * _LINE)
            if (pinned > rect.top()) == stack.on_deck and pinned != rect.top():
                rect.moveTop(pinned)
                self._painter.fillRect(rect.adjusted(0, 0, 0, _LINE), QColor(theme.canvas))
            self._text(rect, f"{stack.row:02}", theme.text, pixels)
            if not np.isfinite(left[index]):
                continue
            over = bool(left[index] < -SLACK)
            precise = half == AFT and (width >= 26 or -1 < left[index] < 9.95) and width >= 15
            figure = (
                f"{np.floor(left[index] * 10 + SLACK) / 10:.1f}" if precise else f"{np.floor(left[index] + SLACK):.0f}"
            )
            # Three digits do not fit a narrow stack, and so much room needs no exact figure.
            figure = "++" if figure.isdigit() and len(figure) > 2 and width < 19 else figure
            size = min(pixels, max(width / (0.75 * len(figure.replace(".", ""))), 8))
            alarm = theme.caution if self._guessed(half) else theme.bad
            self._text(
                rect.translated(0, _LINE),
                figure,
                alarm if over else theme.muted,
                size,
                bold=over,
            )

    def _on_view(self, section: Section) -> tuple[Floats, Ints, Ints, Ints]:
        seen = self._visible
        chosen = (section.left > seen.left() - section.cell_width) & (section.left < seen.right())
        chosen &= (section.top > seen.top() - section.cell_height) & (section.top < seen.bottom())
        return section.frames(chosen), section.stack[chosen], section.level[chosen], section.half[chosen]

    def _slots(self, sections: list[Section]) -> None:
        """Those of all the bays at once."""
        painter, theme, stowage = self._painter, self._theme, self._project.stowage
        frames, stack, level, half = map(np.concatenate, zip(*map(self._on_view, sections), strict=True))
        boxes, side = stowage.grid[stack, level, half], min(sections[0].cell_width, sections[0].cell_height)
        vacant, filled = boxes == NO_BOX, np.flatnonzero(boxes != NO_BOX)
        painter.setPen(QColor(theme.line) if side >= LETTERED else Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.canvas) if side >= LETTERED else theme.wash(theme.line, 0.75))
        outline = 1 if side >= LETTERED else 0
        draw_frames(painter, frames[vacant] - np.array([0, 0, outline, outline]))
        blocked = self._project.blocked_slots[stack, level, half]
        # Dark as well as hatched, so that it shows in the smallest cells.
        painter.setBrush(theme.wash(theme.muted, 0.45))
        draw_frames(painter, frames[vacant & blocked] - np.array([0, 0, outline, outline]))
        plugs = np.where((stowage.layout.plugs[stack, level] > half) & (side >= MARKED), int(Mark.PLUG), 0)
        marks = plugs | np.where(self._lost[stack, level, half], int(Mark.LOST), 0)
        marks |= np.where(blocked, int(Mark.BLOCKED), 0)
        marked = vacant & (marks > 0)
        own, muted = marks[marked], QColor(theme.muted)
        stamp(painter, frames[marked], own, lambda painter, rect, at: draw_marks(painter, rect, int(own[at]), muted))
        beyond = frames[out_of_reach(self._project)[stack, level]]
        frames, boxes = frames[filled], boxes[filled]
        self._boxes.fill(painter, frames, boxes)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QBrush(QColor(theme.caution), Qt.BrushStyle.HorPattern))
        draw_frames(painter, beyond)
        if side >= LETTERED:
            aft_ends = (half[filled] == AFT) & (stowage.part[boxes] == WHOLE)
            self._boxes.label_all(painter, frames, boxes, aft_ends, plugs[filled])
        width = 2 if side >= MARKED else 1
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for ringed, colour in ((self._changed, theme.accent), (self._faulty, theme.bad)):
            painter.setPen(QPen(QColor(colour), width, j=Qt.PenJoinStyle.MiterJoin))
            draw_frames(painter, frames[ringed[boxes]] + np.array([width - 1, width - 1, -width, -width]))
