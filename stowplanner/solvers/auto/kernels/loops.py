"""The compiled loops that Python calls."""

import math

from stowplanner.solvers.auto.kernels import incremental_cost
from stowplanner.solvers.auto.kernels.moves import planned_stack, propose, some_stack
from stowplanner.solvers.auto.kernels.stack_lists import gather, lay, merge, push
from stowplanner.solvers.auto.kernels.tables import Problem, Scratch, State
from stowplanner.solvers.jit.compiler import Array, entry, kernel
from stowplanner.solvers.jit.rng import uniform

_PRICE, _LOAD, _ANNEAL = range(3)


@entry
def cost_of(problem: Problem, state: State) -> float:
    return incremental_cost.plan_cost(state.totals[0], problem.prices[0])


@kernel
def _add(
    problem: Problem, state: State, scratch: Scratch, added: Array, index: int, pressure: float, most: float
) -> float:
    pile = scratch.piles[0]
    incremental_cost.begin(state, scratch)
    gather(problem, state, index, pile)
    merge(problem, pile, added)
    return (
        incremental_cost.price(problem, state, scratch, pressure, most)
        if lay(problem, state, scratch, index, pile)
        else math.inf
    )


@kernel
def _load_greedily(problem: Problem, state: State, scratch: Scratch, queue: Array, tries: int, pressure: float) -> None:
    """Put each waiting box of the queue, 20 ft boxes in twos where they can, in the best of `tries` stacks.

    If none of those will do within the estimated limits, every stack is tried. A box stays ashore if that is cheaper.
    """
    added = scratch.piles[1]
    for at in range(len(queue)):
        box = queue[at]
        partner = queue[min(at + 1, len(queue) - 1)]
        pairs = problem.boxes[box].length == problem.boxes[partner].length == 20 and partner != box
        for paired in (True, False):
            if state.stack_of[box] >= 0 or (paired and not (pairs and state.stack_of[partner] < 0)):
                continue
            added[0] = 0
            push(added, box)
            if paired:
                push(added, partner)
            best, lowest, within_guesses = -1, 0.0, False
            for attempt in range(tries + len(problem.open_stacks)):
                if attempt == tries and within_guesses:
                    break
                if attempt >= tries:
                    index = problem.open_stacks[attempt - tries]
                elif problem.aims[0].off_plan:
                    index = planned_stack(problem, scratch.random, box)
                else:
                    index = some_stack(problem, state, scratch.random, box)
                rise = _add(problem, state, scratch, added, index, pressure, lowest)
                if rise < lowest:
                    best, lowest = index, rise
                    within_guesses = state.tallies[index].past_guesses <= scratch.saved_tallies[0].past_guesses
                incremental_cost.undo(problem, state, scratch)
            if best >= 0:
                _add(problem, state, scratch, added, best, pressure, math.inf)
                incremental_cost.keep(problem, state, scratch)


@kernel
def _anneal(problem: Problem, state: State, scratch: Scratch, moves: int, temperature: float, pressure: float) -> None:
    # The urgencies may have changed since the last call.
    incremental_cost.begin(state, scratch)
    incremental_cost.price(problem, state, scratch, 0.0, math.inf)
    for _ in range(moves):
        incremental_cost.begin(state, scratch)
        bearable = -temperature * math.log(uniform(scratch.random))
        if (
            propose(problem, state, scratch)
            and incremental_cost.price(problem, state, scratch, pressure, bearable) <= bearable
        ):
            incremental_cost.keep(problem, state, scratch)
        else:
            incremental_cost.undo(problem, state, scratch)


@entry
def _run(
    job: int, problem: Problem, state: State, scratch: Scratch, queue: Array, count: int, heat: float, pressure: float
) -> None:
    """One way in for all three jobs, so that the pricing of a move is compiled only once."""
    if job == _PRICE:
        incremental_cost.price_whole_plan(problem, state, scratch)
    elif job == _LOAD:
        _load_greedily(problem, state, scratch, queue, count, pressure)
    else:
        _anneal(problem, state, scratch, count, heat, pressure)


def price_from_scratch(problem: Problem, state: State, scratch: Scratch) -> None:
    _run(_PRICE, problem, state, scratch, problem.movable, 0, 0.0, 0.0)


def load_greedily(problem: Problem, state: State, scratch: Scratch, queue: Array, tries: int, pressure: float) -> None:
    _run(_LOAD, problem, state, scratch, queue, tries, 0.0, float(pressure))


def anneal(problem: Problem, state: State, scratch: Scratch, moves: int, temperature: float, pressure: float) -> None:
    _run(_ANNEAL, problem, state, scratch, problem.movable, moves, float(temperature), float(pressure))
