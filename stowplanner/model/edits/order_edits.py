"""Changes to the work list. Each returns a new project, or raises Refused."""

from collections.abc import Sequence

import numpy as np

from stowplanner.model.edits.box_edits import Refused
from stowplanner.model.loading_order import goes_before, in_order, order_of
from stowplanner.model.project import Project
from stowplanner.model.values import Bools, Ints


def _chosen(project: Project, boxes: Sequence[int]) -> tuple[Ints, Bools]:
    order = order_of(project)
    if not (chosen := np.isin(order, boxes)).any():
        raise Refused("choose some moves of the work list first")
    return order, chosen


def reordered(project: Project, boxes: Sequence[int], turn: int) -> Project:
    """Make these moves one after another from `turn`, which counts from 1."""
    order, chosen = _chosen(project, boxes)
    order = np.insert(order[~chosen], min(max(turn - 1, 0), int((~chosen).sum())), order[chosen])
    result, (first, then) = in_order(project, order, project.plan.crane[order]), goes_before(project)
    now, before = result.plan.sequence, project.plan.sequence
    for at in np.flatnonzero((now[first] > now[then]) & (before[first] < before[then]))[:1]:
        raise Refused(f"{project.cargo.name(first[at])} must go in before {project.cargo.name(then[at])}")
    return result


def given_to_crane(project: Project, boxes: Sequence[int], crane: int) -> Project:
    order, chosen = _chosen(project, boxes)
    cranes = np.where(chosen, crane, np.maximum(project.plan.crane[order], 1))
    return in_order(project, order, cranes, project.plan.set_down)
