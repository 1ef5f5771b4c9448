"""Cells that must stay empty."""

from stowplanner.model.ship.position import LAST_POSITION
from stowplanner.model.values import Record, require


class BlockedCell(Record, frozen=True):
    """`position` is packed; an odd bay blocks one 20 ft slot. `culprit` numbers a box that blocks it, if any."""

    position: int
    reason: str = ""
    culprit: str = ""

    def __post_init__(self) -> None:
        require(0 < self.position <= LAST_POSITION, "a blocked cell is out of range")
