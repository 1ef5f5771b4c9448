"""The ballast that an example ship arrives with."""

from collections.abc import Sequence

import numpy as np

from stowplanner.model.vessel import MassItem, Vessel
from stowplanner.naval.condition import afloat, total

_SAILING_TRIM = -0.4
_ARRIVAL_TRIMS = (-1.9, -0.1)
# The tanks reach this far from amidships, and this high, as shares of length and depth.
_REACH, _HEIGHT = 0.33, 0.14


def ballast_for(vessel: Vessel, arriving: MassItem, sailing: MassItem, gm: float) -> Sequence[MassItem]:
    """Heeling water that sets the ship upright on arrival, and the least ballast for `gm` and a good trim."""
    side = -np.sign(arriving.tcg) * (vessel.breadth / 2 - 1.2)
    heeling_mass = abs(arriving.mass * arriving.tcg / side) if side else 0.0
    heeling = MassItem("Heeling tanks", round(float(heeling_mass), 1), 0.0, round(float(side), 2), vessel.depth / 2)
    ballast = MassItem("Ballast", 0.0, 0.0, 0.0, round(_HEIGHT * vessel.depth, 2))
    for mass in (sailing.mass * np.linspace(0.01, 0.4, 118)).round(-1).tolist():
        amidships = MassItem(ballast.name, mass, 0.0, 0.0, ballast.vcg)
        light, condition = (afloat(vessel, total("", [ship, heeling, amidships])) for ship in (arriving, sailing))
        if light is None or condition is None:
            break
        least, most = ((trim - light.trim) * 100 * light.hydrostatics.mct for trim in _ARRIVAL_TRIMS)
        lcg = min(max((_SAILING_TRIM - condition.trim) * 100 * condition.hydrostatics.mct, least), most) / mass
        reach = _REACH * vessel.length
        ballast = MassItem(ballast.name, mass, round(min(max(lcg, -reach), reach), 1), 0.0, ballast.vcg)
        if condition.gm >= gm and abs(lcg) <= reach:
            break
    return ballast, heeling
