"""Yard rehandles for the standard loading order, as `assess.rehandles` counts them."""

from stowplanner.assess.rehandles import STAYS
from stowplanner.solvers.auto.tables import Problem, Scratch, State
from stowplanner.solvers.compiled import Array, Records, inline


@inline
def _putting_back(turns: Array, stack: int) -> int:
    count = 0
    for upper in range(1, turns.shape[1]):
        for lower in range(upper):
            count += turns[stack, upper] > turns[stack, lower]
    return count


@inline
def _next_wanted(bay: Array, heights: Array, row: int) -> int:
    wanted = STAYS
    for tier in range(heights[row]):
        wanted = min(wanted, bay[row, tier])
    return wanted


@inline
def _relocating(turns: Array, group: Records, bay: Array, heights: Array) -> int:
    rows, count = group.end - group.first, 0
    for row in range(rows):
        heights[row] = 0
        for tier in range(group.tiers):
            bay[row, tier] = turns[group.first + row, tier]
            heights[row] += bay[row, tier] > 0
    while True:
        source, wanted = -1, STAYS
        for row in range(rows):
            turn = _next_wanted(bay, heights, row)
            if turn < wanted:
                source, wanted = row, turn
        if source < 0:
            return count
        heights[source] -= 1
        while bay[source, heights[source]] != wanted:
            blocker = bay[source, heights[source]]
            count += 1
            target, best = -1, 4 * STAYS
            for row in range(rows):
                if row != source and heights[row] < group.tiers:
                    turn = _next_wanted(bay, heights, row)
                    score = turn if turn >= blocker else 3 * STAYS - turn
                    if score < best:
                        target, best = row, score
            if target >= 0:
                bay[target, heights[target]] = blocker
                heights[target] += 1
            heights[source] -= 1


@inline
def group_rehandles(problem: Problem, state: State, scratch: Scratch, index: int) -> int:
    group = problem.yard_groups[index]
    if problem.aims[0].relocate:
        return _relocating(state.yard_turn, group, scratch.yard_bay, scratch.yard_heights)
    return _putting_back(state.yard_turn, group.first)
