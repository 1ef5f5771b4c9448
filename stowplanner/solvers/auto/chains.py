"""A chain of moves on each core, all on one problem, and the best plan that any of them has seen."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.values import Floats, Ints
from stowplanner.solvers.auto.encoding import copy_of, new_scratch, unpriced_state
from stowplanner.solvers.auto.kernels import loops
from stowplanner.solvers.auto.kernels.tables import Problem, Scratch, State
from stowplanner.solvers.jit.compiler import Records


class Chain(NamedTuple):
    state: State
    scratch: Scratch


def compile_loops(project: Project, problem: Problem) -> None:
    state = unpriced_state(project, problem)
    loops.price_from_scratch(problem, state, new_scratch(problem, state, np.random.SeedSequence(0)))
    loops.cost_of(problem, state)


def _with_dry_partners(boxes: Records, queue: Ints) -> Ints:
    """Long reefers go first. Each 20 ft reefer is then followed by a dry box for its port, to share its cell."""
    own, turn = boxes[queue], np.arange(len(queue), dtype=np.float64)
    short = own["length"] == 20
    turn[own["reefer"] & ~short] -= len(queue)
    for call in np.unique(own["call"]):
        reefers, dry = (np.flatnonzero(short & (own["call"] == call) & (own["reefer"] == live)) for live in (1, 0))
        # The lightest, since reefers are heavy.
        pairs = min(len(reefers), len(dry))
        turn[dry[::-1][:pairs]] = turn[reefers[:pairs]] + 0.5
    paired: Ints = queue[np.argsort(turn)]
    return paired


class Chains:
    """`last_pressure` is the price of a breach by which the best plan is chosen."""

    def __init__(
        self,
        project: Project,
        problem: Problem,
        seeds: list[np.random.SeedSequence],
        pool: Executor,
        last_pressure: float,
    ) -> None:
        self.problem, self._pool, self._last_pressure = problem, pool, last_pressure
        self._lashing_eased_by = 1.0
        state = unpriced_state(project, problem)
        self._chains = [Chain(copy_of(state), new_scratch(problem, state, seed)) for seed in seeds]
        self._each(loops.price_from_scratch)
        self.best = copy_of(self._chains[0].state)

    def _each(self, loop: Callable[..., None], *arguments: object) -> None:
        others = [self._pool.submit(loop, self.problem, *chain, *arguments) for chain in self._chains[1:]]
        loop(self.problem, *self._chains[0], *arguments)
        for other in others:
            other.result()

    def _price(self, state: State, pressure: float) -> float:
        totals = state.totals[0]
        return float(
            loops.cost_of(self.problem, state) + pressure * totals["excess"] + totals["doubt"] + totals["lashing"]
        )

    def breaks_a_limit(self, state: State) -> bool:
        return bool(state.totals[0]["excess"] > 0)

    @property
    def all_break_a_limit(self) -> bool:
        return all(self.breaks_a_limit(chain.state) for chain in self._chains)

    def _rank(self, state: State) -> tuple[bool, float]:
        eased = (self._lashing_eased_by - 1) * float(state.totals[0]["lashing"])
        return self.breaks_a_limit(state), self._price(state, self._last_pressure) + eased

    def leader(self, pressure: float) -> State:
        states = (chain.state for chain in self._chains)
        return min(states, key=lambda state: self._price(state, pressure) - state.totals[0]["waived"])

    def _note_best(self) -> None:
        leader = min((chain.state for chain in self._chains), key=self._rank)
        if self._rank(leader) < self._rank(self.best):
            self.best = copy_of(leader)

    def adopt(self, state: State) -> None:
        for chain in self._chains:
            for own, given in zip(chain.state, state, strict=True):
                np.copyto(own, given)

    def waiting(self) -> Ints:
        """Reefers and restricted boxes first, since few cells suit them; then as they would lie in a stack."""
        boxes, movable = self.problem.boxes, self.problem.movable
        waiting = movable[self._chains[0].state.stack_of[movable] < 0]
        order = np.lexsort((boxes["order"][waiting], boxes["barred"][waiting] == 0, ~boxes["reefer"][waiting]))
        queue: Ints = waiting[order]
        return _with_dry_partners(boxes, queue) if self.problem.aims[0]["shares_plugs"] else queue

    def load(self, queue: Ints, tries: int, pressure: float) -> None:
        self._each(loops.load_greedily, queue, tries, pressure)
        self._note_best()

    def anneal(self, moves: int, temperature: float, pressure: float, leeway: float) -> None:
        self.problem.aims["leeway"] = leeway
        self._each(loops.anneal, moves, temperature, pressure)
        self._note_best()

    def set_lashing_price(self, price: float) -> None:
        """The problem must have such a price already. The best plan is still chosen by that one."""
        change = price / self.problem.lashing[0]["price"]
        self.problem.lashing["price"] = price
        self._lashing_eased_by /= change
        for state in (self.best, *(chain.state for chain in self._chains)):
            state.tallies["lashing"] *= change
            state.totals["lashing"] *= change

    def breaches(self, state: State) -> Floats:
        """How far the state breaks each ship limit. This also brings its cost up to date."""
        loops.anneal(self.problem, state, self._chains[0].scratch, 0, 0.0, 0.0)
        breaches: Floats = state.breaches
        return breaches
