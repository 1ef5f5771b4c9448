"""What is physically impossible in a stack. Edits refuse it; in a plan read from a file it is a violation."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.stowage.stowage import NO_BOX, Stowage
from stowplanner.model.values import Bools, remembered

# Metres by which the two 20 ft columns under a 40 ft box may differ.
LEVEL_TOLERANCE = 0.05


class Misfit(NamedTuple):
    rule: str
    boxes: Bools
    cause: str

    def why(self, stowage: Stowage, box: int) -> str:
        return self.cause.format(length=stowage.cargo.length[box])


def _crowded(stowage: Stowage) -> Bools:
    crowded: Bools = stowage.doubled.copy()
    for box in np.flatnonzero(crowded).tolist():
        there = stowage.grid[stowage.stack[box], stowage.level[box]].tolist()
        crowded[box] = not any(stowage.cargo[each].may_share_cell for each in (box, *there) if each != NO_BOX)
    return crowded


@remembered
def misfits(stowage: Stowage) -> tuple[Misfit, ...]:
    layout, length, stowed = stowage.layout, stowage.cargo.length, stowage.stowed
    whole = stowage.part == WHOLE
    takes_20 = stowage.at_ends(layout.takes_20)[0] & ~whole
    takes_40, takes_45 = (
        stowage.at_ends(np.repeat(takes, 2, axis=1))[0] & whole for takes in (layout.takes_40, layout.takes_45)
    )
    accepted = np.where(length == 20, takes_20, np.where(length == 40, takes_40, takes_45))
    fore_held, aft_held = stowage.beneath(stowage.filled | ~layout.has_half, True)
    under = stowage.beneath(stowage.grid, NO_BOX)[0]
    fore_top, aft_top = stowage.beneath(stowage.slot_tops, 0)
    return (
        Misfit("no_such_cell", stowage.astray & (layout.count > 0), "the ship has no such cell"),
        Misfit("cell_taken", _crowded(stowage), "another box is already there"),
        Misfit("cell_length", stowed & ~accepted, "the cell takes no {length} ft box"),
        Misfit("twenty_on_forty", stowed & ~whole & (under != NO_BOX) & whole[under], "no 20 ft on top of a 40 ft"),
        Misfit("unsupported", stowed & ~fore_held & ~aft_held, "there is nothing beneath the box"),
        Misfit("unsupported", stowed & (fore_held != aft_held), "a {length} ft box cannot rest on one end only"),
        Misfit(
            "uneven_support",
            stowed & fore_held & aft_held & (np.abs(fore_top - aft_top) > LEVEL_TOLERANCE),
            "the two 20 ft columns beneath the {length} ft box differ in height",
        ),
    )
