"""The slots that out-of-gauge cargo takes away from other boxes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import Container, Overhang
from stowplanner.model.ship.layout import AFT, FORE, WHOLE, Layout
from stowplanner.model.stowage.stowage import Stowage
from stowplanner.model.values import Bools, remembered

# Metres of air between rows, and the width of one.
_CLEARANCE, _ROW = 0.05, 2.5
MOST_ROWS = 3


class Reach(NamedTuple):
    """Rows taken to port and to starboard, and whether the slot above, ahead or astern is."""

    port: int = 0
    starboard: int = 0
    above: bool = False
    ahead: bool = False
    astern: bool = False


def reach_of(box: Container) -> Reach:
    """Left is taken as port. An overhang of unknown size is taken to be on top; breakbulk lists its own cells."""
    if (sides := box.overhang) is None or box.breakbulk:
        return Reach()
    port, starboard = (
        min(max(int(np.ceil((side - _CLEARANCE) / _ROW)), 0), MOST_ROWS) for side in (sides.left, sides.right)
    )
    return Reach(
        port, starboard, sides.top > 0 or sides == Overhang(), sides.front > _CLEARANCE, sides.back > _CLEARANCE
    )


def slots_taken(layout: Layout, reach: Reach, stack: int, level: int, part: int) -> Iterator[tuple[int, int, int]]:
    """Stack, level and half. An overhang fore or aft of a 40 ft cell is over the lashing bridge, and takes nothing."""
    halves = (FORE, AFT) if part == WHOLE else (part,)
    if reach.above and level + 1 < layout.levels:
        yield from ((stack, level + 1, half) for half in halves)
    if (reach.ahead and part == AFT) or (reach.astern and part == FORE):
        yield stack, level, 1 - part
    for side, rows in enumerate((reach.port, reach.starboard)):
        beside = stack
        for _ in range(rows):
            if (beside := layout.neighbour[beside, side]) < 0:
                break
            if 0 <= (own := level + (layout.tier[stack, 0] - layout.tier[beside, 0]) // 2) < layout.levels:
                yield from ((int(beside), int(own), half) for half in halves)


@remembered
def reaches(cargo: Cargo) -> dict[int, Reach]:
    """Of the boxes that are out of gauge."""
    return {box: reach_of(cargo[box]) for box in np.flatnonzero(cargo.out_of_gauge).tolist()}


def lost_slots(stowage: Stowage) -> Iterator[tuple[int, tuple[int, int, int]]]:
    """Each out-of-gauge box on board with each slot that it takes."""
    for box, reach in reaches(stowage.cargo).items():
        place = stowage.stack.item(box), stowage.level.item(box), stowage.part.item(box)
        if place[0] >= 0:
            yield from ((box, slot) for slot in slots_taken(stowage.layout, reach, *place))


def lost_mask(stowage: Stowage) -> Bools:
    lost: Bools = np.zeros_like(stowage.filled)
    for _, slot in lost_slots(stowage):
        lost[slot] = True
    return lost
