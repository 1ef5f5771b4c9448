"""Still-water shear force and bending moment, for ships that give their buoyancy station by station."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.values import Floats
from stowplanner.model.vessel import Vessel
from stowplanner.naval.condition import bracket


class Strength(NamedTuple):
    """Tonnes and tonne-metres at each station, from the bow."""

    shear: Floats
    bending: Floats


def strength(vessel: Vessel, displacement: float, carried: Floats) -> Strength | None:
    """`carried` is the mass at each station besides the ship's own."""
    if not vessel.stations or (found := bracket(vessel.hydrostatics, displacement)) is None:
        return None
    row, share = found
    buoyancy = np.array([(1 - share) * at.buoyancy[row] + share * at.buoyancy[row + 1] for at in vessel.stations])
    arm = np.array([vessel.stations[0].lcg - station.lcg for station in vessel.stations])
    shear = np.cumsum(carried + [station.mass for station in vessel.stations] - buoyancy)
    bending = np.append(0.0, np.cumsum(shear[:-1] * np.diff(arm)))
    # The buoyancy is for an even keel, so the moment left over at the stern is taken out in proportion.
    return Strength(shear, bending - bending[-1] * arm / arm[-1])
