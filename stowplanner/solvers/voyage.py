"""Planning every call of a voyage, one after another."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

from stowplanner.model.booked import expected_boxes
from stowplanner.model.edits.calls_ahead import call_at, with_call
from stowplanner.model.project import Project
from stowplanner.solvers.common.method import Report, no_report
from stowplanner.solvers.common.solve import SolveSettings, solve
from stowplanner.solvers.common.stop import CANCELLED, Effort, Stop, TimeLimit
from stowplanner.solvers.common.sweep import relay, share_of

# Whatever it loads, a call gets as much time as this many boxes would; and all get a second for this many boxes.
_BOXES_FOR_A_CALL, _BOXES_A_SECOND = 1_000, 350
_LEAST_SECONDS, _MOST_SECONDS = 2, 11


def _boxes_by_call(project: Project) -> list[int]:
    later, voyage = expected_boxes(project), project.voyage
    counts = [sum(count for _, count in later.get(call, ())) for call in range(voyage.current + 1, len(voyage.calls))]
    return [int(project.to_load.sum()), *counts]


def usual_voyage_seconds(project: Project) -> int:
    seconds = [(boxes + _BOXES_FOR_A_CALL) / _BOXES_A_SECOND for boxes in _boxes_by_call(project) if boxes]
    return max(round(min(sum(seconds), _MOST_SECONDS * len(seconds))), _LEAST_SECONDS)


def solve_voyage(
    project: Project,
    settings: SolveSettings | None = None,
    stop: Stop | None = None,
    seed: int = 0,
    progress: Report = no_report,
    solved: Callable[[Project], None] | None = None,
) -> Project:
    """Each call is planned with the later ones in view. They share the budget by their boxes.

    `solved` hears of the voyage after each call. A cancelled run keeps the calls that it has planned.
    """
    stop, boxes = stop or TimeLimit(usual_voyage_seconds(project)), _boxes_by_call(project)
    shares = [count + _BOXES_FOR_A_CALL if count else _BOXES_FOR_A_CALL / 5 for count in boxes]
    spent, first_call = Effort(0.0, 0), project.voyage.current
    for done in range(len(boxes)):
        if (began := stop(spent)) == CANCELLED:
            break
        clock, end, call = perf_counter(), sum(shares[: done + 1]) / sum(shares), call_at(project, first_call + done)
        doing = f"{call.voyage.label(call.voyage.current)} ({done + 1} of {len(boxes)})"
        report = partial(relay, progress, doing, min(began, end), end)
        result = solve(call, settings, partial(share_of, stop, spent, began, end), seed + done, report)
        project = with_call(project, result.project)
        # What the first run takes to compile does not count.
        seconds = perf_counter() - clock if done else result.effort.seconds
        spent = Effort(spent.seconds + seconds, spent.iterations + result.effort.iterations)
        if solved:
            solved(project)
    return project
