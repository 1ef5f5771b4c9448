"""How freely the search moves at each share of a run. Temperatures are in the points of `assess.objective`."""

import math

import numpy as np

from stowplanner.model.settings import Rules
from stowplanner.solvers.auto.tables import Problem

# The benchmark's crowded ships need more heat for their hatches.
HOT = {Rules.ORDINARY: 25.0, Rules.BENCHMARK: 60.0}
# The run ends so cold that an aim which only breaks ties, at hundredths of a point, is still pursued.
_COLD, _ICY, FROZEN = 0.4, 0.03, 0.001
FREEZE_FROM, _ICY_AT = 0.9, 0.97
_COOLEST_START, _WARMEST_START, _MOVES_A_POINT = 2.0, 18.0, 50
_MOST_LEEWAY, _LEAST_LEEWAY, _LEEWAY_NARROWS = 5.0, 0.05, (0.6, 0.89)


def warm_start(problem: Problem, moves: float) -> float:
    """For refining a good plan: enough to trade a restow or a rehandle, but no more than `moves` can cool."""
    prices = problem.prices[0]
    useful = min(max(prices["restows"] / 2, prices["rehandles"] / 2, _COOLEST_START), _WARMEST_START)
    return float(min(useful, max(moves / (_MOVES_A_POINT * len(problem.movable)), 2 * _COLD)))


def heat(share: float, hottest: float) -> float:
    """A run that starts cool has small prices or little time, and is cooler in proportion throughout."""
    scale = min(hottest / _WARMEST_START, 1)
    steps = hottest, scale * _COLD, scale * _ICY, FROZEN
    return math.exp(np.interp(share, [0, FREEZE_FROM, _ICY_AT, 1], np.log(steps)))


def leeway(share: float) -> float:
    """How many boxes' worth of list and of trim cost nothing.

    Nearly every move upsets a ship that is exactly upright and in trim, so at their full price the search would stand
    still long before it is cold. What is left within the leeway takes only a few swaps to mend.
    """
    if share >= _LEEWAY_NARROWS[-1]:
        return 0.0
    return math.exp(np.interp(share, _LEEWAY_NARROWS, np.log([_MOST_LEEWAY, _LEAST_LEEWAY])))
