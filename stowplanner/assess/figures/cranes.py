"""When each crane makes each move of the loading, and how far the cranes travel."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.loading_order import order_of
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.values import Floats, Ints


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
