"""Which crane works which bays, and when.

Each crane has a run of neighbouring bays and works them from the bow. As all move the same way, they never cross, and
one waits only if it catches up with the crane astern of it.
"""

from typing import NamedTuple

import numpy as np

from stowplanner.assess.figures.cranes import cranes_for
from stowplanner.model.loading_order import in_order
from stowplanner.model.project import Project
from stowplanner.model.settings import Cranes
from stowplanner.model.values import Floats, Ints


class CraneSplit(NamedTuple):
    crane: Ints
    """By bay, from 1."""
    moves: Ints
    """By bay."""
    turn: Ints
    """By [stack, level, half]: the place of each slot in the order, whether it is filled or not."""


def crane_count(project: Project) -> int:
    return cranes_for(project, int((project.worked | project.unplaced).sum()))


def _times(cranes: Cranes, x: Floats, moves: Ints, crane: Ints) -> tuple[Floats, Floats]:
    """When the work in each bay starts and ends; these are the bays that have some."""
    # In lists, since this is called hundreds of times on a few dozen bays.
    at, lasts, owner = x.tolist(), (moves * cranes.seconds_a_move).tolist(), crane.tolist()
    start, end, astern = [0.0] * len(at), [0.0] * len(at), list[int]()
    for own in range(max(owner, default=0), -1, -1):
        ready, bays = 0.0, [bay for bay, each in enumerate(owner) if each == own]
        for bay, following in zip(bays, [*bays[1:], *bays[-1:]], strict=True):
            in_the_way = [end[other] for other in astern if at[bay] - at[other] < cranes.gap * (owner[other] - own)]
            start[bay] = max([ready, *in_the_way])
            end[bay] = start[bay] + lasts[bay]
            ready = end[bay] + (at[bay] - at[following]) / cranes.speed
        astern += bays
    return np.array(start), np.array(end)


def _split(cranes: Cranes, count: int, x: Floats, moves: Ints) -> Ints:
    """From equal shares of the work, move the boundaries while that lets the cranes finish sooner."""

    def crane_of(bounds: Ints) -> Ints:
        return np.unique(np.searchsorted(np.sort(bounds), np.arange(len(x)), "right"), return_inverse=True)[1]

    def finish(bounds: Ints) -> list[float]:
        last = np.zeros(count)
        np.maximum.at(last, crane := crane_of(bounds), _times(cranes, x, moves, crane)[1])
        return sorted(last.tolist(), reverse=True)

    bounds = np.searchsorted(np.cumsum(moves) - moves / 2, np.arange(1, count) * moves.sum() / count)
    shifts = [
        step * ((np.arange(count - 1) >= first) & (np.arange(count - 1) <= last))
        for step in (-1, 1)
        for first in range(count - 1)
        for last in {first, count - 2}
    ]
    while (better := min([bounds, *(bounds + shift for shift in shifts)], key=finish)) is not bounds:
        bounds = better
    return crane_of(bounds)


def split_among_cranes(project: Project, count: int | None = None, rank: Ints | None = None) -> CraneSplit:
    """For the cells that the plan fills now. `rank` orders the slots within a bay, by default tier by tier."""
    layout, stowage, cranes = project.layout, project.stowage, project.settings.cranes
    rank, bays, count = layout.rank if rank is None else rank, len(project.vessel.bays), count or crane_count(project)
    boxes = np.flatnonzero(project.worked & stowage.stowed)
    moves = np.bincount(layout.bay[stowage.stack[boxes]], minlength=bays)
    if count == 1 or not len(boxes):
        return CraneSplit(np.ones(bays, np.int64), moves, rank)
    busy = np.flatnonzero(moves)
    x = np.array([bay.lcg for bay in project.vessel.bays])[busy]
    crane = _split(cranes, min(count, len(busy)), x, moves[busy])
    start, end = _times(cranes, x, moves[busy], crane)
    # An idle bay goes with the busy one ahead of it.
    nearest = np.maximum(np.searchsorted(busy, np.arange(bays), "right") - 1, 0)
    begins = np.where(np.arange(bays) > busy[nearest], end[nearest], start[nearest])
    taken = np.sort(rank[stowage.slots(boxes)])
    bay = np.broadcast_to(layout.bay[:, None, None], rank.shape)
    done = np.searchsorted(taken, rank) - (np.cumsum(moves) - moves)[bay]
    order = np.lexsort((rank.ravel(), (begins[bay] + done * cranes.seconds_a_move).ravel()))
    return CraneSplit(crane[nearest] + 1, moves, np.argsort(order).reshape(rank.shape))


def in_crane_order(project: Project, split: CraneSplit) -> Project:
    boxes = np.flatnonzero(project.worked & project.stowage.stowed)
    boxes = boxes[np.argsort(split.turn[project.stowage.slots(boxes)], kind="stable")]
    return in_order(project, boxes, split.crane[project.layout.bay[project.stowage.stack[boxes]]])
