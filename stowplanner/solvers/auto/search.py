"""Running the search: a chain of moves on each core, which share their best plan as they cool."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.objective import merit, prices
from stowplanner.model.project import Project
from stowplanner.model.values import Floats
from stowplanner.solvers.auto import cooling
from stowplanner.solvers.auto.encoding import copy_of, decode, encode, new_scratch, unpriced_state
from stowplanner.solvers.auto.guesses import heights_past_the_view, where_past
from stowplanner.solvers.auto.hatch_prices import HatchPrices
from stowplanner.solvers.auto.kernels import loops
from stowplanner.solvers.auto.kernels.tables import Scratch, State
from stowplanner.solvers.auto.safety_margins import SafetyMargins
from stowplanner.solvers.ballasting import ballast_tanks, suggest_ballast
from stowplanner.solvers.common.fill_preplan import without_faulty_stacks
from stowplanner.solvers.common.left_ashore import with_reasons
from stowplanner.solvers.common.method import Progress, Result, Task, unchanged
from stowplanner.solvers.common.movable import movable_in
from stowplanner.solvers.common.stop import CANCELLED, Meter
from stowplanner.solvers.jit.warm_up import prepared
from stowplanner.solvers.sequencer import search as sequencer
from stowplanner.solvers.sequencer.crane_split import CraneSplit, in_crane_order, split_among_cranes
from stowplanner.solvers.sequencer.relocations import with_relocations

# Moves between two looks at the stop rule: a few hundredths of a second.
_FEWEST_MOVES, _WORTH_A_STEP, _MOST_MOVES = 200, 4_000, 20_000
_FEWEST_STEPS, _COOLING_STEPS = 40, 200
_SHARINGS = 25
_GREEDY_TRIES, _GREEDY_BATCH = 48, 200
_SECONDS_BETWEEN_REPORTS = 0.3
# The first plan has at most this share of the run, at this temperature.
_FIRST_SHARE, _FIRST_HEAT = 0.03, 5.0
# Shares of the run at which the evaluator looks at the plan. By the first, all that is cheap to mend is mended,
# and no box has yet been put ashore for a limit: the time to take ballast.
_REVIEWS = (0.5, 0.58, 0.7, 0.8, 0.9)
_BALLAST_UNTIL = 0.65
# Work that moves between bays after the last of these leaves cranes waiting for their turn.
_CRANE_SPLITS, _SEQUENCE_FROM = (0.3, 0.6, 0.75, 0.87), 0.92
_WEIGH_FROM, _WEIGH_EVERY, _MOST_URGENCY, _GIVE_UP = 0.3, 0.008, 100, 0.88


class Chain(NamedTuple):
    state: State
    scratch: Scratch


def run(task: Task) -> Result:
    before, threads = evaluate(task.project), task.options.threads or _cores()
    task = task._replace(scope=without_faulty_stacks(task.scope, before))
    with ThreadPoolExecutor(threads, thread_name_prefix="auto-stow") as pool:
        search = _Search(task, pool, threads)
        if not (prepared(task, __name__, search.call_each) and (search.fixed_objective or sequencer.ready(task))):
            return unchanged(task)
        found = search.best_plan()
    rivals = [plan for plan in (*search.reviewed, before) if plan.unplaced <= found.unplaced or found.violations]
    best = min([found, *rivals], key=lambda plan: merit(plan, task.weights))
    explained = evaluate(with_reasons(best.project, *search.free))
    return task.result(explained, search.meter.effort, where_past(explained))


def _moves_a_step(expected: float) -> int:
    """A short run takes fewer steps, or it would spend most of its time between them."""
    worthwhile = min(_WORTH_A_STEP, expected / _FEWEST_STEPS)
    return int(min(max(expected / _COOLING_STEPS, worthwhile, _FEWEST_MOVES), _MOST_MOVES))


def _sequencing_share(meter: Meter) -> float:
    return (meter.used - _SEQUENCE_FROM) / (1 - _SEQUENCE_FROM)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Search:
    def __init__(self, task: Task, pool: ThreadPoolExecutor, threads: int) -> None:
        self._task, self._pool, self._threads = task, pool, threads
        self._seeds, self._margins = np.random.SeedSequence(abs(task.seed)), SafetyMargins()
        self._unreported, self._reported_at = False, -math.inf
        self.reviewed: list[Assessment] = []
        project, self.free = movable_in(task.project, task.scope)
        self._stability_estimated = project.vessel.stability_estimated
        self._may_ballast = bool(
            project.settings.may_ballast and ballast_tanks(project) and project.vessel.hydrostatics
        )
        self._next_weighing = _BALLAST_UNTIL if self._may_ballast else _WEIGH_FROM
        if self._stability_estimated:
            self._next_weighing = math.inf
        self.fixed_objective = not project.settings.conventions.uses_weights
        self._until = 1.0 if self.fixed_objective or not project.yard.blocks else _SEQUENCE_FROM
        self._hatch_prices = HatchPrices(project, self.free.boxes, prices(project, task.weights))
        # Loading tier by tier needs all of a hold's heavy boxes first, which causes rehandles in the yard.
        by_stacks = project.yard.blocks and not task.options.by_tiers
        self._split_among_cranes = partial(
            split_among_cranes, rank=project.layout.rank_by_stacks if by_stacks else None
        )
        self._set_up(project, self._split_among_cranes(project))

    def call_each(self) -> None:
        state, problem = copy_of(self.chains[0].state), self.problem
        scratch = new_scratch(problem, state, np.random.SeedSequence(0))
        loops.price_from_scratch(problem, state, scratch)
        loops.load_greedily(problem, state, scratch, problem.movable[:0], 0, 0.0)
        loops.anneal(problem, state, scratch, 0, 0.0, 0.0)
        loops.cost_of(problem, state)

    @property
    def _used(self) -> float:
        return self.meter.used / self._until

    @property
    def _has_work(self) -> bool:
        return bool(len(self.problem.movable) and len(self.problem.open_stacks))

    def _release_preplan(self) -> None:
        """Free all boxes in a pre-plan's cells, if neither the other boxes nor ballast have mended the plan."""
        task = self._task
        if task.scope.held and self._rank(self._best)[0] and (best := self._assessed(self._best)).violations:
            self._task = task._replace(scope=replace(task.scope, held=frozenset()))
            project, self.free = movable_in(best.project, self._task.scope)
            self._hatch_prices = HatchPrices(project, self.free.boxes, prices(project, task.weights))
            self._start_from(project, self._crane_split)

    def _set_up(self, project: Project, split: CraneSplit) -> None:
        self._project, self._crane_split = project, split
        self.problem = encode(project, self._task.weights, self.free, self._margins, split)
        state = unpriced_state(project, self.problem)
        self.chains = [
            Chain(copy_of(state), new_scratch(self.problem, state, seed)) for seed in self._seeds.spawn(self._threads)
        ]

    def _price_from_scratch(self) -> None:
        self._each(loops.price_from_scratch)
        self._best = copy_of(self.chains[0].state)

    def best_plan(self) -> Assessment:
        self.meter = Meter(self._task.stop)
        self._price_from_scratch()
        if not self._has_work:
            self._review(0)
            self._release_preplan()
        if self._has_work:
            self._set_hatch_rebates(0)
            self._load_waiting(_GREEDY_TRIES, self._pressure(0))
            self._resplit_cranes(0)
            self._first_plan()
            self._cool()
            self._finish()
        found = self._assessed(self._best)
        if self.fixed_objective:
            return evaluate(in_crane_order(found.project, self._split_among_cranes(found.project)))
        task, meter = self._task, self.meter
        share = partial(_sequencing_share, meter)
        found = sequencer.sequenced(
            found, replace(task.scope, held=frozenset()), 0, sequencer.WARM, task.seed, meter, share
        )
        return evaluate(with_relocations(found.project, lambda: meter.used == CANCELLED))

    def _resplit_cranes(self, share: float) -> None:
        """Split the bays among the cranes anew, now that it is better known where the work lies."""
        if not self.fixed_objective and self.meter.used != CANCELLED:
            plan = decode(self._project, self.problem, self._leader(self._pressure(share)), self._crane_split)
            if not np.array_equal((split := self._split_among_cranes(plan)).turn, self._crane_split.turn):
                self._start_from(plan, split)

    def _start_from(self, plan: Project, split: CraneSplit) -> None:
        self.reviewed.append(self._assessed(self._best))
        urgency = self.problem.urgency
        self._set_up(plan, split)
        self.problem.urgency[:] = urgency
        self._price_from_scratch()

    def _assessed(self, state: State) -> Assessment:
        return evaluate(decode(self._project, self.problem, state, self._crane_split))

    def _each(self, loop: Callable[..., None], *arguments: object) -> None:
        others = [self._pool.submit(loop, self.problem, *chain, *arguments) for chain in self.chains[1:]]
        loop(self.problem, *self.chains[0], *arguments)
        for other in others:
            other.result()

    def _pressure(self, share: float) -> float:
        """The penalty for passing a limit by one box: low early in the run, and above all other costs at its end."""
        # But no box stays ashore for the sake of a limit that only an estimate says is broken.
        last = 100 if self._stability_estimated else 30 * self.problem.prices[0]["ashore"]
        return math.exp(np.interp(share, [0, 0.5, 0.6, 0.85], np.log([2, 100, min(300, last), last])))

    def _price(self, state: State, pressure: float) -> float:
        totals = state.totals[0]
        return float(loops.cost_of(self.problem, state) + pressure * totals["excess"] + totals["doubt"])

    def _rank(self, state: State) -> tuple[bool, float]:
        breaks_a_limit = bool(state.totals[0]["excess"] > 0) and not self._stability_estimated
        return breaks_a_limit, self._price(state, self._pressure(1))

    def _leader(self, pressure: float) -> State:
        states = (chain.state for chain in self.chains)
        return min(states, key=lambda state: self._price(state, pressure) - state.totals[0]["waived"])

    def _note_best(self) -> None:
        leader = min((chain.state for chain in self.chains), key=self._rank)
        if self._rank(leader) < self._rank(self._best):
            self._best, self._unreported = copy_of(leader), True

    def _adopt(self, state: State) -> None:
        for chain in self.chains:
            for own, given in zip(chain.state, state, strict=True):
                np.copyto(own, given)

    def _load_waiting(self, tries: int, pressure: float, deadline: float = CANCELLED) -> None:
        """Reefers and restricted boxes first, since few cells suit them; then as they would lie in a stack."""
        boxes = self.problem.boxes
        waiting = self.problem.movable[self.chains[0].state.stack_of[self.problem.movable] < 0]
        queue = waiting[np.lexsort((boxes["order"][waiting], boxes["barred"][waiting] == 0, ~boxes["reefer"][waiting]))]
        for start in range(0, len(queue), _GREEDY_BATCH):
            if self.meter.used >= deadline:
                break
            self._each(loops.load_greedily, queue[start : start + _GREEDY_BATCH], tries, pressure)
        self._note_best()

    def _anneal(self, moves: int, temperature: float, pressure: float, leeway: float = 0.0) -> None:
        self.problem.aims["leeway"] = leeway
        self._each(loops.anneal, moves, temperature, pressure)
        self.meter.iterations += moves
        self._note_best()

    def _first_plan(self) -> None:
        """Quickly find a plan within the limits, to show and to fall back on. Then return to the earlier state."""
        start = copy_of(self._leader(self._pressure(0)))
        while all(self._rank(chain.state)[0] for chain in self.chains) and (used := self._used) < _FIRST_SHARE:
            share = 0.5 + 0.35 * used / _FIRST_SHARE
            self._anneal(_MOST_MOVES // 4, _FIRST_HEAT, self._pressure(share))
            self._weigh_limits(share)
        self._report(self._used)
        self.problem.urgency[:] = 1
        self._breaches(self._best)
        self._adopt(start)

    def _set_hatch_rebates(self, share: float) -> None:
        self._hatch_prices.set_rebates(self.problem.rebates, 1 if self._task.warm else share)

    def _cool(self) -> None:
        hottest, shared, reviews = cooling.fresh_start(self._project.settings.conventions), 0, list(_REVIEWS)
        crane_splits, frozen = list(_CRANE_SPLITS[-1:] if self._task.warm else _CRANE_SPLITS), False
        while (share := self._used) < 1:
            expected = self.meter.iterations / share if share else 0
            moves, pressure = _moves_a_step(expected), self._pressure(share)
            if self._task.warm:
                hottest = cooling.warm_start(self.problem, expected)
                self.problem.aims["polishing"] = cooling.polishing(hottest)
            if share >= cooling.FREEZE_FROM and not frozen:
                # The hot phase may have drifted away from the best plan, so the cold phase starts from that one.
                frozen = True
                self._adopt(self._best)
            self._set_hatch_rebates(share)
            self._anneal(moves, cooling.heat(share, hottest), pressure, cooling.leeway(share))
            if int(share * _SHARINGS) > shared:
                shared = int(share * _SHARINGS)
                self._adopt(self._leader(pressure))
            if share >= self._next_weighing:
                self._weigh_limits(share)
                self._next_weighing = share + _WEIGH_EVERY if share < _GIVE_UP else math.inf
            if crane_splits and share >= crane_splits[0]:
                self._resplit_cranes(crane_splits.pop(0))
            if reviews and share >= reviews[0]:
                self._review(reviews.pop(0))
                if share >= _BALLAST_UNTIL:
                    self._release_preplan()
                if self._task.warm and self.reviewed and not self.reviewed[-1].violations:
                    # A sound plan that is only being refined needs no watching until near the end.
                    del reviews[:-2]
            self._report(share)

    def _breaches(self, state: State) -> Floats:
        """How far the state breaks each ship limit. This also brings its cost up to date."""
        loops.anneal(self.problem, state, self.chains[0].scratch, 0, 0.0, 0.0)
        breaches: Floats = state.breaches
        return breaches

    def _weigh_limits(self, share: float) -> None:
        """Raise the penalty of each limit that stays broken, so that the search mends it first.

        Near the end, give up on the limit with the highest penalty, so that the others are kept.
        """
        broken, urgency = self._breaches(self._leader(self._pressure(share))) > 0, self.problem.urgency
        if share < _GIVE_UP:
            urgency[:] = np.clip(urgency * np.where(broken, 1.4, 0.95), 1, _MOST_URGENCY)
        else:
            urgency[:] = np.where(broken & (urgency == urgency.max()), 1, _MOST_URGENCY)
        self._breaches(self._best)

    def _review(self, share: float) -> None:
        """Add ballast if the stow alone breaks a limit.

        Widen the safety margins if the evaluator rejects a plan that the search accepted.
        """
        project, leader = self._project, self._leader(self._pressure(share))
        if self._stability_estimated or self.fixed_objective:
            return
        found = self._assessed(leader)
        self.reviewed.append(found)
        plan, margins = found.project, self._margins.after(found, self._breaches(leader))
        # The search does not count a list or GM that is past its limit before the first box, since no stow mends it.
        starts_badly = any(not each.boxes for check in found.checks_of("while_loading") for each in check.violations)
        if (leader.totals[0]["excess"] > 0 or starts_badly) and share < _BALLAST_UNTIL and self._may_ballast:
            # Each time from the tanks as they were, so that ballast which is no longer needed is not taken.
            as_it_came = plan.with_plan(replace(plan.plan, tanks=self._task.project.plan.tanks))
            plan = suggest_ballast(
                as_it_came, least_change=True, cancelled=lambda: self.meter.used >= 1
            ).assessment.project
        if margins != self._margins or plan.plan.tanks != project.plan.tanks:
            self._margins = margins
            self._start_from(plan, self._crane_split)

    def _finish(self) -> None:
        """End with some moves at the lowest temperature. They matter most when the run was stopped early."""
        self._set_hatch_rebates(1)
        moves = _MOST_MOVES // 2 if self.meter.used == CANCELLED else _FEWEST_MOVES
        self._anneal(moves, cooling.FROZEN, self._pressure(1))
        self._adopt(self._best)
        self._load_waiting(0, self._pressure(1), deadline=1.1)
        self._load_past_the_view()

    def _load_past_the_view(self) -> None:
        """The view from the bridge is a hard limit in the kernels, so where it is a guess it is eased only now."""
        stacks = self.problem.stacks
        for heights in heights_past_the_view(self._project, stacks["max_height"]):
            if not self._best.counts[0]["waiting"]:
                break
            raised = np.flatnonzero(stacks["open"] & (heights > stacks["max_height"]))
            self.problem, stacks["max_height"] = self.problem._replace(open_stacks=raised.astype(np.int64)), heights
            self._adopt(self._best)
            self._load_waiting(0, self._pressure(1))

    def _report(self, share: float) -> None:
        now = self.meter.effort.seconds
        if now - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            self._task.report(
                Progress(share * self._until, "Searching", self._assessed(self._best) if self._unreported else None)
            )
            self._unreported, self._reported_at = False, now
