"""Cells that must stay empty."""

from collections.abc import Iterable, Sequence

import numpy as np

from stowplanner.model.ship.layout import WHOLE, Layout
from stowplanner.model.ship.position import LAST_POSITION, halves_of
from stowplanner.model.stowage.stowage import Stowage
from stowplanner.model.values import Bools, Ints, Record, require


class BlockedCell(Record, frozen=True):
    """`position` is packed; an odd bay blocks one 20 ft slot. `culprit` numbers a box that blocks it, if any."""

    position: int
    reason: str = ""
    culprit: str = ""

    def __post_init__(self) -> None:
        require(0 < self.position <= LAST_POSITION, "a blocked cell is out of range")

    @property
    def halves(self) -> tuple[int, ...]:
        return halves_of(self.position)

    @property
    def words(self) -> str:
        by_culprit = f"blocked by {self.culprit}" if self.culprit else "blocked"
        return f"{by_culprit} ({self.reason})" if self.reason else by_culprit


def by_slot(layout: Layout, cells: Iterable[BlockedCell]) -> dict[tuple[int, int, int], BlockedCell]:
    """By stack, level and half. Slots that the ship lacks are left out."""
    halves = {half: cell for cell in cells for half in cell.halves}
    if not halves:
        return {}
    slots = zip(*(each.tolist() for each in layout.locate(np.array(list(halves)))), strict=True)
    return {slot: cell for slot, cell in zip(slots, halves.values(), strict=True) if slot[0] >= 0 and slot[2] != WHOLE}


def slot_mask(layout: Layout, cells: Iterable[BlockedCell]) -> Bools:
    mask = np.zeros(layout.has_half.shape, np.bool_)
    for slot in by_slot(layout, cells):
        mask[slot] = True
    return mask


def still_blocked(cells: Sequence[BlockedCell], stowage: Stowage, arrival: Ints) -> tuple[BlockedCell, ...]:
    """Without those whose culprit has left or moved. One whose culprit is not in the cargo stays blocked."""
    if not any(cell.culprit for cell in cells):
        return tuple(cells)
    layout, index_of = stowage.layout, {box.number: index for index, box in enumerate(stowage.cargo) if box.number}

    def holds(cell: BlockedCell) -> bool:
        if (box := index_of.get(cell.culprit)) is None:
            return True
        if arrival[box]:
            return bool(stowage.positions[box] == arrival[box])
        # It is not known where a culprit that is loaded here was meant to stand, so any cell of that bay counts.
        bays = {layout.bay[stack] for stack, _, _ in by_slot(layout, [cell])}
        return bool(stowage.stowed[box] and layout.bay[stowage.stack[box]] in bays)

    return tuple(filter(holds, cells))
