"""Why a box was not loaded."""

from dataclasses import replace

import numpy as np

from stowplanner.assess.barred_places import barred_by_hazards, restrictions
from stowplanner.assess.dangerous_goods.bans import classes_of_boxes
from stowplanner.assess.dangerous_goods.stowage_category import bars
from stowplanner.assess.evaluation import evaluate
from stowplanner.assess.rules.violation import Violation
from stowplanner.model.free_cells import FreeCells
from stowplanner.model.loading_order import replanned
from stowplanner.model.moves.reach import out_of_reach
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.stowage.places import Place
from stowplanner.model.values import Bools, Ints

# Trying a box in a cell takes a whole evaluation, so only this many kinds of box are tried.
_MOST_TRIALS = 8

_RULE_WORDS = {
    "gm_low": "GM would fall below its limit",
    "gm_high": "GM would pass its upper limit",
    "list": "the list would pass its limit",
    "trim": "the trim would pass its limit",
    "lcg_window": "the centre of gravity would leave its window",
    "tcg": "the centre of gravity would be too far off the centre line",
    "shear": "the shear force would pass its limit",
    "bending": "the bending moment would pass its limit",
    "displacement": "the ship would be deeper than its tables allow",
    "intact_stability": "the GZ curve would fail the IMO criteria",
    "weather": "the ship would fail the weather criterion",
    "torsion": "the torsion would pass its limit",
    "lashing": "the lashing forces would pass their limit",
    "draught": "the ship would be deeper than its limit",
    "line_of_sight": "it would block the view from the bridge",
    "segregation": "it would be too near other dangerous goods",
    "loading_list": "the list while loading would pass its limit",
    "loading_gm": "GM while loading would fall below its limit",
    "lone_twenty": "it has no other 20 ft box to share a cell with",
    "heavy_on_light": "it is heavier than the boxes it could rest on",
}
_NOT_FOUND = "no cell was found that keeps the ship within its limits in the time given"


def with_reasons(project: Project, boxes: Bools, stacks: Bools) -> Project:
    """Record in the plan why each of `boxes` that is ashore found no place in `stacks`."""
    cargo, room = project.cargo, FreeCells(project, restrictions(project))
    reasons = {box: why for box, why in project.plan.reasons.items() if not boxes[box]}
    known: dict[tuple[object, ...], str] = {}
    trials: dict[tuple[int, bool], str] = {}
    for box in np.flatnonzero(boxes & project.unplaced).tolist():
        kind = (
            cargo.feet[box],
            cargo.live_reefer[box],
            cargo.height[box],
            round(cargo.mass[box], 1),
            cargo[box].dangerous,
            cargo[box].overhang,
            cargo[box].handling,
            restrictions(project).calls[box],
        )
        if kind not in known:
            landings = room.landings(box)
            free = stacks[landings.stack]
            usable = np.flatnonzero(free & landings.within_limits)
            if not free.any():
                known[kind] = f"no free cell takes a {cargo.feet[box]} ft box{_cells_remark(project)}"
            elif not (free & landings.permitted).any():
                known[kind] = _why_barred(project, box, landings.stack[free])
            elif not (free & landings.permitted & landings.plugged).any():
                known[kind] = "no free cell has a reefer plug"
                if (free & landings.plugged).any():
                    known[kind] = _why_barred(project, box, landings.stack[free & landings.plugged], " with a plug")
            elif not (free & landings.permitted & landings.plugged & landings.clear).any():
                known[kind] = (
                    "no free cell has room for its overhang"
                    if cargo.out_of_gauge[box]
                    else "out-of-gauge cargo leaves no free cell clear"
                )
            elif not (free & landings.permitted & landings.plugged & landings.clear & landings.apart).any():
                kept_from = "other dangerous goods or a running reefer" if cargo.dangerous[box] else "flammable goods"
                known[kind] = f"every free cell is too near {kept_from}"
            elif not len(usable):
                known[kind] = "every free cell would take its stack over its weight or height limit"
            else:
                if kind[:2] not in trials and len(trials) < _MOST_TRIALS:
                    lowest = usable[project.layout.floor[landings.stack[usable]].argmin()]
                    cell = project.layout.position[tuple(part[lowest] for part in landings[:3])]
                    trials[kind[:2]] = _what_breaks(project, box, int(cell))
                known[kind] = trials.get(kind[:2], _NOT_FOUND)
        reasons[box] = known[kind]
    return project.with_plan(replace(project.plan, reasons=reasons))


def _cells_remark(project: Project) -> str:
    remarks = ["some are blocked"] if project.blocked_slots.any() else []
    if out_of_reach(project).any():
        remarks.append("some are out of the cranes' reach")
    if Estimate.CELLS in project.vessel.estimated:
        remarks.append("the ship may have more cells than were estimated")
    return "".join(f"; {remark}" for remark in remarks)


def _why_barred(project: Project, box: int, stacks: Ints, trait: str = "") -> str:
    """None of the free cells, which are in `stacks`, is permitted to the box."""
    restricted, hazards = restrictions(project), barred_by_hazards(project.cargo)[box]
    if restricted.allows(box, stacks).any():
        return f"every free cell{trait} that it may go to is on a box that takes nothing on top (NOV)"
    if restricted.suits(box, stacks).any():
        port = project.cargo[box].discharge_port
        return f"every free cell{trait} that would take it is closed to {port} by a kept bay or an order for its block"
    if (classes_of_boxes(project.cargo)[box] & restricted.places[stacks]).any():
        return f"the ship bars its dangerous goods from the free cells{trait} that would take it"
    met_with = hazards & np.bitwise_or.reduce(restricted.places[stacks])
    if barring := [bar for bar in bars(project.cargo[box]) if bar.place & met_with]:
        asks = " and ".join(dict.fromkeys(bar.asks for bar in barring))
        return f"{barring[0].goods.words} {asks}, and no free cell{trait} allows that"
    side = "on deck (OND)" if restricted.barred[box] & Place.HOLD else "under deck (UND)"
    return f"it is ordered {side}, and no cell{trait} is free there"


def _what_breaks(project: Project, box: int, cell: int) -> str:
    def size(violations: tuple[Violation, ...], rule: str) -> float:
        return sum(violation.size for violation in violations if violation.rule == rule)

    positions = project.plan.position.copy()
    positions[box] = cell
    before, after = evaluate(project).violations, evaluate(replanned(project, positions)).violations
    worse = [words for rule, words in _RULE_WORDS.items() if size(after, rule) > size(before, rule)]
    return f"in the lowest free cell {worse[0]}" if worse else _NOT_FOUND
