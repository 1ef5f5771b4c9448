"""What a run is free to change."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from stowplanner.model.edits.box_edits import Refused, lift_out
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.ship.position import ASHORE
from stowplanner.model.values import Bools
from stowplanner.solvers.common.method import Scope


class Movable(NamedTuple):
    """The boxes that a run may place, and the stacks it may use."""

    boxes: Bools
    stacks: Bools


def movable_in(project: Project, scope: Scope, lifted: Bools | None = None) -> tuple[Project, Movable]:
    """The boxes and stacks in scope. What is locked stays, and what came with the ship unless it is `lifted`.

    So does all beneath a box that stays.
    """
    layout = project.layout
    stacks = scope.stacks(project.vessel)
    stowage = project.stowage
    settled = project.came & (project.plan.position == project.arrival) & ~project.worked
    settled &= True if lifted is None else ~lifted
    boxes = (
        ~project.inbound
        & ~project.cargo.nominal
        & ~settled
        & (~stowage.aboard | np.append(stacks, scope.bays is None)[stowage.stack])
    )
    boxes &= ~stowage.with_those_beneath(project.plan.locked | np.isin(np.arange(len(boxes)), list(scope.held)))
    boxes[list(scope.stay_ashore)] = False
    if scope.boxes is not None:
        boxes &= np.isin(np.arange(len(boxes)), list(scope.boxes))
        # A chosen box under others can only move if those are lowered.
        buried = boxes & stowage.with_those_beneath(~boxes & stowage.stowed)
        for stack in np.unique(stowage.stack[buried]):
            with suppress(Refused):
                project = lift_out(project, np.flatnonzero(boxes & (stowage.stack == stack)).tolist())
    # A box in no cell of the ship, or in another's, is planned afresh if it may be; else its stack is left alone.
    stowage = project.stowage
    misplaced = (
        stowage.astray | stowage.doubled | (stowage.stowed & ((project.cargo.length > 20) != (stowage.part == WHOLE)))
    )
    if (misplaced & boxes).any():
        project = replanned(project, np.where(misplaced & boxes, ASHORE, project.plan.position))
        stowage = project.stowage
    stacks &= np.bincount(stowage.stack[stowage.doubled], minlength=layout.count) == 0
    boxes &= ~stowage.with_those_beneath(~boxes & stowage.stowed) & np.append(stacks, True)[stowage.stack]
    return project, Movable(boxes, stacks)
