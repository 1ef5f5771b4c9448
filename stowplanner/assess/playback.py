"""The loading lift by lift, and the ship and yard part-way through it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.figures.rehandles import OPEN_GROUND, Rehandles, lying_on
from stowplanner.model.loading_order import order_of
from stowplanner.model.project import Project
from stowplanner.model.settings import Blockers
from stowplanner.model.ship.position import ASHORE, position_text
from stowplanner.model.yard.yard import VACANT, other_id


class Lift(NamedTuple):
    """`lifted` is `box` itself going into the ship, or a blocker going to the yard stack `to`; None if put back."""

    box: int
    lifted: int
    to: int | None = None


def lifts_of(plan: Assessment) -> list[Lift]:
    project, yard, lifts = plan.project, plan.project.yard, []
    stacks = yard.listed()
    for box in order_of(project).tolist():
        if plan.digging and box in yard.spots:
            source = yard.spots[box][0]
            bay = yard.bay_stacks(yard.bay_of[source])
            blockers = lying_on(stacks[bay.start : bay.stop], box)
            if project.settings.blockers == Blockers.PUT_BACK:
                lifts += [Lift(box, blocker) for blocker in blockers]
                stacks[source] += reversed(blockers)
            else:
                for blocker, row in zip(blockers, plan.digging.set_down.get(box, ()), strict=True):
                    lifts.append(Lift(box, blocker, OPEN_GROUND if row == OPEN_GROUND else bay[row]))
                    if row != OPEN_GROUND:
                        stacks[bay[row]].append(blocker)
        lifts.append(Lift(box, box))
    return lifts


def lift_words(project: Project, lift: Lift) -> str:
    cargo, yard = project.cargo, project.yard
    if lift.lifted == lift.box:
        crane = f" by crane {project.plan.crane[lift.box]}" if project.plan.crane[lift.box] else ""
        return f"{cargo.name(lift.box)} to {position_text(project.plan.position[lift.box])}{crane}"
    name = (
        cargo.name(lift.lifted)
        if lift.lifted >= 0
        else yard.others[other_id(lift.lifted)].number or "another ship's box"
    )
    if lift.to is None:
        return f"{name} off and back"
    return f"{name} to " + ("open ground" if lift.to == OPEN_GROUND else f"row {yard.place(lift.to, 0).row:02}")


def part_way(plan: Assessment, lifts: list[Lift], done: int) -> Assessment:
    """After the first `done` lifts. Its rehandles are those made so far."""
    project, yard, stacks = plan.project, plan.project.yard, plan.project.yard.listed()
    where = {occupant: stack for occupant, (stack, _) in yard.spots.items()}
    waits, held = project.plan.sequence > 0, list[int]()
    for box, lifted, to in lifts[:done]:
        if (source := where.get(lifted, OPEN_GROUND)) != OPEN_GROUND:
            stacks[source].remove(lifted)
        if lifted == box:
            waits[box] = False
            while held:
                stacks[source].append(held.pop())
        elif to is None:
            held.append(lifted)
        else:
            where[lifted] = to
            if to != OPEN_GROUND:
                stacks[to].append(lifted)
    grid = np.array([stack + [VACANT] * (yard.grid.shape[1] - len(stack)) for stack in stacks], np.int32)
    old = project.plan
    so_far = replace(old, position=np.where(waits, ASHORE, old.position), sequence=old.sequence * ~waits, set_down={})
    found = evaluate(project.changed(plan=so_far, yard=replace(yard, grid=grid.reshape(yard.grid.shape))))
    on_top = np.zeros(len(project.cargo), np.int64)
    for lift in lifts[done : done + yard.grid.shape[1]]:
        on_top[lift.box] += lift.box == lifts[done].box != lift.lifted
    made = sum(lift.lifted != lift.box for lift in lifts[:done])
    return replace(found, digging=plan.digging and Rehandles(made, on_top, {}))
