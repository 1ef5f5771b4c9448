"""Schedules in which all cranes travel one way (Bierwirth and Meisel, 2009), and simulated annealing on them.

Bays are here in the order of travel, and crane 0 leads. A crane that follows waits for those ahead of it. A bay's tasks
are done in their order, so each crane takes a run of them: from `cuts[bay, crane]` up to `cuts[bay, crane + 1]`.
"""

import math
from typing import NamedTuple

from stowplanner.solvers.jit.by_reference import by_reference
from stowplanner.solvers.jit.compiler import Array, entry, inline, kernel
from stowplanner.solvers.jit.rng import below, uniform

# Only the last crane to finish sets the time. The others count for this much, so that the search can tell what helps.
_OF_THE_OTHERS = 1.0
_MOST_CHANGES = 3


@by_reference
class Rail(NamedTuple):
    """Distances are given as the time that a crane takes over them."""

    place: Array
    gap: float
    handover: float
    """The price, as a time, of each visit of a crane to a bay."""
    elapsed: Array
    """By [bay, task]: how long the tasks before it take."""
    reach: Array
    """By [bay, cranes between]: how many bays, from the first, a crane ahead must have left for this one to be free."""
    earliest: Array
    """By [crane, bay]: when it can be there from its starting place."""


@by_reference
class Draft(NamedTuple):
    cuts: Array
    best_cuts: Array
    begins: Array
    """By [bay, crane]."""
    departs: Array
    """By [crane, bays passed]: when it would have been at place 0, had it travelled to where it last worked."""
    saved_bays: Array
    saved_cuts: Array
    random: Array


def time_cranes(rail: Rail, draft: Draft) -> tuple[float, float]:
    """Set `begins`. Gives the last crane's end with the handovers added, and the mean square of the cranes' ends."""
    bays, cranes = draft.begins.shape
    last = squares = 0.0
    visits = 0
    for crane in range(cranes):
        departs, end = -math.inf, 0.0
        draft.departs[crane, 0] = departs
        for bay in range(bays):
            first, after = draft.cuts[bay, crane], draft.cuts[bay, crane + 1]
            if first < after:
                clear = departs
                for ahead in range(crane):
                    apart = crane - ahead
                    clear = max(clear, draft.departs[ahead, rail.reach[bay, apart]] + apart * rail.gap)
                draft.begins[bay, crane] = max(clear + rail.place[bay], rail.earliest[crane, bay])
                end = draft.begins[bay, crane] + rail.elapsed[bay, after] - rail.elapsed[bay, first]
                departs, visits = end - rail.place[bay], visits + 1
            draft.departs[crane, bay + 1] = departs
        last, squares = max(last, end), squares + end * end
    return last + rail.handover * visits, squares / cranes


_time_cranes = kernel(time_cranes)


@inline
def _hand_over(draft: Draft, bay: int, giver: int, taker: int) -> None:
    """The taker gets some of the giver's tasks in a bay, and all those of any crane between the two."""
    first, after = draft.cuts[bay, giver], draft.cuts[bay, giver + 1]
    count = after - first if uniform(draft.random) < 0.25 else int((after - first + 1) ** uniform(draft.random))
    for crane in range(min(giver, taker) + 1, max(giver, taker) + 1):
        draft.cuts[bay, crane] = first + count if taker < giver else after - count


@inline
def _some_bay(draft: Draft, crane: int, other: int) -> int:
    """One that the crane works, mostly towards the other crane; −1 if it works none."""
    bays = len(draft.cuts)
    bay, step = below(draft.random, bays), 1 if uniform(draft.random) < 0.5 else -1
    if uniform(draft.random) < 0.5:
        bay, step = (bays - 1, -1) if other < crane else (0, 1)
    for _ in range(bays):
        if draft.cuts[bay, crane] < draft.cuts[bay, crane + 1] and uniform(draft.random) < 0.6:
            return bay
        bay = (bay + step) % bays
    return -1


@inline
def _propose(draft: Draft) -> int:
    """A crane hands work to another, which may hand some back or on. Gives the number of bays that are changed."""
    cranes, changes = draft.begins.shape[1], 0
    giver = below(draft.random, cranes)
    for _ in range(1 + below(draft.random, _MOST_CHANGES)):
        taker = giver + (1 if uniform(draft.random) < 0.5 else -1) * (2 if uniform(draft.random) < 0.1 else 1)
        bay = _some_bay(draft, giver, taker) if 0 <= taker < cranes else -1
        if bay >= 0:
            draft.saved_bays[changes] = bay
            for crane in range(cranes):
                draft.saved_cuts[changes, crane] = draft.cuts[bay, crane]
            _hand_over(draft, bay, giver, taker)
            giver, changes = taker, changes + 1
    return changes


@entry
def anneal(rail: Rail, draft: Draft, moves: int, hottest: float, coldest: float) -> float:
    """Gives the least cost seen, of which the cuts are left in `best_cuts`. The first pass moves nothing."""
    bays, cranes = draft.begins.shape
    least = now = math.inf
    temperature, cooling = hottest, (coldest / hottest) ** (1 / max(moves, 1))
    for move in range(moves + 1):
        temperature *= cooling
        changes = _propose(draft) if move else 0
        if move and not changes:
            continue
        cost, squares = _time_cranes(rail, draft)
        if cost < least:
            least = cost
            for bay in range(bays):
                for crane in range(cranes + 1):
                    draft.best_cuts[bay, crane] = draft.cuts[bay, crane]
        cost += _OF_THE_OTHERS * math.sqrt(squares)
        if cost <= now - temperature * math.log(uniform(draft.random)):
            now = cost
            continue
        for change in range(changes - 1, -1, -1):
            for crane in range(cranes):
                draft.cuts[draft.saved_bays[change], crane] = draft.saved_cuts[change, crane]
    return least
