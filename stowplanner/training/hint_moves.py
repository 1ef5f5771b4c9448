"""Single moves that may be worth trying on a plan, the most promising first."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowplanner.assess.barred_places import restrictions
from stowplanner.assess.evaluation import Assessment
from stowplanner.model.cargo.container import STANDARD_HEIGHT
from stowplanner.model.edits import box_edits
from stowplanner.model.exercise import Goal, Measure
from stowplanner.model.free_cells import FreeCells
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import AFT, Slot
from stowplanner.model.ship.position import position_words
from stowplanner.model.values import Bools, Floats
from stowplanner.training.goals import ideal

_MOST_BOXES, _MOVES_A_BOX, MOST_MOVES = 120, 40, 300


class Move(NamedTuple):
    words: str
    after: Project
    boxes: tuple[int, ...] = ()
    slot: Slot | None = None


def box_move(project: Project, box: int, slot: Slot) -> Move:
    """Raises Refused."""

    def named(box: int) -> str:
        return f"{project.cargo.name(box)} ({project.cargo.mass[box]:g} t)"

    def cell(of: Project, box: int) -> str:
        return position_words(of.plan.position[box]).lower()

    after = box_edits.move(project, box, slot.stack, slot.level, slot.half)
    if (other := int(project.stowage.grid[slot.stack, slot.level, slot.half])) >= 0:
        words = f"Swap {named(box)} in {cell(project, box)} with {named(other)} in {cell(project, other)}"
    elif project.stowage.aboard[box]:
        words = f"Move {named(box)} from {cell(project, box)} to {cell(after, box)}"
    else:
        words = f"Load {named(box)} in {cell(after, box)}"
    return Move(words, after, (box,), slot)


def culprits(plan: Assessment) -> Bools:
    """The boxes loaded here that have a part in a problem, a restow or a rehandle."""
    project, stowage, layout = plan.project, plan.project.stowage, plan.project.layout
    found = stowage.with_those_beneath(plan.restowed.overstowing) | plan.restowed.boxes
    found[[box for violation in plan.violations for box in violation.boxes]] = True
    lifted_off = np.where(stowage.by_slot(plan.restowed.on_cover, False).any(axis=(1, 2)), 1.0, 0.0)
    found |= np.append(layout.under_covers(lifted_off, np.maximum, 0) > 0, False)[stowage.stack]
    if plan.digging:
        dug = project.yard.grid[project.yard.by_place(plan.digging.on_top).any(axis=1)]
        found[dug[dug >= 0]] = True
    blamed: Bools = found & _movable(project)
    return blamed


def _movable(project: Project) -> Bools:
    return project.worked & project.stowage.stowed & ~project.plan.locked


def _off_course(plan: Assessment, goals: Sequence[Goal], moments: Floats) -> Floats:
    """Roughly how far list, trim and GM would be from their goals, for rows of added moments about x, y and z."""
    off = np.zeros(len(moments))
    if (now := plan.condition) is None:
        return off
    mass, (along, across, upward) = now.weight.mass, moments.T
    for goal in goals:
        if goal.measure == Measure.LIST:
            off += np.degrees(np.abs(now.weight.tcg + across / mass) / max(now.gm, 0.15))
        elif goal.measure in (Measure.TRIM, Measure.GM):
            then = (
                now.gm - upward / mass
                if goal.measure == Measure.GM
                else now.trim + along / (100 * now.hydrostatics.mct)
            )
            if (middle := ideal(goal)) is not None:
                off += 10 * np.abs(then - middle)
            else:
                off += 10 * (-then if goal.most is None else then)
    return off


def box_moves(plan: Assessment, goals: Sequence[Goal]) -> Iterator[Move]:
    """To a free cell or onto another box of the same length. Boxes that came with the ship are left alone."""
    project, stowage, layout, mass = plan.project, plan.project.stowage, plan.project.layout, plan.project.cargo.mass
    restricted = restrictions(project)
    room, movable, guilty = FreeCells(project, restricted), np.flatnonzero(_movable(project)), culprits(plan)
    centres, ranked = np.column_stack([stowage.lcg, stowage.tcg, stowage.vcg]), []
    for box in movable[np.lexsort((-mass[movable], ~guilty[movable]))][:_MOST_BOXES].tolist():
        free = room.landings(box)
        others = movable[(project.cargo.length[movable] == project.cargo.length[box]) & (movable != box)]
        others = others[restricted.allows(box, stowage.stack[others]) & restricted.allows(others, stowage.stack[box])]
        heights = layout.floor[free.stack] + (free.level + 0.5) * STANDARD_HEIGHT
        there = np.column_stack([layout.lcg[free.stack, free.part], layout.tcg[free.stack], heights])
        tonnes = np.concatenate([np.full(len(there), mass[box]), mass[box] - mass[others]])
        off = _off_course(plan, goals, tonnes[:, None] * (np.vstack([there, centres[others]]) - centres[box]))
        off += np.concatenate(
            [~free.within_limits | free.restows, project.calls_away[others] != project.calls_away[box]]
        )
        slots = np.hstack([[free.stack, free.level, free.part == AFT], stowage.slots(others)]).T.tolist()
        permitted = np.flatnonzero(np.append(free.permitted, np.ones(len(others), np.bool_)))
        best = permitted[np.argsort(off[permitted])[:_MOVES_A_BOX]]
        ranked += [(not guilty[box], off[at], box, slots[at]) for at in best.tolist()]
    for *_, box, slot in sorted(ranked)[:MOST_MOVES]:
        with suppress(box_edits.Refused):
            yield box_move(project, box, Slot(*slot))


def tank_moves(project: Project) -> Iterator[Move]:
    for tank in project.vessel.tanks if project.settings.may_ballast else ():
        now = project.plan.tanks.get(tank.name, 0.0)
        steps = (now + step * tank.capacity for step in (-1, -0.2, -0.05, 0.05, 0.2, 1) if tank.ballast)
        for mass in sorted({min(max(round(mass), 0), tank.capacity) for mass in steps} - {now}):
            plan = replace(
                project.plan, tanks={name: t for name, t in {**project.plan.tanks, tank.name: mass}.items() if t}
            )
            yield Move(f"Under Tanks, bring {tank.name} from {now:,.0f} t to {mass:,.0f} t", project.with_plan(plan))
