"""Keeping a plan's loading order workable: bottom up, and a hold before the deck above it."""

from collections.abc import Mapping

import numpy as np

from stowplanner.model.layout import AFT
from stowplanner.model.plan import Plan
from stowplanner.model.position import ASHORE
from stowplanner.model.project import Project
from stowplanner.model.stowage import Stowage, worked_boxes
from stowplanner.model.values import Floats, Ints


def latest_before(stowage: Stowage, turn: Floats) -> Floats:
    """For each box, the latest `turn` among the boxes that must go in before it; 0 if there are none."""
    layout = stowage.layout
    upward = np.maximum.accumulate(stowage.by_slot(turn, 0), axis=1)
    hold = layout.over_covers(upward[:, -1].max(axis=1), np.maximum, 0)
    latest: Floats = np.maximum(np.maximum(*stowage.beneath(upward, 0)), np.append(hold, 0)[stowage.stack])
    return latest


def replanned(
    project: Project, positions: Ints, *, keep_order: bool = True, reasons: Mapping[int, str] | None = None
) -> Project:
    """The project with its boxes at `positions`, in a workable order.

    With `keep_order` each cell keeps its turn, whichever box now goes there, and new cells are fitted in where the
    standard order has them. Without it the order is the standard one.
    """
    old = project.plan
    positions = positions.astype(np.int32)
    stowage = Stowage(project.layout, project.cargo, positions)
    worked = worked_boxes(stowage, project.arrival_stowage)
    boxes = np.flatnonzero(worked & stowage.stowed)
    slots = stowage.stack[boxes], stowage.level[boxes], (stowage.part[boxes] == AFT).astype(np.int64)
    by_rank = np.argsort(project.layout.rank[slots], kind="stable")
    boxes = boxes[by_rank]
    crane = np.zeros(len(positions), np.int32)
    if keep_order and len(boxes):
        before = project.stowage
        crane[boxes] = before.by_slot(old.crane, 0)[slots][by_rank]
        known = before.by_slot(old.sequence, 0)[slots][by_rank]
        turn = np.zeros(len(positions))
        turn[boxes] = known[np.maximum.accumulate(np.where(known > 0, np.arange(len(boxes)), 0))]
        while ((latest := latest_before(stowage, turn)) > turn)[boxes].any():
            turn[boxes] = np.maximum(turn, latest)[boxes]
        boxes = boxes[np.argsort(turn[boxes], kind="stable")]
    sequence = np.zeros(len(positions), np.int32)
    ordered = np.concatenate([boxes, np.flatnonzero(worked & stowage.astray)])
    sequence[ordered] = np.arange(1, len(ordered) + 1)
    ashore = positions == ASHORE
    reasons = {box: why for box, why in (old.reasons if reasons is None else reasons).items() if ashore[box]}
    result = project.with_plan(Plan(positions, sequence, crane, old.locked & ~ashore, reasons, old.tanks))
    result.__dict__.update(stowage=stowage, worked=worked)
    return result
