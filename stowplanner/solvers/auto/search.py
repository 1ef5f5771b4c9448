"""Running auto-stow: a master plan, a greedy start within it, then annealing that the evaluator reviews."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.objective import lashing_price, merit, prices
from stowplanner.model.loading_order import replanned, slot_ranks
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE
from stowplanner.model.values import Ints
from stowplanner.solvers.auto import cooling
from stowplanner.solvers.auto.chains import Chains, compile_loops
from stowplanner.solvers.auto.encoding import copy_of, decode, encode, unpriced_state
from stowplanner.solvers.auto.guesses import heights_past_the_view, where_past
from stowplanner.solvers.auto.hatch_prices import HatchPrices
from stowplanner.solvers.auto.kernels.tables import Problem, State
from stowplanner.solvers.auto.lowered_stacks import with_stacks_lowered
from stowplanner.solvers.auto.master.search import compile_master, for_first_fill, master_plan, wants_master_plan
from stowplanner.solvers.auto.plugs import in_the_way_of_plugs, plug_scarcity
from stowplanner.solvers.auto.safety_margins import SafetyMargins, roll_suits
from stowplanner.solvers.auto.voyage.encoding import later_trips
from stowplanner.solvers.auto.voyage.search import compile_voyage, voyage_plan
from stowplanner.solvers.ballasting import ballast_tanks, suggest_ballast, without_ballast
from stowplanner.solvers.common.fill_preplan import without_faulty_stacks
from stowplanner.solvers.common.left_ashore import with_reasons
from stowplanner.solvers.common.method import Progress, Result, Task, unchanged
from stowplanner.solvers.common.movable import movable_in
from stowplanner.solvers.common.pareto import faults
from stowplanner.solvers.common.stop import CANCELLED, Meter
from stowplanner.solvers.cranes.crane_job import ROUNDS
from stowplanner.solvers.cranes.planning import scheduled
from stowplanner.solvers.cranes.scheduler import compile_scheduler
from stowplanner.solvers.cranes.slot_turns import CraneSplit, split_among_cranes
from stowplanner.solvers.cranes.upright import upright
from stowplanner.solvers.jit.background import BLOCKS, BOXES, PARTS, VOYAGE
from stowplanner.solvers.jit.warm_up import prepared
from stowplanner.solvers.sequencer import search as sequencer
from stowplanner.solvers.sequencer.relocations import with_relocations

_SHARINGS = 25
_GREEDY_TRIES, _GREEDY_BATCH = 48, 200
_SECONDS_BETWEEN_REPORTS = 0.3
# The master plan's share of the whole run. The shares below are of what is left after it.
_MASTER_SHARE, _MASTER_SHARE_WITH_BOOKINGS = 0.2, 0.45
# With bookings, a box in a stack that the master plan has not given to its port costs this share of a restow.
_OFF_THE_VOYAGE_PLAN = 0.2
# And an unused plug in a filled cell, if a later leg needs it, this share.
_ON_A_SCARCE_PLUG = 0.4
# The first plan has at most this share of the run, at this temperature.
_FIRST_SHARE, _FIRST_HEAT = 0.03, 5.0
# Shares of the run at which the evaluator looks at the plan. By the first, all that is cheap to mend is mended,
# and no box has yet been put ashore for a limit: the time to take ballast.
_REVIEWS = (0.5, 0.58, 0.7, 0.8, 0.9)
_BALLAST_UNTIL = 0.65
# Ballast costs fuel, so until then the stow is pressed this much harder to keep a limit by itself.
_URGENCY_BEFORE_BALLAST = 3
_NEAR_THE_LASHING_LIMIT = 0.8
# From this share a deck stack that is still over its lashing limit is lowered, and its boxes wait for other cells.
_LOWER_STACKS_FROM = 0.5
_CRANE_SPLITS, _SEQUENCE_FROM = (0.15, 0.3, 0.45, 0.7, 0.87), 0.92
# From this share the filled slots are kept if they can be, so that the yard is dug for the order that will be worked.
# A box in another slot then costs this many times a move of the cranes' time, and this share of moves are trades.
_SETTLED_FROM, _OUT_OF_STEP, _SETTLED_TRADES = 0.45, 3.0, 0.6
_WEIGH_FROM, _WEIGH_EVERY, _MOST_URGENCY, _GIVE_UP = 0.3, 0.008, 100, 0.88


def run(task: Task) -> Result:
    before, threads = evaluate(task.project), task.options.threads or _cores()
    task = task._replace(scope=without_faulty_stacks(task.scope, before))
    with ThreadPoolExecutor(threads, thread_name_prefix="auto-stow") as pool:
        search = _Search(task, pool, threads)
        compiled = prepared(task, search.name, partial(search.compile, search.parts), search.parts)
        if not (compiled and (search.fixed_objective or sequencer.ready(task))):
            return unchanged(task)
        found = search.best_plan()
    # Pricing a plan takes a while, so after Stop the search's earlier plans count only if they are sounder.
    earlier = [plan for plan in search.reviewed if search.meter.used != CANCELLED or faults(plan) < faults(found)]
    rivals = [plan for plan in (*earlier, before) if plan.unplaced <= found.unplaced or found.violations]
    if search.looks_ahead:
        # A plan's cost says nothing of the later calls, so an earlier plan wins only if it is sounder.
        rivals = [plan for plan in rivals if faults(plan) < faults(found) or search.meter.used == CANCELLED]
    best = min([found, *rivals], key=lambda plan: merit(plan, task.weights))
    explained = evaluate(with_reasons(best.project, *search.free))
    return task.result(explained, search.meter.effort, where_past(explained))


def compile_part(task: Task, part: str) -> None:
    """The task must have bookings."""
    with ThreadPoolExecutor(1) as pool:
        _Search(task, pool, 1).compile([part])
    if part == BLOCKS:
        sequencer.ready(task)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Search:
    def __init__(self, task: Task, pool: ThreadPoolExecutor, threads: int) -> None:
        self._task, self._pool, self._threads = task, pool, threads
        self._seeds, self._margins = np.random.SeedSequence(abs(task.seed)), SafetyMargins()
        self._reported: State | None = None
        self._reported_at, self._began = -math.inf, 0.0
        self.reviewed: list[Assessment] = []
        project, self.free = movable_in(task.project, task.scope)
        if (
            task.scope.bays is None
            and task.scope.boxes is None
            and (lifted := in_the_way_of_plugs(project, self.free)).any()
        ):
            project = replanned(
                project, np.where(project.stowage.with_those_above(lifted), ASHORE, project.plan.position)
            )
            self.free = self.free._replace(boxes=self.free.boxes | lifted)
        self._stability_estimated = project.vessel.stability_estimated
        self._may_ballast = bool(
            project.settings.may_ballast and ballast_tanks(project) and project.vessel.hydrostatics
        )
        if task.weights.ballast and self._may_ballast and not self._stability_estimated:
            project = without_ballast(project)
        self._first_tanks = project.plan.tanks
        self.fixed_objective = not project.settings.conventions.uses_weights
        self._until = 1.0 if self.fixed_objective or not project.yard.blocks else _SEQUENCE_FROM
        self._prices = prices(project, task.weights)
        self._has_master = wants_master_plan(task, self._prices)
        self._planned: Ints | None = None
        self._trips = later_trips(project) if self._has_master else {}
        self._hatch_prices = HatchPrices(project, self.free.boxes, self._prices)
        # Loading tier by tier needs all of a hold's heavy boxes first, which causes rehandles in the yard.
        self._rank = slot_ranks(project, holds_by_stacks=bool(project.yard.blocks) and not task.options.by_tiers)
        self._split = partial(split_among_cranes, rank=self._rank)
        if self._has_master:
            project = replanned(project, np.where(self.free.boxes, ASHORE, project.plan.position), keep_order=False)
        self._first_problem = self._encoded(project, self._split(project, 1))

    @property
    def looks_ahead(self) -> bool:
        return bool(self._trips)

    @property
    def name(self) -> str:
        """Of what `compile` compiles."""
        return f"{__name__} with bookings" if self._trips else __name__

    @property
    def parts(self) -> tuple[str, ...]:
        return PARTS if self._trips else (BOXES, BLOCKS)

    def compile(self, parts: Sequence[str]) -> None:
        project, problem = self._project, self._first_problem
        if BOXES in parts:
            compile_loops(project, problem)
        if BLOCKS in parts:
            compile_scheduler()
            compile_master(project, problem, unpriced_state(project, problem))
        if VOYAGE in parts:
            compile_voyage(project, problem, unpriced_state(project, problem), self._trips)

    @property
    def _used(self) -> float:
        return (self.meter.used - self._began) / (self._until - self._began)

    @property
    def _has_work(self) -> bool:
        return bool(len(self._chains.problem.movable) and len(self._chains.problem.open_stacks))

    def _encoded(self, project: Project, split: CraneSplit) -> Problem:
        self._project, self._crane_split = project, split
        problem = encode(project, self._task.weights, self.free, self._margins, split, self._planned)
        if self._trips and self._planned is not None:
            problem.aims["off_plan"] = _OFF_THE_VOYAGE_PLAN * self._prices.restows
            problem.boxes["on_plug"] = _ON_A_SCARCE_PLUG * self._prices.restows * plug_scarcity(project, self._trips)
        return problem

    def _start(self, problem: Problem) -> None:
        self._chains = Chains(self._project, problem, self._seeds.spawn(self._threads), self._pool, self._pressure(1))

    def _start_from(self, plan: Project, split: CraneSplit) -> None:
        self.reviewed.append(self._assessed(self._chains.best))
        problem = self._encoded(plan, split)
        problem.urgency[:] = self._chains.problem.urgency
        self._start(problem)

    def _assessed(self, state: State) -> Assessment:
        return evaluate(self._decoded(state))

    def _decoded(self, state: State) -> Project:
        return decode(self._project, self._chains.problem, state, self._crane_split)

    def _pressure(self, share: float) -> float:
        return cooling.pressure(share, self._prices.ashore)

    def best_plan(self) -> Assessment:
        self.meter = meter = Meter(self._task.stop)
        self._start(self._encoded(self._project, self._split(self._project)))
        if not self._has_work:
            self._review(0)
            self._release_preplan()
        if self._has_work:
            if self._has_master:
                self._fill_by_master_plan()
            else:
                self._set_hatch_rebates(0)
                self._load_waiting(_GREEDY_TRIES, self._pressure(0))
                self._resplit_cranes(0)
            self._first_plan()
            self._cool()
            self._finish()
        found = self._assessed(self._chains.best)
        if self.fixed_objective:
            return scheduled(found.project, self._rank)
        scope, found = replace(self._task.scope, held=frozenset()), self._with_best_split(found)
        found = sequencer.sequenced(found, scope, 0, sequencer.WARM, self._task.seed, meter, self._sequencing_share)
        return evaluate(with_relocations(found.project, lambda: meter.used == CANCELLED))

    def _with_best_split(self, found: Assessment) -> Assessment:
        """The last moves have left the cranes a little out of step. Mend that, if it is worth the rehandles."""
        rounds = (1,) if self.meter.used == CANCELLED else (1, ROUNDS)
        plans = [upright(found), *(scheduled(found.project, self._rank, each) for each in rounds)]
        return min(plans, key=partial(merit, weights=self._task.weights))

    def _sequencing_share(self) -> float:
        return (self.meter.used - _SEQUENCE_FROM) / (1 - _SEQUENCE_FROM)

    def _fill_by_master_plan(self) -> None:
        share = _MASTER_SHARE_WITH_BOOKINGS if self._trips else _MASTER_SHARE
        planner = partial(voyage_plan, self._trips) if self._trips else master_plan

        def share_used() -> float:
            self._report("Planning the blocks", with_plan=False)
            return self.meter.used / share

        chains, seeds = self._chains, self._seeds.spawn(self._threads)
        self._planned = planner(self._project, chains.problem, chains.best, seeds, self._pool, self.meter, share_used)
        self._start(for_first_fill(self._encoded(self._project, self._crane_split)))
        self._load_waiting(_GREEDY_TRIES, 0.0)
        plan = self._decoded(self._chains.leader(0.0))
        self._start(self._encoded(plan, self._split(plan)))
        self._began = min(self.meter.used, share + _MASTER_SHARE)

    def _release_preplan(self) -> None:
        """Free all boxes in a pre-plan's cells, if neither the other boxes nor ballast have mended the plan."""
        task, state = self._task, self._chains.best
        if task.scope.held and self._chains.breaks_a_limit(state) and (best := self._assessed(state)).violations:
            self._task = task._replace(scope=replace(task.scope, held=frozenset()))
            project, self.free = movable_in(best.project, self._task.scope)
            self._hatch_prices, self._has_master = HatchPrices(project, self.free.boxes, self._prices), False
            self._start_from(project, self._crane_split)

    def _resplit_cranes(self, share: float) -> None:
        """Split the bays among the cranes anew, now that it is better known where the work lies."""
        if not self.fixed_objective and self.meter.used != CANCELLED:
            plan = self._decoded(self._chains.leader(self._pressure(share)))
            if not np.array_equal((split := self._split(plan)).turn, self._crane_split.turn):
                self._start_from(plan, split)

    def _load_waiting(self, tries: int, pressure: float, deadline: float = CANCELLED) -> None:
        queue = self._chains.waiting()
        for start in range(0, len(queue), _GREEDY_BATCH):
            if self.meter.used >= deadline:
                break
            self._chains.load(queue[start : start + _GREEDY_BATCH], tries, pressure)

    def _anneal(self, moves: int, temperature: float, pressure: float, leeway: float = 0.0) -> None:
        self._chains.anneal(moves, temperature, pressure, leeway)
        self.meter.iterations += moves

    def _first_plan(self) -> None:
        """Quickly find a plan within the limits, to show and to fall back on. Then return to the earlier state."""
        chains = self._chains
        start = copy_of(chains.leader(self._pressure(0)))
        while chains.all_break_a_limit and (used := self._used) < _FIRST_SHARE:
            share = 0.5 + 0.35 * used / _FIRST_SHARE
            self._anneal(cooling.MOST_MOVES // 4, _FIRST_HEAT, self._pressure(share))
            self._weigh_limits(share)
        self._report()
        chains.problem.urgency[:] = 1
        chains.breaches(chains.best)
        chains.adopt(start)

    def _set_hatch_rebates(self, share: float) -> None:
        """A master plan, or an earlier run, has already chosen the hatches."""
        self._hatch_prices.set_rebates(
            self._chains.problem.rebates, 1 if self._task.warm or self._has_master else share
        )

    def _set_lashing_price(self, share: float) -> None:
        if self._has_master and self._chains.problem.lashing[0]["price"]:
            self._chains.set_lashing_price(cooling.lashing_price(share, lashing_price(self._project)))

    def _cool(self) -> None:
        warm, shared, reviews = self._task.warm and not self._has_master, 0, list(_REVIEWS)
        hottest = cooling.fresh_start(self._project.settings.conventions, self._has_master)
        crane_splits, frozen = list(_CRANE_SPLITS[-1:] if warm else _CRANE_SPLITS), False
        next_weighing, first_move = _WEIGH_FROM, self.meter.iterations
        settles = self._until < 1 and self._prices.crane_excess > 0 and not self._crane_split.timed.all()
        while (share := self._used) < 1:
            chains, expected = self._chains, (self.meter.iterations - first_move) / share if share > 0 else 0
            moves, pressure = cooling.moves_a_step(expected), self._pressure(share)
            if warm:
                hottest = cooling.warm_start(chains.problem, expected)
                chains.problem.aims["polishing"] = cooling.polishing(hottest)
            if share >= cooling.FREEZE_FROM and not frozen:
                # The hot phase may have drifted away from the best plan, so the cold phase starts from that one.
                frozen = True
                chains.adopt(chains.best)
            if settles and share >= _SETTLED_FROM and not (crane_splits and crane_splits[0] <= _SETTLED_FROM):
                self._keep_in_step()
            self._set_hatch_rebates(share)
            self._set_lashing_price(share)
            self._anneal(moves, cooling.heat(share, hottest), pressure, cooling.leeway(share))
            if int(share * _SHARINGS) > shared:
                shared = int(share * _SHARINGS)
                chains.adopt(chains.leader(pressure))
            if share >= next_weighing:
                self._weigh_limits(share)
                next_weighing = share + _WEIGH_EVERY if share < _GIVE_UP else math.inf
            if crane_splits and share >= crane_splits[0]:
                self._resplit_cranes(crane_splits.pop(0))
            if reviews and share >= reviews[0]:
                self._review(reviews.pop(0))
                if share >= _BALLAST_UNTIL:
                    self._release_preplan()
                if warm and self.reviewed and not self.reviewed[-1].violations:
                    # A sound plan that is only being refined needs no watching until near the end.
                    del reviews[:-2]
            self._report()

    def _keep_in_step(self) -> None:
        aims = self._chains.problem.aims
        aims["untimed"] = _OUT_OF_STEP * self._prices.crane_excess
        aims["polishing"] = np.maximum(aims["polishing"], _SETTLED_TRADES)

    def _weigh_limits(self, share: float) -> None:
        """Raise the penalty of each limit that stays broken, so that the search mends it first.

        Near the end, give up on the limit with the highest penalty, so that the others are kept.
        """
        chains = self._chains
        broken, urgency = chains.breaches(chains.leader(self._pressure(share))) > 0, chains.problem.urgency
        if share < _GIVE_UP:
            most = _URGENCY_BEFORE_BALLAST if self._may_ballast and share < _BALLAST_UNTIL else _MOST_URGENCY
            urgency[:] = np.clip(urgency * np.where(broken, 1.4, 0.95), 1, most)
        else:
            urgency[:] = np.where(broken & (urgency == urgency.max()), 1, _MOST_URGENCY)
        chains.breaches(chains.best)

    def _review(self, share: float) -> None:
        """Add ballast if the stow alone breaks a limit, and give it back if the stow no longer needs it.

        Widen the safety margins if the evaluator rejects a plan that the search accepted.
        """
        if self._stability_estimated or self.fixed_objective:
            return
        leader = self._chains.leader(self._pressure(share))
        found = upright(self._assessed(leader))
        self.reviewed.append(found)
        plan, margins = found.project, self._margins.after(found, self._chains.breaches(leader))
        # The search does not count a list or GM that is past its limit before the first box, since no stow mends it.
        starts_badly = any(not each.boxes for check in found.checks_of("while_loading") for each in check.violations)
        if (self._chains.breaks_a_limit(leader) or starts_badly) and share < _BALLAST_UNTIL and self._may_ballast:
            # Each time from the tanks as they were, so that ballast which is no longer needed is not taken.
            as_it_came = plan.with_plan(replace(plan.plan, tanks=self._first_tanks))
            # With no box to place, the ballast is all that there is to plan, so it may run past the time limit.
            until = 1 if self._has_work else CANCELLED
            suggestion = suggest_ballast(as_it_came, least_change=True, cancelled=lambda: self.meter.used >= until)
            plan = suggestion.assessment.project
        elif plan.plan.tanks != self._first_tanks and not found.violations:
            dry = evaluate(plan.with_plan(replace(plan.plan, tanks=self._first_tanks)))
            plan = dry.project if dry.ballast_t < found.ballast_t and not dry.violations else plan
        if share >= _LOWER_STACKS_FROM and any(each.rule == "lashing" for each in found.violations):
            plan = with_stacks_lowered(plan, self.free.boxes)
        if margins != self._margins or plan.plan.tanks != self._project.plan.tanks or self._lashed_for_other_gm(found):
            self._margins = margins
            self._start_from(plan, self._crane_split)

    def _lashed_for_other_gm(self, found: Assessment) -> bool:
        """Whether the roll that the search assumes is milder than this plan's, or needlessly harsh."""
        assumed, lashing = self._chains.problem.lashing[0], found.loading.lashing
        if not assumed["price"] or lashing is None or lashing.used.max() < _NEAR_THE_LASHING_LIMIT:
            return False
        return not roll_suits(assumed, found.loading)

    def _finish(self) -> None:
        """End with some moves at the lowest temperature. They matter most when the run was stopped early."""
        chains = self._chains
        self._set_hatch_rebates(1)
        self._set_lashing_price(1)
        moves = cooling.MOST_MOVES // 2 if self.meter.used == CANCELLED else cooling.FEWEST_MOVES
        self._anneal(moves, cooling.FROZEN, self._pressure(1))
        chains.adopt(chains.best)
        self._load_waiting(0, self._pressure(1), deadline=1.1)
        # The view from the bridge is a hard limit in the kernels, so where it is a guess it is eased only now.
        stacks = chains.problem.stacks
        for heights in heights_past_the_view(self._project, stacks["max_height"]):
            if not chains.best.counts[0]["waiting"]:
                break
            raised = np.flatnonzero(stacks["open"] & (heights > stacks["max_height"]))
            chains.problem, stacks["max_height"] = chains.problem._replace(open_stacks=raised.astype(np.int64)), heights
            chains.adopt(chains.best)
            self._load_waiting(0, self._pressure(1))

    def _report(self, doing: str = "Searching", *, with_plan: bool = True) -> None:
        now, best = self.meter.effort.seconds, self._chains.best
        first_plan = with_plan and self._reported is None
        if first_plan or now - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            is_new = with_plan and best is not self._reported
            self._task.report(Progress(min(self.meter.used, 1), doing, self._assessed(best) if is_new else None))
            self._reported, self._reported_at = best if is_new else self._reported, now
