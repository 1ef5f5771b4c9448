"""How much of the sea ahead the deck cargo hides from the bridge (SOLAS V/22)."""

import numpy as np
from msgspec.structs import replace

from stowplanner.model.ship.vessel import Bridge, Vessel
from stowplanner.model.values import Floats

_MOST_LENGTHS, _MOST_METRES = 2, 500.0


def most_blind(length: float) -> float:
    """The metres of sea that SOLAS allows to be hidden ahead of a ship of this length."""
    return min(_MOST_LENGTHS * length, _MOST_METRES)


def bridge_in_force(vessel: Vessel) -> Bridge | None:
    """The ship's bridge, with her own limit on the view or that of SOLAS, whichever is less."""
    if (bridge := vessel.bridge) is None or not vessel.length:
        return None
    return replace(bridge, max_blind=min(bridge.max_blind, most_blind(vessel.length)))


def blind_distances(bridge: Bridge, draught: float, slope: float, x: Floats, tops: Floats) -> Floats:
    """For obstacles with their upper fore edge at (x, top): metres of hidden sea ahead of the bow.

    `draught` is amidships, and `slope` is the trim over the length.
    """
    eye, above_sea = bridge.eye - draught - slope * bridge.x, tops - draught - slope * x
    with np.errstate(divide="ignore", invalid="ignore"):
        reach = np.where(above_sea < eye, (x - bridge.x) * eye / (eye - above_sea), np.inf)
    return np.where(x > bridge.x, bridge.x + reach - bridge.bow, -np.inf)


def highest_tops(bridge: Bridge, draught: float, slope: float, x: Floats) -> Floats:
    """The height above the keel up to which cargo at x leaves the required view."""
    end = bridge.bow + bridge.max_blind
    sight_line = bridge.eye + (draught + slope * end - bridge.eye) * (x - bridge.x) / (end - bridge.x)
    return np.where(x > bridge.x, sight_line, np.inf)
