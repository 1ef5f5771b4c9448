"""Solving for every weight set of a project."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.objective import merit
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules, Weights
from stowplanner.solvers.method import Progress, Report, no_report
from stowplanner.solvers.pareto import non_dominated
from stowplanner.solvers.registry import method_named
from stowplanner.solvers.solving import SolveSettings, task_for, usual_seconds
from stowplanner.solvers.stop import CANCELLED, Effort, Stop, TimeLimit

# The first run has no plan to start from, and gets this many runs' share of the budget.
_FIRST_SHARE = 2


@dataclass(frozen=True)
class Point:
    weights: Weights
    assessment: Assessment
    non_dominated: bool


def usual_sweep_seconds(project: Project) -> int:
    return 3 * usual_seconds(project) + 3


def sweep(
    project: Project,
    settings: SolveSettings | None = None,
    stop: Stop | None = None,
    seed: int = 0,
    progress: Report = no_report,
    solved: Callable[[Weights, Assessment], None] | None = None,
) -> list[Point]:
    """Share one budget among the weight sets. Each run starts from the plan so far that suits its weights best.

    `solved` hears of each plan as it is found. A cancelled sweep returns the points that it has.
    """
    settings = settings or SolveSettings()
    sets = project.settings.weight_sets
    if not sets:
        raise ValueError("the project has no weight sets")
    if project.settings.rules == Rules.BENCHMARK:
        raise ValueError("benchmark rules fix the weights, so there is nothing to sweep")
    if not (method := method_named(settings.method)).weighted:
        raise ValueError(f"{method.title} takes no weights, so there is nothing to sweep")
    stop = stop or TimeLimit(usual_sweep_seconds(project))
    first = task_for(project, settings, stop, seed, progress)
    plans: list[Assessment] = []
    spent = Effort(0.0, 0)
    for index, weights in enumerate(sets):
        began = stop(spent) if plans else 0.0
        if began == CANCELLED:
            break
        end = (index + _FIRST_SHARE) / (len(sets) + _FIRST_SHARE - 1)
        task = first._replace(
            project=min(plans, key=partial(merit, weights=weights)).project if plans else first.project,
            weights=weights,
            stop=partial(_share_of, stop, spent, began, end),
            seed=seed + index,
            report=partial(_relay, progress, f"{weights.name} ({index + 1} of {len(sets)})", min(began, end), end),
            warm=bool(plans),
        )
        result = method.run(task)
        spent = _sum(spent, result.effort)
        plans.append(result.assessment)
        if solved:
            solved(weights, result.assessment)
    return [Point(*point) for point in zip(sets, plans, non_dominated(plans), strict=False)]


def _sum(one: Effort, other: Effort) -> Effort:
    return Effort(one.seconds + other.seconds, one.iterations + other.iterations)


def _share_of(stop: Stop, spent: Effort, began: float, end: float, effort: Effort) -> float:
    used = stop(_sum(spent, effort))
    return (used - began) / (end - began) if end > began else max(used, 1.0)


def _relay(report: Report, name: str, began: float, end: float, progress: Progress) -> None:
    if progress.share is not None:
        progress = progress._replace(share=began + progress.share * (end - began), doing=name)
    report(progress)
