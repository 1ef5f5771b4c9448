"""Extra lifts in the yard, counted for the plan's loading order."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.settings import Blockers
from stowplanner.model.values import Ints
from stowplanner.model.yard import VACANT

# The turn of a box that is not fetched for this ship.
STAYS = 2**30


class Rehandles(NamedTuple):
    total: int
    on_top: Ints
    """For each box of the cargo, how many boxes lie on it when its turn comes."""


def count_rehandles(project: Project) -> Rehandles | None:
    """None if no box of the cargo has a place in the yard."""
    yard = project.yard
    ours = yard.grid >= 0
    if not ours.any():
        return None
    turn = np.where(yard.grid == VACANT, 0, STAYS)
    sequence = project.plan.sequence[yard.grid[ours]]
    turn[ours] = np.where(sequence > 0, sequence, STAYS)
    on_top = np.zeros(turn.shape, np.int64)
    for gap in range(1, turn.shape[1]):
        on_top[:, :-gap] += (turn[:, gap:] > turn[:, :-gap]) & (turn[:, :-gap] > 0)
    if project.settings.blockers == Blockers.RELOCATED:
        for bay in np.unique(yard.bay_of[on_top.any(axis=1)]):
            rows = slice(yard.bay_start[bay], yard.bay_start[bay + 1])
            on_top[rows] = _relocating(_in_relative_turns(turn[rows].tolist()), int(yard.tiers[rows.start]))
    by_box = np.zeros(len(project.cargo), np.int64)
    by_box[yard.grid[ours]] = on_top[ours]
    return Rehandles(int(on_top.sum()), by_box)


def _in_relative_turns(bay: list[list[int]]) -> tuple[tuple[int, ...], ...]:
    """Renumber from 1, so that an edit elsewhere in the order finds the bay's count in the cache."""
    turns = sorted({turn for stack in bay for turn in stack} - {0, STAYS})
    relative = {0: 0, STAYS: STAYS} | {turn: index for index, turn in enumerate(turns, 1)}
    return tuple(tuple(relative[turn] for turn in stack) for stack in bay)


@lru_cache(maxsize=8192)
def _relocating(bay: tuple[tuple[int, ...], ...], tiers: int) -> Ints:
    """Empty one yard bay in turn, and count the blockers of each box by the place where it began.

    A blocker goes to the stack of the bay that is next needed soonest after it, or failing that to the one needed
    latest. If the bay is full it is taken to open ground, where it is in nobody's way.
    """
    stacks = [[turn for turn in stack if turn] for stack in bay]
    began = {turn: (row, tier) for row, stack in enumerate(stacks) for tier, turn in enumerate(stack) if turn != STAYS}
    lifts = np.zeros((len(bay), len(bay[0])), np.int64)
    for wanted in sorted(began):
        source = next((stack for stack in stacks if wanted in stack), None)
        while source is not None and (blocker := source.pop()) != wanted:
            lifts[began[wanted]] += 1
            room = [
                (min(stack, default=STAYS), stack) for stack in stacks if stack is not source and len(stack) < tiers
            ]
            if room:
                min(room, key=lambda entry: (0, entry[0]) if entry[0] >= blocker else (1, -entry[0]))[1].append(blocker)
    return lifts
