"""The severe wind and rolling criterion of the 2008 IS Code, Part A 2.3."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from stowplanner.model.ship.vessel import SEA_WATER, Vessel
from stowplanner.naval.condition import Condition
from stowplanner.naval.gz_curve import Righting, deck_edge_angle
from stowplanner.naval.lashing import GRAVITY

_PRESSURE, _GUST, _MOST_HEEL, _LAST_HEEL = 504.0, 1.5, 16.0, 50.0
_X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5),
    (1, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8),
)
_X2 = (0.45, 0.5, 0.55, 0.6, 0.65, 0.7), (0.75, 0.82, 0.89, 0.95, 0.97, 1)
_K = (0, 1, 1.5, 2, 2.5, 3, 3.5, 4), (1, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7)
_S = (6, 7, 8, 12, 14, 16, 18, 20), (0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)
_FAR = 1e4


class Windage(NamedTuple):
    """The side area above the water in m², and the height of its centre above half the draught."""

    area: float
    lever: float


class OutsideTables(NamedTuple):
    """A figure of the ship that is unlike those of the ships from which the tables for the roll were made."""

    words: str
    made_for: str


class Weather(NamedTuple):
    """Levers in metres, heels in degrees and areas in m·rad.

    `heel` is infinite if GZ never reaches the wind's lever.
    """

    windage: Windage
    steady_lever: float
    period: float
    roll: float
    heel: float
    most_heel: float
    last_heel: float
    area_a: float
    area_b: float
    outside_tables: tuple[OutsideTables, ...]

    @property
    def gust_lever(self) -> float:
        return _GUST * self.steady_lever

    @property
    def met(self) -> bool:
        return self.heel <= self.most_heel and self.area_b >= self.area_a


def bare_profile(vessel: Vessel) -> shapely.Geometry:
    """Hull and deckhouses from the side, in (x, z)."""
    ends = [section.x for section in vessel.hull] or [-vessel.length / 2, vessel.length / 2]
    houses = [shapely.box(house.aft, 0, house.fore, house.top) for house in vessel.deckhouses]
    return shapely.union_all([shapely.box(min(ends), 0, max(ends), vessel.depth), *houses])


def windage(profile: shapely.Geometry, draught: float) -> Windage:
    dry = shapely.clip_by_rect(profile, -_FAR, draught, _FAR, _FAR)
    return Windage(dry.area, dry.centroid.y - draught / 2) if dry.area else Windage(0.0, 0.0)


def outside_tables(breadth: float, draught: float, kg: float, period: float) -> tuple[OutsideTables, ...]:
    """By the ranges of Part A 2.3.5."""
    width, height = breadth / draught, kg / draught - 1
    ranges = (
        (width < 3.5, f"B/d {width:.2f}", "under 3.5"),
        (-0.3 <= height <= 0.5, f"KG/d − 1 = {height:.2f}", "−0.3 to 0.5"),
        (period < 20, f"roll period {period:.1f} s", "under 20 s"),
    )
    return tuple(OutsideTables(words, made_for) for within, words, made_for in ranges if not within)


def weather(vessel: Vessel, condition: Condition, curve: Righting, side: Windage) -> Weather:
    """The wind blows towards the side of the list. Bilge keels count only if their area is given."""
    length, breadth, draught = vessel.length, vessel.breadth, condition.draught
    steady = _PRESSURE * side.area * side.lever / (1000 * GRAVITY * condition.weight.mass)
    period = 2 * (0.373 + 0.023 * breadth / draught - 0.043 * length / 100) * breadth / math.sqrt(max(curve.gm, 1e-3))
    block = condition.in_sea_water / SEA_WATER / (length * breadth * draught)
    keels = 100 * (vessel.bilge_keel_area or 0) / (length * breadth)
    kg = condition.hydrostatics.km - curve.gm
    r, outside = 0.73 + 0.6 * (kg - draught) / draught, outside_tables(breadth, draught, kg, period)
    factors = 109 * np.interp(keels, *_K) * np.interp(breadth / draught, *_X1) * np.interp(block, *_X2)
    roll = float(factors * math.sqrt(max(r, 0) * np.interp(period, *_S)))
    most_heel = min(_MOST_HEEL, 0.8 * deck_edge_angle(vessel, draught))
    heel, balanced = _first_reaching(curve, steady), _first_reaching(curve, _GUST * steady)
    last = curve.dry_up_to(min(_LAST_HEEL, float(curve.heels[-1])))
    if balanced >= last:
        return Weather(side, steady, period, roll, heel, most_heel, last, math.inf, 0.0, outside)
    last = min(last, curve.heels[(curve.heels > balanced) & (curve.gz < _GUST * steady)].min(initial=last))
    a, b = (_area_above(curve, _GUST * steady, *ends) for ends in ((heel - roll, balanced), (balanced, last)))
    return Weather(side, steady, period, roll, heel, most_heel, float(last), -a, b, outside)


def _first_reaching(curve: Righting, lever: float) -> float:
    if not (at := int((curve.gz > lever).argmax())):
        return math.inf
    return float(np.interp(lever, curve.gz[at - 1 : at + 1], curve.heels[at - 1 : at + 1]))


def _area_above(curve: Righting, lever: float, start: float, end: float) -> float:
    heels = np.linspace(start, end, 121)
    return float(np.trapezoid(curve.at(heels) - lever, np.radians(heels)))
