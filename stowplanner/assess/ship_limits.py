"""The rules of the ship as a whole."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stowplanner.assess.violation import Violation, amount
from stowplanner.model.project import Project
from stowplanner.model.room import SLACK
from stowplanner.model.settings import Rules
from stowplanner.model.values import Floats
from stowplanner.model.vessel import Limits, MassItem
from stowplanner.naval.condition import Condition
from stowplanner.naval.strength import strength


def limits_in_force(project: Project) -> Limits:
    """The ship's limits under the project's rules. The benchmark has none for GM, list or trim."""
    limits = project.vessel.limits
    if project.settings.rules == Rules.BENCHMARK:
        return Limits(min_gm=None, max_list_deg=None, max_tcg=limits.max_tcg)
    return limits


def trim_words(trim: float) -> str:
    return "even keel" if abs(trim) < 0.005 else f"{abs(trim):.2f} m by the {'head' if trim > 0 else 'stern'}"


def list_words(list_deg: float) -> str:
    return "upright" if abs(list_deg) < 0.005 else f"{abs(list_deg):.2f}° to {'starboard' if list_deg > 0 else 'port'}"


def station_masses(project: Project) -> Floats:
    """Boxes and deadweight, each at its nearest strength station."""
    stations = np.array([station.lcg for station in project.vessel.stations])
    layout, stowage = project.layout, project.stowage
    masses = np.bincount(layout.station, stowage.part_mass.sum(axis=1), len(stations)).astype(np.float64)
    astray = zip(stowage.lcg[stowage.astray], project.cargo.mass[stowage.astray], strict=True)
    for lcg, mass in (*astray, *((item.lcg, item.mass) for item in project.deadweight)):
        masses[np.abs(stations - lcg).argmin()] += mass
    return masses


def ship_violations(project: Project, weight: MassItem | None, condition: Condition | None) -> list[Violation]:
    if condition is not None:
        found = [*_stability(limits_in_force(project), condition), *_centre(project, condition)]
        found += _strength(project, condition)
    elif weight is not None and (table := project.vessel.hydrostatics):
        lowest, highest = table[0].displacement, table[-1].displacement
        message = (
            f"Displacement {weight.mass:,.0f} t is outside the hydrostatic table ({lowest:,.0f} to {highest:,.0f} t), "
            "so GM, list and trim are unknown"
        )
        found = [Violation("displacement", message, max(lowest - weight.mass, weight.mass - highest), "t")]
    else:
        return []
    untouched = np.array_equal(project.plan.position, project.arrival)
    return [replace(violation, on_arrival=untouched, guessed=project.vessel.stability_estimated) for violation in found]


def _outside(value: float, lowest: float | None, highest: float | None) -> float:
    """How far above (positive) or below (negative) its band a value is; zero within it."""
    if lowest is not None and value < lowest - SLACK:
        return value - lowest
    if highest is not None and value > highest + SLACK:
        return value - highest
    return 0.0


def _stability(limits: Limits, condition: Condition) -> Iterator[Violation]:
    gm = condition.gm
    if (off := _outside(gm, limits.min_gm, limits.max_gm)) < 0:
        unstable = "The ship is unstable: " if gm <= 0 else ""
        message = f"{unstable}GM {gm:.2f} m is {amount(-off, 2)} m under the required {limits.min_gm:g} m"
        yield Violation("gm_low", message, -off, "m")
    elif off > 0:
        message = f"GM {gm:.2f} m is {amount(off, 2)} m over the {limits.max_gm:g} m limit: the ship will roll hard"
        yield Violation("gm_high", message, off, "m")
    if condition.list_deg is not None and (off := _outside(abs(condition.list_deg), None, limits.max_list_deg)):
        message = f"List {list_words(condition.list_deg)} is {amount(off, 2)}° over the {limits.max_list_deg:g}° limit"
        yield Violation("list", message, off, "°")
    if off := _outside(condition.trim, limits.min_trim, limits.max_trim):
        limit = trim_words(condition.trim - off)
        message = f"Trim {trim_words(condition.trim)} is {amount(abs(off), 2)} m past the limit, {limit}"
        yield Violation("trim", message, abs(off), "m")


def _centre(project: Project, condition: Condition) -> Iterator[Violation]:
    weight, table, max_tcg = condition.weight, condition.hydrostatics, project.vessel.limits.max_tcg
    if off := _outside(weight.lcg, table.min_lcg, table.max_lcg):
        message = f"The centre of gravity is {amount(abs(off), 2)} m {'forward' if off > 0 else 'aft'} of its window"
        yield Violation("lcg_window", message, abs(off), "m")
    if off := _outside(abs(weight.tcg), None, max_tcg):
        side = "starboard" if weight.tcg > 0 else "port"
        message = f"The centre of gravity is {amount(off, 2)} m further to {side} than the {max_tcg:g} m allowed"
        yield Violation("tcg", message, off, "m")


def _strength(project: Project, condition: Condition) -> Iterator[Violation]:
    vessel, layout = project.vessel, project.layout
    if not vessel.stations or (loads := strength(vessel, condition.weight.mass, station_masses(project))) is None:
        return
    for station, shear, bending in zip(vessel.stations, loads.shear, loads.bending, strict=True):
        for rule, title, load, limit, unit in (
            ("shear", "shear force", shear, station.max_shear if shear > 0 else -station.min_shear, "t"),
            ("bending", "bending moment", bending, station.max_bending, "t·m"),
        ):
            if (over := abs(float(load)) - limit) > SLACK * limit and layout.count:
                stack = int(np.abs(layout.lcg[:, -1] - station.lcg).argmin())
                message = (
                    f"Near bay {vessel.stacks[stack].bay:02}: {title} is "
                    f"{amount(over, 0)} {unit} over its {limit:,.0f} {unit} limit"
                )
                yield Violation(rule, message, over, unit, (int(layout.position[stack].max()),))
