"""The rules between one stack and others: dangerous goods, and cargo that overhangs the next row."""

from stowplanner.assess import segregation
from stowplanner.assess.segregation import NEEDS, Spot
from stowplanner.model.ship.layout import AFT, FORE, WHOLE
from stowplanner.model.stowage.overhangs import MOST_ROWS
from stowplanner.model.stowage.stowage import NO_BOX
from stowplanner.solvers.auto.kernels.tables import Problem, State
from stowplanner.solvers.jit.compiler import Records, inline, kernel

_keeps_apart = inline(segregation.keeps_apart)


@kernel
def note_hazards(problem: Problem, state: State, index: int) -> None:
    for level in range(problem.stacks[index].levels):
        for half in (FORE, AFT):
            box = state.grid[index, level, half]
            if box != NO_BOX and problem.boxes[box].hazard >= 0:
                slot = state.hazard_slots[problem.boxes[box].hazard]
                slot[0], slot[1], slot[2] = index, level, WHOLE if state.grid[index, level, 1 - half] == box else half


@inline
def _spot(at: Records) -> Spot:
    return Spot(at.x, at.half_length, at.y, at.tier, at.on_deck, at.hold, at.fore_bulkhead, at.aft_bulkhead)


@inline
def _is_segregated(problem: Problem, state: State, box: Records) -> bool:
    own = state.hazard_slots[box.hazard]
    here = _spot(problem.spots[own[0], own[1], own[2]])
    for hazard in range(len(problem.hazard_boxes)):
        level, slot = problem.hazard_levels[box.hazard, hazard], state.hazard_slots[hazard]
        if level and state.grid[slot[0], slot[1], slot[2] % 2] == problem.hazard_boxes[hazard]:
            other = problem.boxes[problem.hazard_boxes[hazard]]
            needs = NEEDS[level, int(box.open) + int(other.open), int(here.on_deck)]
            there = _spot(problem.spots[slot[0], slot[1], slot[2]])
            if not _keeps_apart(level, here, box.open, there, other.open, (needs[0], needs[1], needs[2])):
                return False
    return True


@inline
def _rows_collide(problem: Problem, state: State, port: int, starboard: int, rows: int) -> bool:
    """Whether a box of either stack reaches across `rows` to one of the other, and either may be moved."""
    offset = (problem.stacks[port].first_tier - problem.stacks[starboard].first_tier) // 2
    for level in range(max(0, -offset), min(problem.stacks[port].levels, problem.stacks[starboard].levels - offset)):
        for half in (FORE, AFT):
            a, b = state.grid[port, level, half], state.grid[starboard, level + offset, half]
            if a != NO_BOX and b != NO_BOX:
                one, other = problem.boxes[a], problem.boxes[b]
                if (one.movable or other.movable) and max(one.reach_starboard, other.reach_port) >= rows:
                    return True
    return False


@kernel
def is_clear(problem: Problem, state: State, index: int) -> bool:
    port = starboard = index
    for rows in range(1, MOST_ROWS + 1 if problem.aims[0].any_wide else 1):
        port = problem.stacks[port].port if port >= 0 else -1
        starboard = problem.stacks[starboard].starboard if starboard >= 0 else -1
        for left, right in ((port, index), (index, starboard)):
            wide = min(left, right) >= 0 and state.tallies[left].wide + state.tallies[right].wide > 0
            if wide and _rows_collide(problem, state, left, right, rows):
                return False
    for level in range(problem.stacks[index].levels if state.tallies[index].hazards else 0):
        for half in (FORE, AFT):
            held = state.grid[index, level, half]
            box = problem.boxes[held]
            if held != NO_BOX and box.hazard >= 0 and box.movable and not _is_segregated(problem, state, box):
                return False
    return True
