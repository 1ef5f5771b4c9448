"""A plan: where each box goes, and in what order."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from stowplanner.model.ship.position import LAST_POSITION
from stowplanner.model.stowage.other_moves import OtherMoves
from stowplanner.model.values import Bools, Ints, read_only, require


@dataclass(frozen=True, eq=False)
class Plan:
    """Read-only arrays by box.

    `position` is packed bay-row-tier, 0 ashore. `sequence` counts from 1 over the boxes that a crane puts in at this
    call, and `crane` from 1; both are 0 where there is none. `reasons` says why a box is ashore.
    `tanks` has the tonnes in each tank that is not empty, by its name. `set_down` has, for a box in the yard, the rows
    of its yard bay, from 0, that those on top of it go to; where it says nothing, they go by the usual rule.
    `other_moves` and the sequence together are the list of moves; without them, each hatch is worked in the usual
    order.
    """

    position: Ints
    sequence: Ints
    crane: Ints
    locked: Bools
    reasons: Mapping[int, str] = field(default_factory=dict)
    tanks: Mapping[str, float] = field(default_factory=dict)
    set_down: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    other_moves: OtherMoves | None = None

    def __post_init__(self) -> None:
        count = len(self.position)
        for column in self.columns():
            require(read_only(column).shape == (count,), "the plan's columns differ in length")
            require(bool(((column >= 0) & (column <= LAST_POSITION)).all()), "the plan holds a number out of range")
        require(all(0 <= box < count for box in (*self.reasons, *self.set_down)), "the plan speaks of an unknown box")
        require(all(0 <= mass < 1e6 for mass in self.tanks.values()), "a tank's contents are out of range")

    def columns(self) -> tuple[Ints | Bools, ...]:
        return self.position, self.sequence, self.crane, self.locked

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Plan)
            and all(map(np.array_equal, self.columns(), other.columns()))
            and (self.reasons, self.tanks, self.set_down) == (other.reasons, other.tanks, other.set_down)
            and self.other_moves == other.other_moves
        )

    @classmethod
    def untouched(cls, arrival: Ints, tanks: Mapping[str, float] | None = None) -> "Plan":
        """The plan that leaves the ship as it arrived."""
        none = np.zeros(len(arrival), np.int32)
        return cls(arrival.astype(np.int32), none, none, np.zeros(len(arrival), np.bool_), {}, tanks or {})
