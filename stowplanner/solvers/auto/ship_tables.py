"""The ship's hydrostatics and limits as the kernels' arrays, for the water that it is in."""

from collections.abc import Sequence

import numpy as np

from stowplanner.assess.rules.table import in_force, limits_in_force
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import SEA_WATER, HydroRow
from stowplanner.naval.condition import trimmed_rows
from stowplanner.naval.strength import strength_limits
from stowplanner.solvers.auto.kernels import tables
from stowplanner.solvers.auto.safety_margins import NO_LEAST_GM, SafetyMargins, gm_for_criteria
from stowplanner.solvers.jit.compiler import Records, records


def _hydro_records(project: Project, rows: Sequence[HydroRow]) -> Records:
    names = ("displacement", "km", "lcb", "lcf", "mct", "draught", "trim")
    windows = [limits_in_force(project, row.draught, row).lcg for row in rows]
    table = records(
        tables.HYDRO,
        len(rows),
        kb=[np.inf if row.kb is None else row.kb for row in rows],
        min_lcg=[window.least for window in windows],
        max_lcg=[window.most for window in windows],
        **{name: [getattr(row, name) for row in rows] for name in names},
    )
    for name in ("displacement", "mct"):
        table[name] *= project.settings.density / SEA_WATER
    table["table_end"] = np.searchsorted(table["trim"], table["trim"], side="right")
    return table


def hydro_table(project: Project, margins: SafetyMargins) -> Records:
    table = _hydro_records(project, project.vessel.hydrostatics)
    table["criteria_gm"] = gm_for_criteria(project, margins)
    return table


def trimmed_tables(project: Project) -> Records:
    vessel = project.vessel
    rows = (*vessel.hydrostatics, *trimmed_rows(vessel)) if vessel.trimmed_hydrostatics else ()
    return _hydro_records(project, sorted(rows, key=lambda row: row.trim))


def required_gm_curve(project: Project, margins: SafetyMargins) -> Records:
    """Exact at each knot and each row of the table. Where the curve crosses the fixed limit it asks a little more."""
    vessel, draughts = project.vessel, [0.0]
    if knots := vessel.limits.required_gm:
        draughts = sorted({draught for draught, _ in knots} | {row.draught for row in vessel.hydrostatics})
    least = [max(limits_in_force(project, draught).gm.least, NO_LEAST_GM) + margins.metres for draught in draughts]
    return records(tables.REQUIRED_GM, len(draughts), draught=draughts, gm=least)


def station_table(project: Project) -> Records:
    """Empty if strength is not checked."""
    stations = project.vessel.stations
    if not (stations and in_force(project, "strength")):
        return records(tables.STATION, 0)
    low, high, bending = strength_limits(project.vessel)
    arms = [stations[0].lcg - station.lcg for station in stations]
    return records(tables.STATION, len(stations), arm=arms, min_shear=low, max_shear=high, max_bending=bending)
