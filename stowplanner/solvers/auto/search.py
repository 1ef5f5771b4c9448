"""Running the search: a chain of moves on each core, which share their best plan as they cool."""

import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import evaluate
from stowplanner.assess.objective import cost, merit
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules
from stowplanner.solvers.auto import loops
from stowplanner.solvers.auto.encoding import copy_of, decode, encode, new_scratch, unpriced_state
from stowplanner.solvers.auto.freedom import freed
from stowplanner.solvers.auto.tables import Problem, Scratch, State
from stowplanner.solvers.left_ashore import with_reasons
from stowplanner.solvers.method import Progress, Result, Task
from stowplanner.solvers.stop import Effort, Meter

# Temperatures, in the points of assess.objective.
# The benchmark's crowded ships need more heat to get their hatches right.
_HOT = {Rules.ORDINARY: 25.0, Rules.BENCHMARK: 60.0}
_WARM, _COLD = 18.0, 0.4
# Moves between two looks at the stop rule: a few hundredths of a second.
_FEWEST_MOVES, _MOST_MOVES = 200, 20_000
_COOLING_STEPS = 200
_SHARINGS = 25
_GREEDY_TRIES = 48
_GREEDY_BATCH = 200
_SECONDS_BETWEEN_REPORTS = 0.3
_CANCELLED = math.inf


class Chain(NamedTuple):
    state: State
    scratch: Scratch


def run(task: Task) -> Result:
    project, freedom = freed(task.project, task.scope)
    problem = encode(project, task.weights, freedom)
    state = unpriced_state(project, problem)
    seeds = np.random.SeedSequence(abs(task.seed)).spawn(task.options.threads or _cores())
    chains = [Chain(copy_of(state), new_scratch(problem, state, seed)) for seed in seeds]
    before = evaluate(task.project)
    if not _compiled(task, problem, chains[0]):
        return Result(before, cost(before, task.weights), Effort(0.0, 0))
    meter = Meter(task.stop)
    with ThreadPoolExecutor(len(chains), thread_name_prefix="auto-stow") as pool:
        best = _Search(task, project, problem, chains, pool, meter).best_state()
    found = evaluate(with_reasons(decode(project, problem, best), freedom.boxes, freedom.stacks))
    if merit(before, task.weights) < merit(found, task.weights) and before.unplaced <= found.unplaced:
        kept = evaluate(with_reasons(task.project, freedom.boxes, freedom.stacks))
        return Result(kept, cost(kept, task.weights), meter.effort)
    return Result(found, loops.cost_of(problem, best), meter.effort)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_ready = threading.Event()


def _compiled(task: Task, problem: Problem, chain: Chain) -> bool:
    """Compile the kernels or load them. The compiler cannot be interrupted, so a cancelled run lets it finish alone."""
    if _ready.is_set():
        return True
    state, scratch, failures = copy_of(chain.state), Scratch(*(array.copy() for array in chain.scratch)), []

    def compile_all() -> None:
        try:
            loops.open_books(problem, state, scratch)
            loops.load_greedily(problem, state, scratch, problem.movable[:0], 0, 0.0)
            loops.anneal(problem, state, scratch, 0, 0.0, 0.0)
            loops.cost_of(problem, state)
            _ready.set()
        except Exception as error:
            failures.append(error)

    task.report(Progress(None, "Preparing the search (this takes a while the first time only)"))
    compiler = threading.Thread(target=compile_all, name="compiler")
    compiler.start()
    while compiler.is_alive() and task.stop(Effort(0.0, 0)) != _CANCELLED:
        compiler.join(0.05)
    if failures:
        raise failures[0]
    return _ready.is_set()


class _Search:
    def __init__(
        self,
        task: Task,
        project: Project,
        problem: Problem,
        chains: list[Chain],
        pool: ThreadPoolExecutor,
        meter: Meter,
    ) -> None:
        self._task, self._project, self._problem = task, project, problem
        self._chains, self._pool, self._meter = chains, pool, meter
        self._each(loops.open_books)
        self._best = copy_of(chains[0].state)
        self._unreported, self._reported_at = False, -math.inf

    def best_state(self) -> State:
        if len(self._problem.movable) and len(self._problem.open_stacks):
            self._load_waiting(_GREEDY_TRIES, self._pressure(0))
            self._cool()
            self._finish()
        return self._best

    def _each(self, loop: Callable[..., None], *arguments: object) -> None:
        list(self._pool.map(lambda chain: loop(self._problem, *chain, *arguments), self._chains))

    def _pressure(self, share: float) -> float:
        """The price of a box's worth of excess: slight while the plan takes shape, and in the end above all else."""
        # But no box stays ashore for the sake of a limit that only an estimate says is broken.
        last = 100 if self._project.vessel.stability_estimated else 30 * self._problem.prices[0]["ashore"]
        return math.exp(np.interp(share, [0, 0.5, 0.8], np.log([2, 100, last])))

    def _price(self, state: State, pressure: float) -> float:
        return float(loops.cost_of(self._problem, state) + pressure * state.totals[0]["excess"])

    def _standing(self, state: State) -> tuple[bool, float]:
        unsafe = bool(state.totals[0]["excess"] > 0) and not self._project.vessel.stability_estimated
        return unsafe, self._price(state, self._pressure(1))

    def _note_best(self) -> None:
        leader = min((chain.state for chain in self._chains), key=self._standing)
        if self._standing(leader) < self._standing(self._best):
            self._best, self._unreported = copy_of(leader), True

    def _adopt(self, state: State) -> None:
        for chain in self._chains:
            for own, given in zip(chain.state, state, strict=True):
                np.copyto(own, given)

    def _load_waiting(self, tries: int, pressure: float, deadline: float = _CANCELLED) -> None:
        """Reefers first, since few cells suit them; then in the order in which they would lie in a stack."""
        boxes = self._problem.boxes
        waiting = self._problem.movable[self._chains[0].state.stack_of[self._problem.movable] < 0]
        queue = waiting[np.lexsort((boxes["order"][waiting], ~boxes["reefer"][waiting]))]
        for start in range(0, len(queue), _GREEDY_BATCH):
            if self._meter.used >= deadline:
                break
            batch = queue[start : start + _GREEDY_BATCH]
            self._each(loops.load_greedily, batch, tries, pressure)
        self._note_best()

    def _anneal(self, moves: int, temperature: float, pressure: float) -> None:
        self._each(loops.anneal, moves, temperature, pressure)
        self._meter.iterations += moves
        self._note_best()

    def _cool(self) -> None:
        hottest, shared = _WARM if self._task.warm else _HOT[self._project.settings.rules], 0
        while (share := self._meter.used) < 1:
            expected = self._meter.iterations / share if share else 0
            moves = int(min(max(expected / _COOLING_STEPS, _FEWEST_MOVES), _MOST_MOVES))
            pressure = self._pressure(share)
            self._anneal(moves, hottest * (_COLD / hottest) ** share, pressure)
            if int(share * _SHARINGS) > shared:
                shared = int(share * _SHARINGS)
                self._adopt(min((chain.state for chain in self._chains), key=lambda s: self._price(s, pressure)))
            self._report(share)

    def _finish(self) -> None:
        """A run that is cut short is still hot, and gains much from a few moves in the cold."""
        self._anneal(_MOST_MOVES, _COLD, self._pressure(1))
        self._adopt(self._best)
        self._load_waiting(0, self._pressure(1), deadline=1.1)

    def _report(self, share: float) -> None:
        now = self._meter.effort.seconds
        if now - self._reported_at < _SECONDS_BETWEEN_REPORTS:
            return
        best = evaluate(decode(self._project, self._problem, self._best)) if self._unreported else None
        self._task.report(Progress(share, "Searching", best))
        self._unreported, self._reported_at = False, now
