"""List and GM before the first box is loaded and after each, with the tanks as for sailing.

A violation names a box only if the loading order is to blame for it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.words import amount, with_unit
from stowplanner.model.project import Project
from stowplanner.model.values import SLACK, Floats


class _Limit(NamedTuple):
    """`words` has a place for the figure. `leeway` is how much worse the first boxes may make a bad start."""

    rule: str
    unit: str
    words: str
    leeway: float


_LIST = _Limit("loading_list", "°", "the list is {:.1f}°", leeway=0.5)
_GM = _Limit("loading_gm", "m", "GM is {:.2f} m", leeway=0.0)


def _starts_as_it_arrived(project: Project) -> bool:
    same_cells = (project.plan.position == project.arrival) & ~project.worked
    return bool(same_cells[project.came].all()) and project.plan.tanks == project.arrival_tanks


def _violations(project: Project, limit: _Limit, figures: Floats, excess: Floats) -> Iterator[Violation]:
    def violation(when: str, step: int, box: int | None = None, *, on_arrival: bool = False) -> Violation:
        size, figure = float(excess[step]), limit.words.format(figures[step])
        message = f"{when}, {figure}, which is {with_unit(amount(size, 2), limit.unit)} past the limit"
        if box is None:
            return Violation(limit.rule, message, size, limit.unit, on_arrival=on_arrival)
        return Violation(limit.rule, message, size, limit.unit, (int(project.plan.position[box]),), (box,))

    from_the_start, worst = 0.0, int(excess.argmax())
    if excess[0] > SLACK:
        from_the_start = excess[0] + limit.leeway
        yield violation("Before the first box is loaded", 0, on_arrival=_starts_as_it_arrived(project))
    if excess[worst] > max(from_the_start, excess[-1]) + SLACK:
        box = int(np.argsort(project.plan.sequence, kind="stable")[worst - len(excess)])
        yield violation(f"While loading, at box {worst:,} of the order", worst, box)
    elif excess[worst] > from_the_start + SLACK:
        yield violation("By the end of the loading", worst)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, during, limits = loading.project, loading.during, loading.limits
    if during is None or len(during.gm) < 2 or not limits.loading_list.given:
        return
    most_list, least_gm = limits.loading_list.most, limits.loading_gm.least
    heel, gm = np.abs(np.nan_to_num(during.list_deg)), np.nan_to_num(during.gm, nan=np.inf)
    found = [*_violations(project, _LIST, heel, heel - most_list), *_violations(project, _GM, gm, least_gm - gm)]
    worst_list = "unstable" if gm.min() <= 0 else f"list up to {heel.max():.1f}°"
    missing = "the loading begins outside the hydrostatic table" if np.isnan(during.gm).any() else ""
    yield Result(
        f"{worst_list}, GM down to {gm.min():.2f} m", f"{round(most_list, 1):g}°, {least_gm:g} m", found, missing
    )


RULE = Rule(
    "while_loading",
    "While loading",
    needs.stability,
    _check,
    {
        "loading_list": "Before the first box or after any, with the tanks as for sailing, the list is over 3° or the "
        "ship's own figure",
        "loading_gm": "At any such time, GM is under 0.15 m",
    },
    optional=True,
)
