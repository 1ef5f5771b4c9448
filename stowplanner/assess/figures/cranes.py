"""When each crane makes each move of the loading, and how far the cranes travel."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.loading_order import order_of
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.values import Floats, Ints

_MOVES_A_CRANE, _BAYS_A_CRANE, _MOST_CRANES = 250, 3, 8


class CraneWork(NamedTuple):
    """Arrays by move, in the loading order. Times are in seconds."""

    boxes: Ints
    crane: Ints
    start: Floats
    finish: float
    travel_m: float


def crane_work(project: Project) -> CraneWork | None:
    """Moves begin in the plan's order. A crane that is in the way of another ends its move and then gives way.

    Cranes count from the bow, and begin at their first bay. A plan that names no cranes is worked by one.
    """
    boxes, cranes = order_of(project), project.settings.cranes
    if not len(boxes):
        return None
    numbers = np.maximum(project.plan.crane[boxes], 1)
    places = np.unique(numbers, return_inverse=True)[1].tolist()
    at: dict[int, float] = {}
    free, starts, start, travel = [0.0] * (max(places) + 1), [], 0.0, 0.0
    for own, x in zip(places, project.layout.lcg[project.stowage.stack[boxes], WHOLE].tolist(), strict=True):
        if at.get(own) != x:
            goals = {other: x - cranes.gap * (other - own) for other in at if other != own}
            goals = {other: goal for other, goal in goals.items() if (at[other] - goal) * (other - own) > 1e-6}
            goals[own] = x
            leave, ways = max(free[each] for each in goals), [abs(at.get(each, x) - goals[each]) for each in goals]
            for each in goals:
                free[each] = leave + max(ways) / cranes.speed
            at |= goals
            travel += sum(ways)
        start = max(start, free[own])
        starts.append(start)
        free[own] = start + cranes.seconds_a_move
    return CraneWork(boxes, numbers, np.array(starts), start + cranes.seconds_a_move, travel)


def cranes_for(project: Project, moves: int) -> int:
    """The project's number of cranes, or as many as suit this many moves."""
    suits = min(-(-moves // _MOVES_A_CRANE), len(project.vessel.bays) // _BAYS_A_CRANE, _MOST_CRANES)
    return project.settings.cranes.count or max(suits, 1)


def _listed(project: Project) -> int:
    return int((~project.came & ~project.inbound & ~project.cargo.nominal).sum())


def crane_share(project: Project) -> float:
    """Each crane's moves of the load list, if all had the same. With one crane there is nothing to share."""
    count = cranes_for(project, _listed(project))
    return np.inf if count == 1 else -(-_listed(project) // count)


def crane_excess(project: Project) -> float:
    """Moves beyond one crane's share, in each two bays that only one crane can work at a time."""
    layout = project.layout
    by_bay = np.bincount(layout.bay[project.stowage.stack[order_of(project)]], minlength=len(project.vessel.bays))
    return float(np.maximum(by_bay + np.roll(by_bay, -1) * layout.crowds_next_bay - crane_share(project), 0).sum())
