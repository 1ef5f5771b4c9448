"""Still-water shear force and bending moment, for ships that give their buoyancy station by station."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stowplanner.model.ship.vessel import MassItem, Vessel
from stowplanner.model.values import Floats
from stowplanner.naval.condition import bracket


class Strength(NamedTuple):
    """Tonnes and tonne-metres at each station, from the bow. Hogging is positive."""

    shear: Floats
    bending: Floats


def strength_limits(vessel: Vessel) -> tuple[Floats, Floats, Floats]:
    """The least and the greatest shear force, and the greatest bending moment, at each station."""
    low, high, bending = np.array([(at.min_shear, at.max_shear, at.max_bending) for at in vessel.stations]).T
    return low, high, bending


def spread(vessel: Vessel, items: Iterable[MassItem]) -> Floats:
    """Mass at each station. An item is shared evenly by the stations along its length, or goes to the nearest."""
    stations = np.array([station.lcg for station in vessel.stations])
    masses = np.zeros(len(stations))
    for item in items if len(stations) else ():
        along = np.flatnonzero(np.abs(stations - item.lcg) <= item.length / 2)
        masses[along if len(along) else np.abs(stations - item.lcg).argmin()] += item.mass / max(len(along), 1)
    return masses


def strength(vessel: Vessel, in_sea_water: float, carried: Floats, *, trimmed: bool = True) -> Strength | None:
    """`carried` is the mass at each station besides the ship's own.

    The tables give buoyancy on an even keel. The ship sinks and trims until it balances, each station gaining in
    proportion to its waterplane. Without `trimmed`, the moment left over is instead taken out in proportion to the
    distance from the bow, as the benchmark does.
    """
    if not vessel.stations or (found := bracket(vessel.hydrostatics, in_sea_water)) is None:
        return None
    row, share = found
    lower, upper = (np.array([station.buoyancy[at] for station in vessel.stations]) for at in (row, row + 1))
    arm = np.array([vessel.stations[0].lcg - station.lcg for station in vessel.stations])
    masses, buoyancy = carried + [station.mass for station in vessel.stations], lower + share * (upper - lower)
    net = masses - buoyancy
    if trimmed:
        net = masses - buoyancy * masses.sum() / buoyancy.sum()
        waterplane = np.maximum(upper - lower, 1e-9)
        lever = arm - (waterplane * arm).sum() / waterplane.sum()
        net -= waterplane * lever * (net * arm).sum() / (waterplane * lever**2).sum()
    shear = np.cumsum(net)
    bending = np.append(0.0, np.cumsum(shear[:-1] * np.diff(arm)))
    return Strength(shear, bending - bending[-1] * arm / arm[-1])
