"""The part of a plan's list of moves that is not loading: lifts out of the ship, hatch covers, and boxes put back."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from stowplanner.model.ship.position import LAST_POSITION
from stowplanner.model.values import Ints, read_only, require


class Action(IntEnum):
    """The numbers are part of the project file's format."""

    LIFT_OFF = 0
    COVER_OFF = 1
    COVER_ON = 2
    PUT_BACK = 3
    """A box that came off with its hatch cover returns to its cell."""
    LOAD = 4


@dataclass(frozen=True, eq=False)
class OtherMoves:
    """Read-only arrays by move, in order. The loads are in `Plan.sequence`, and `after` says how many go before each.

    `place` is a packed position, or a hatch cover's number. Since it names no box, the list outlasts changes of cargo.
    An order that is `by_hand` stands as it is. Any other gives way to what the stow needs; see `model.moves`.
    """

    action: Ints
    place: Ints
    crane: Ints
    after: Ints
    by_hand: bool = False

    def __post_init__(self) -> None:
        for column in self._columns():
            require(read_only(column).shape == self.action.shape, "the columns of the list of moves differ in length")
            require(bool(((column >= 0) & (column <= LAST_POSITION)).all()), "a move holds a number out of range")
        require(bool((self.action < Action.LOAD).all()), "a move is of no known kind")

    def _columns(self) -> tuple[Ints, ...]:
        return self.action, self.place, self.crane, self.after

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, OtherMoves)
            and self.by_hand == other.by_hand
            and all(map(np.array_equal, self._columns(), other._columns()))
        )

    def among(self, turns: Ints) -> "OtherMoves":
        """For other loads, of which `turns` says, in their order, what turn each had before."""
        return replace(self, after=np.searchsorted(np.maximum.accumulate(turns), self.after, "right"), by_hand=False)
