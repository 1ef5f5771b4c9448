"""The cooling that the master plans of one call and of the voyage share."""

import math
from collections.abc import Callable

import numpy as np

_FEWEST_STEPS = 8


def part_way(ends: tuple[float, float], share: float) -> float:
    """From the first value to the second, changing by the same factor in each equal share of the run."""
    return math.exp(np.interp(share, [0, 1], np.log(ends)))


def cool(step: Callable[[float], list[float]], share_used: Callable[[], float], most_steps: float) -> int:
    """Calls `step` with the share of the run that is done, and gives the index of the draft that ends cheapest."""
    steps = 0
    # However short the time, it cools in a few steps, so that there is a plan to start from.
    while (share := min(max(share_used(), steps / most_steps), steps / _FEWEST_STEPS)) < 1:
        step(share)
        steps += 1
    return int(np.argmin(step(1)))
