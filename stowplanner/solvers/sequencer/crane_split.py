"""Which crane works which bays, and when.

A hatch may be shared: one crane begins it and moves on, and the crane that follows finishes it.
"""

from typing import NamedTuple

import numpy as np

from stowplanner.assess.figures.cranes import cranes_for
from stowplanner.model.loading_order import in_order
from stowplanner.model.project import Project
from stowplanner.model.values import Bools, Ints
from stowplanner.solvers.common.method import Task
from stowplanner.solvers.cranes.scheduler import Quay, compile_scheduler, schedule
from stowplanner.solvers.jit.warm_up import prepared

# A hatch is shared between two cranes only if that saves this many moves' time.
_HANDOVER = 0.5
# Of the search for a schedule that is to be kept.
ROUNDS = 5


class CraneSplit(NamedTuple):
    """By [stack, level, half], for each slot whether it is filled or not."""

    crane: Ints
    """From 1."""
    turn: Ints
    """The place in the order."""
    timed: Bools
    """Whether the schedule has a move for the slot. A box in any other puts the cranes out of step."""


def crane_count(project: Project) -> int:
    return cranes_for(project, int((project.worked | project.unplaced).sum()))


def split_among_cranes(
    project: Project, count: int | None = None, rank: Ints | None = None, rounds: int = 1, handover: float = _HANDOVER
) -> CraneSplit:
    """For the cells that the plan fills now. `rank` orders the slots within a bay, by default tier by tier."""
    layout, stowage, cranes = project.layout, project.stowage, project.settings.cranes
    rank, bays, count = layout.rank if rank is None else rank, len(project.vessel.bays), count or crane_count(project)
    boxes = np.flatnonzero(project.worked & stowage.stowed)
    moves = np.bincount(layout.bay[stowage.stack[boxes]], minlength=bays)
    if count == 1 or not len(boxes):
        return CraneSplit(np.ones_like(rank), rank, np.ones(rank.shape, np.bool_))
    busy = np.flatnonzero(moves)
    quay = Quay(
        places=-np.array([bay.lcg for bay in project.vessel.bays])[busy] / cranes.speed,
        tasks=[np.full(each, cranes.seconds_a_move) for each in moves[busy]],
        cranes=count,
        gap=cranes.gap / cranes.speed,
        handover=handover * cranes.seconds_a_move,
    )
    found = schedule(quay, lambda done: done < rounds)
    # An empty slot goes with the next move in its bay, or if there is none, with the move before it.
    following = np.searchsorted(np.sort(rank[stowage.slots(boxes)]), rank)
    move = np.maximum(np.minimum(following, np.cumsum(moves)[layout.bay, None, None] - 1), 0)
    start = found.start[move] + (following - move) * cranes.seconds_a_move
    order = np.lexsort((rank.ravel(), start.ravel()))
    crane = np.unique(found.crane, return_inverse=True)[1] + 1
    timed = np.zeros(rank.shape, np.bool_)
    timed[stowage.slots(boxes)] = True
    return CraneSplit(crane[move], np.argsort(order).reshape(rank.shape), timed)


def in_crane_order(project: Project, split: CraneSplit) -> Project:
    boxes = np.flatnonzero(project.worked & project.stowage.stowed)
    boxes = boxes[np.argsort(split.turn[project.stowage.slots(boxes)], kind="stable")]
    return in_order(project, boxes, split.crane[project.stowage.slots(boxes)])


def scheduler_ready(task: Task) -> bool:
    return prepared(task, __name__, compile_scheduler)
