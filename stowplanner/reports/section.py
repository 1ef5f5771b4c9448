"""Where the slots of one bay fall on the screen: its fore 20 ft bay on the left, its aft one on the right."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from stowplanner.model.container import STANDARD_HEIGHT, WIDTH
from stowplanner.model.layout import Layout, Slot
from stowplanner.model.values import Bools, Floats, Ints

# Pixels around each half for the title, the row and tier numbers and the stack figures.
_ROOMY = (20, 44, 6, 30)
_BARE = (1, 14, 1, 3)
# How far cells may be stretched from their true shape to use the room.
_WIDEST, _TALLEST = 1.7, 1.25


class Section:
    """Seen looking forward, so port is on the left. Every bay of a ship is drawn to the same scale.

    `stack`, `level`, `half`, `left` and `top` are arrays with an entry a slot.
    """

    def __init__(self, layout: Layout, bay: int, area: QRectF, *, annotated: bool) -> None:
        self.layout, self.bay, self.area, self.annotated = layout, bay, area, annotated
        self.stacks = np.flatnonzero(layout.bay == bay)
        which, self.level, self.half = np.nonzero(layout.has_half[self.stacks])
        self.stack, self.halves = self.stacks[which], np.flatnonzero(np.bincount(self.half)).tolist()
        gaps = np.diff(np.unique(layout.tcg[self.stacks]))
        pitch = float(gaps[gaps > WIDTH * 0.9].min(initial=WIDTH + 0.15))
        breadth = max(layout.vessel.breadth, 2 * float(np.abs(layout.tcg).max()) + pitch) + 0.4
        self._keel = min(0.0, float(layout.drawn_floor.min()) - 1)
        height = layout.drawn_top - self._keel
        west, north, east, south = _ROOMY if annotated else _BARE
        across = max((area.width() / 2 - west - east) / breadth, 0.01)
        upward = max((area.height() - north - south) / height, 0.01)
        self._across, self._upward = min(across, _WIDEST * upward), min(upward, _TALLEST * across)
        self.half_width = breadth * self._across / 2
        spread = self.half_width + (west + east) / 2 + min((across - self._across) * breadth / 6, 20 * annotated)
        middle = area.center().x() + (west - east) / 2
        self._centres = np.array([middle - spread, middle + spread])
        self.crown = area.top() + north + (upward - self._upward) * height / 2
        self.sole = self.crown + height * self._upward
        self.cell_width, self.cell_height = pitch * self._across, STANDARD_HEIGHT * self._upward
        self.left = self._centres[self.half] + layout.tcg[self.stack] * self._across - self.cell_width / 2
        self.top = (
            self.sole
            - (layout.drawn_floor[self.stack] + (self.level + 1) * STANDARD_HEIGHT - self._keel) * self._upward
        )

    def x(self, half: int, tcg: float) -> float:
        return float(self._centres[half] + tcg * self._across)

    def y(self, height: float) -> float:
        return self.sole - (height - self._keel) * self._upward

    def frames(self, chosen: Bools | Ints) -> Floats:
        """Left, top, width and height: on whole pixels, with a gap between neighbours where there is room for one."""
        gap = 1 if min(self.cell_width, self.cell_height) >= 4 else 0
        left, top = self.left[chosen], self.top[chosen]
        frames = np.column_stack([left, top, left + self.cell_width, top + self.cell_height]).round()
        frames[:, 2:] -= frames[:, :2] + gap
        return frames

    def rects(self, chosen: Bools | Ints) -> list[QRectF]:
        return [QRectF(*each) for each in self.frames(chosen).tolist()] if len(self.left[chosen]) else []

    def slot(self, index: int) -> Slot:
        return Slot(int(self.stack[index]), int(self.level[index]), int(self.half[index]))

    def index_of(self, slot: Slot | None) -> Ints:
        """One index, or none if the slot is in another bay."""
        if slot is None:
            return np.zeros(0, np.int64)
        return np.flatnonzero((self.stack == slot.stack) & (self.level == slot.level) & (self.half == slot.half))

    def slot_at(self, point: QPointF) -> Slot | None:
        x, y = point.x() - self.left, point.y() - self.top
        inside = np.flatnonzero((x >= 0) & (x < self.cell_width) & (y >= 0) & (y < self.cell_height))
        return self.slot(inside[0]) if len(inside) else None

    def neighbour(self, slot: Slot, right: int, down: int) -> Slot:
        """The nearest slot in a direction, or this one at the edge."""
        own = self.index_of(slot)[0]
        x, y = (self.left - self.left[own]) / self.cell_width, (self.top - self.top[own]) / self.cell_height
        ahead, aside = x * right + y * down, np.abs(x * down + y * right)
        distance = np.where(ahead > 0.5, ahead + 50 * aside, np.inf)
        return self.slot(int(distance.argmin())) if np.isfinite(distance).any() else slot
