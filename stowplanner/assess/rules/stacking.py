"""The rules of a single stack, and of the order in which stacks are filled."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stowplanner.assess.rules.segregation import segregation_violations
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.words import amount
from stowplanner.model.loading_order import latest_before
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules
from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.ship.position import position_words
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.stowage.overhangs import lost_slots
from stowplanner.model.stowage.physical_rules import misfits
from stowplanner.model.stowage.stowage import NO_BOX
from stowplanner.model.values import SLACK, Bools, Floats


def stacking_violations(project: Project) -> Iterator[Violation]:
    yield from _misfits(project)
    yield from _stack_limits(project)
    yield from _plugs(project)
    yield from _loading_order(project)
    yield from _kept_bays(project)
    if project.settings.rules == Rules.BENCHMARK:
        yield from _benchmark_rules(project)
    else:
        yield from _overhangs(project)
        yield from segregation_violations(project)
        yield from _heavy_on_light(project, project.settings.heavy_tolerance, advice=True)


def excess_over_beneath(project: Project) -> Floats:
    """Tonnes by which each box loaded here outweighs what it rests on; two 20 ft boxes count together."""
    stowage, mass = project.stowage, project.cargo.mass
    fore, aft = stowage.beneath(stowage.grid, NO_BOX)
    rests = project.worked & stowage.stowed & (fore != NO_BOX) & (aft != NO_BOX)
    return np.where(rests, mass - mass[fore] - np.where(fore != aft, mass[aft], 0), 0)


def _at_box(project: Project, rule: str, box: int, cause: str, size: float = 1, unit: str = "box") -> Violation:
    cell = int(project.plan.position[box] or project.arrival[box])
    untouched = project.plan.position[box] == project.arrival[box] and not project.worked[box]
    guessed = Estimate.CELLS in project.vessel.estimated and rule in ("no_such_cell", "cell_length", "reefer_plug")
    return Violation(rule, f"{position_words(cell)}: {cause}", size, unit, (cell,), (box,), bool(untouched), guessed)


def _each(boxes: Bools) -> list[int]:
    indices: list[int] = np.flatnonzero(boxes).tolist()
    return indices


def _kept_bays(project: Project) -> Iterator[Violation]:
    if project.settings.bay_ports:
        kept_for = np.append(project.kept_for[project.layout.bay], -1)[project.stowage.stack]
        for box in _each(project.worked & (kept_for >= 0) & (kept_for != project.calls_away)):
            port = project.voyage.label(project.voyage.current + int(kept_for[box]))
            yield _at_box(project, "bay_kept", box, f"the bay is kept for {port}")


def _misfits(project: Project) -> Iterator[Violation]:
    for misfit in misfits(project.stowage):
        for box in _each(misfit.boxes):
            yield _at_box(project, misfit.rule, box, misfit.why(project.stowage, box))


def _stack_limits(project: Project) -> Iterator[Violation]:
    layout, stowage = project.layout, project.stowage
    limits = np.column_stack([layout.max_mass_20, layout.max_mass_40])
    overs = np.column_stack([stowage.load_20, stowage.load_40]) - limits
    worst = np.arange(layout.count), overs.argmax(axis=1)
    for rule, guess, over, limit, unit, decimals in (
        ("stack_weight", Estimate.STACK_WEIGHTS, overs[worst], limits[worst], "t", 1),
        ("stack_height", Estimate.STACK_HEIGHTS, -stowage.height_left(), layout.max_height, "m", 2),
    ):
        for stack in _each(over > SLACK):
            boxes = stowage.in_stack(stack)
            yield Violation(
                rule,
                f"{project.vessel.stacks[stack].name}: "
                f"{amount(over[stack], decimals)} {unit} over its {limit[stack]:g} {unit} limit",
                float(over[stack]),
                unit,
                tuple(project.plan.position[boxes].tolist()),
                tuple(boxes.tolist()),
                on_arrival=not project.worked[boxes].any(),
                guessed=guess in project.vessel.estimated,
            )


def _plugs(project: Project) -> Iterator[Violation]:
    layout, stowage = project.layout, project.stowage
    reefers = np.flatnonzero(stowage.stowed & project.cargo.live_reefer)
    # Within a cell, a reefer that came with the ship keeps its plug.
    cell = stowage.stack[reefers] * layout.levels + stowage.level[reefers]
    order = np.lexsort((project.worked[reefers], cell))
    reefers, cell = reefers[order], cell[order]
    plug_needed = np.arange(len(cell)) - np.searchsorted(cell, cell) + 1
    for box in reefers[plug_needed > layout.plugs.ravel()[cell]].tolist():
        if project.worked[box] or project.settings.rules == Rules.ORDINARY:
            yield _at_box(project, "reefer_plug", box, "a live reefer has no plug")


def _loading_order(project: Project) -> Iterator[Violation]:
    sequence = project.plan.sequence.astype(np.float64)
    too_early = project.worked & project.stowage.stowed & (latest_before(project.stowage, sequence) >= sequence)
    for box in _each(too_early):
        yield _at_box(project, "loading_order", box, "loaded before a box beneath it or in the hold below")


def _overhangs(project: Project) -> Iterator[Violation]:
    stowage = project.stowage
    for culprit, box in dict.fromkeys((culprit, int(stowage.grid[slot])) for culprit, slot in lost_slots(stowage)):
        if box != NO_BOX and not project.cargo[box].breakbulk:
            on_top = stowage.stack[box] == stowage.stack[culprit] and stowage.level[box] > stowage.level[culprit]
            cause = (
                "stands on an over-height box"
                if on_top
                else f"the cell is lost to the overhang of {project.cargo.name(culprit)}"
            )
            found = _at_box(project, "over_height" if on_top else "lost_cell", box, cause)
            cells, on_arrival = (
                (*found.cells, int(project.plan.position[culprit])),
                found.on_arrival and not project.worked[culprit],
            )
            yield replace(found, cells=cells, boxes=(box, culprit), on_arrival=bool(on_arrival))


def _heavy_on_light(project: Project, tolerance: float, *, advice: bool) -> Iterator[Violation]:
    excess = excess_over_beneath(project)
    for box in _each(excess > tolerance + SLACK):
        cell, tonnes = project.plan.position.item(box), excess.item(box)
        message = f"{position_words(cell)}: {amount(tonnes, 1)} t heavier than what it rests on"
        yield Violation("heavy_on_light", message, tonnes, "t", (cell,), (box,), advice=advice)


def _benchmark_rules(project: Project) -> Iterator[Violation]:
    stowage = project.stowage
    yield from _heavy_on_light(project, 0, advice=False)
    paired = stowage.at_ends(stowage.filled[..., ::-1])[0]
    for box in _each(project.worked & stowage.stowed & (stowage.part != WHOLE) & ~paired):
        yield _at_box(project, "lone_twenty", box, "a 20 ft box has no partner in its cell")
    for box in _each(project.came & ~project.inbound & (project.plan.position != project.arrival)):
        yield _at_box(project, "arrival_moved", box, "a box that came with the ship has been moved")
