"""How a ship floats, from its hydrostatic table."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from msgspec.structs import astuple

from stowplanner.model.vessel import HydroRow, MassItem, Vessel

SEA_WATER = 1.025


@dataclass(frozen=True)
class Condition:
    """Metres and degrees. List is positive to starboard, and None when the ship is unstable; trim is fore minus aft."""

    weight: MassItem
    hydrostatics: HydroRow
    gm: float
    list_deg: float | None
    trim: float
    draught_fore: float
    draught_aft: float


def total(name: str, items: Iterable[MassItem]) -> MassItem:
    items = list(items)
    mass = sum(item.mass for item in items)
    if mass == 0:
        return MassItem(name, 0.0, 0.0, 0.0, 0.0)
    lcg, tcg, vcg = (sum(item.mass * getattr(item, axis) for item in items) / mass for axis in ("lcg", "tcg", "vcg"))
    return MassItem(name, mass, lcg, tcg, vcg)


def bracket(table: Sequence[HydroRow], displacement: float) -> tuple[int, float] | None:
    """The row below `displacement` and the share of the way to the next; None outside the table."""
    if not table or not table[0].displacement <= displacement <= table[-1].displacement:
        return None
    row = max(bisect_left(table, displacement, key=lambda entry: entry.displacement) - 1, 0)
    return row, (displacement - table[row].displacement) / (table[row + 1].displacement - table[row].displacement)


def afloat(vessel: Vessel, weight: MassItem) -> Condition | None:
    """The condition at small angles, or None if the table does not reach this displacement."""
    if (found := bracket(vessel.hydrostatics, weight.mass)) is None:
        return None
    row, share = found
    lower, upper = astuple(vessel.hydrostatics[row]), astuple(vessel.hydrostatics[row + 1])
    between = [None if a is None or b is None else a + share * (b - a) for a, b in zip(lower, upper, strict=True)]
    here = HydroRow(*between)  # type: ignore[arg-type]
    gm = here.km - weight.vcg
    trim = weight.mass * (weight.lcg - here.lcb) / (100 * here.mct)
    # The ship trims about the centre of flotation, where the draught is the table's.
    amidships = here.draught - trim * here.lcf / vessel.length
    list_deg = math.degrees(math.atan(weight.tcg / gm)) if gm > 0 else None
    return Condition(weight, here, gm, list_deg, trim, amidships + trim / 2, amidships - trim / 2)
