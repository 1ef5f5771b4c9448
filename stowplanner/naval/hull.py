"""Hull geometry: sections as polygons, and the hydrostatics that follow from them."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from stowplanner.model.ship.vessel import SEA_WATER, CrossCurve, FloodingAngle, HydroRow, Section
from stowplanner.model.values import Floats

_FAR = 1e4
_SLICE = 1e-3
HEELS = (0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 50.0, 60.0)
_WATERLINES = 28


def outline(section: Section) -> shapely.Polygon:
    """Both sides of a section, in (y, z)."""
    return shapely.Polygon([*section.points, *((-y, z) for y, z in reversed(section.points))])


def _outlines(hull: Sequence[Section]) -> tuple[Floats, NDArray[np.object_]]:
    """x and the outline of each section, from the stern."""
    sections = sorted(hull, key=lambda section: section.x)
    shapes = shapely.make_valid(np.array([outline(section) for section in sections]))
    return np.array([section.x for section in sections]), shapes


def _heeled(shapes: NDArray[np.object_], heel: float) -> NDArray[np.object_]:
    """Turned about the keel by `heel` radians, with the starboard side down."""
    turn = np.array([[np.cos(heel), -np.sin(heel)], [np.sin(heel), np.cos(heel)]])
    return np.asarray(shapely.transform(shapes, lambda points: points @ turn))


def hydrostatic_table(hull: Sequence[Section], length: float, draughts: Sequence[float]) -> tuple[HydroRow, ...]:
    """Even-keel hydrostatics in sea water, integrating the sections by the trapezoidal rule."""
    x, shapes = _outlines(hull)
    rows = []
    for draught in draughts:
        wet = shapely.clip_by_rect(shapes, -_FAR, -_FAR, _FAR, draught)
        area = shapely.area(wet)
        height = np.zeros(len(x))
        height[area > 0] = shapely.get_y(shapely.centroid(wet[area > 0]))
        breadth = shapely.area(shapely.clip_by_rect(shapes, -_FAR, draught - _SLICE, _FAR, draught)) / _SLICE
        volume = np.trapezoid(area, x)
        lcf = np.trapezoid(breadth * x, x) / np.trapezoid(breadth, x)
        rows.append(
            HydroRow(
                displacement=round(float(SEA_WATER * volume), 1),
                draught=float(draught),
                km=round(float(np.trapezoid(area * height + breadth**3 / 12, x) / volume), 3),
                lcb=round(float(np.trapezoid(area * x, x) / volume), 3),
                lcf=round(float(lcf), 3),
                mct=round(float(SEA_WATER * np.trapezoid(breadth * (x - lcf) ** 2, x) / (100 * length)), 2),
            )
        )
    return tuple(rows)


@lru_cache(maxsize=8)
def cross_curves(hull: tuple[Section, ...], displacements: tuple[float, ...]) -> tuple[CrossCurve, ...]:
    """KN of a hull that is watertight to its deck edge and keeps an even keel, at each displacement it can float."""
    x, upright = _outlines(hull)
    volumes = np.array(displacements) / SEA_WATER
    volumes = volumes[volumes < np.trapezoid(shapely.area(upright), x)]
    levers = [np.zeros(len(volumes))]
    for heel in np.radians(HEELS[1:]):
        heeled = _heeled(upright, heel)
        _, low, _, high = shapely.total_bounds(heeled)
        waterlines = np.linspace(low, high, _WATERLINES)
        wet = np.array([shapely.clip_by_rect(heeled, -_FAR, -_FAR, _FAR, level) for level in waterlines])
        area, arm = shapely.area(wet), np.zeros(wet.shape)
        arm[area > 0] = shapely.get_x(shapely.centroid(wet[area > 0]))
        immersed, moment = np.asarray(np.trapezoid([area, area * arm], x))
        rising = np.append(True, np.diff(immersed) > 0)
        levers.append(_smoothly(volumes, immersed[rising], moment[rising]) / volumes)
    rows = zip(displacements, np.transpose(levers).round(4).tolist(), strict=False)
    return tuple(CrossCurve(displacement, HEELS, tuple(kn)) for displacement, kn in rows)


def flooding_angles(
    hull: Sequence[Section], table: Sequence[HydroRow], y: float, z: float
) -> tuple[FloodingAngle, ...]:
    """At each row's draught, the heel at which an opening at (y, z) goes under, on an even keel; at most 90°."""
    x, upright = _outlines(hull)
    heels, floated = np.arange(90.0, -1, -2), []
    for heel in np.radians(heels):
        wet = shapely.clip_by_rect(_heeled(upright, heel), -_FAR, -_FAR, _FAR, z * np.cos(heel) - y * np.sin(heel))
        floated.append(SEA_WATER * np.trapezoid(shapely.area(wet), x))
    return tuple(
        FloodingAngle(row.draught, round(float(np.interp(row.displacement, floated, heels)), 1)) for row in table
    )


def _smoothly(at: Floats, known: Floats, values: Floats) -> Floats:
    from scipy.interpolate import CubicSpline

    return np.asarray(CubicSpline(known, values)(at), np.float64)
