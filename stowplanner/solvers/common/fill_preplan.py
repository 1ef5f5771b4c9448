"""Giving the cells of a pre-plan to boxes of their class."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from stowplanner.assess.evaluation import Assessment
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE
from stowplanner.solvers.common.method import Scope


def fill_preplan(project: Project, scope: Scope) -> tuple[Project, frozenset[int]]:
    """Match waiting boxes to classes by size, build, port and load, the heaviest box to the heaviest and lowest cell.

    Returns the project and the boxes that were placed. A class for which no box waits keeps its cell.
    """
    cargo, stowage = project.cargo, project.stowage
    classes = np.flatnonzero(cargo.nominal & stowage.stowed & ~project.plan.locked).tolist()
    if not classes:
        return project, frozenset()

    def kind(box: int) -> tuple[object, ...]:
        return cargo[box].length, cargo[box].high_cube, cargo[box].build, cargo[box].empty, project.calls_away[box]

    waiting = defaultdict(list)
    for box in sorted(np.flatnonzero(project.unplaced).tolist(), key=cargo.mass.__getitem__):
        if (scope.boxes is None or box in scope.boxes) and box not in scope.stay_ashore:
            waiting[kind(box)].append(box)
    positions, placed = project.plan.position.copy(), set()
    for nominal in sorted(classes, key=lambda box: (-cargo.mass[box], stowage.vcg[box])):
        in_scope = scope.bays is None or project.vessel.stacks[stowage.stack[nominal]].bay in scope.bays
        if in_scope and (boxes := waiting[kind(nominal)]):
            placed.add(box := boxes.pop())
            positions[box], positions[nominal] = positions[nominal], ASHORE
    return replanned(project, positions), frozenset(placed)


def without_faulty_stacks(scope: Scope, plan: Assessment) -> Scope:
    """The scope, no longer holding the boxes of any stack in which the plan breaks a rule."""
    stack_of = plan.project.stowage.stack
    cells = np.array([cell for violation in plan.violations for cell in violation.cells], np.int64)
    faulty = {int(stack_of[box]) for violation in plan.violations for box in violation.boxes}
    faulty.update(plan.project.layout.locate(cells)[0].tolist())
    return replace(scope, held=frozenset(box for box in scope.held if stack_of[box] not in faulty))


def with_spare_reasons(project: Project) -> Project:
    """For a method that only fills cells which it is given."""
    reasons = dict.fromkeys(np.flatnonzero(project.unplaced).tolist(), "no cell of the pre-plan is left for its class")
    return project.with_plan(replace(project.plan, reasons=reasons | dict(project.plan.reasons)))
