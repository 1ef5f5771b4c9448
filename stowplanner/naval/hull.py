"""Hull geometry: sections as polygons, and the hydrostatics that follow from them."""

from collections.abc import Sequence

import numpy as np
import shapely

from stowplanner.model.vessel import HydroRow, Section
from stowplanner.naval.condition import SEA_WATER

_FAR = 1e4
_SLICE = 1e-3


def outline(section: Section) -> shapely.Polygon:
    """Both sides of a section, in (y, z)."""
    return shapely.Polygon([*section.points, *((-y, z) for y, z in reversed(section.points))])


def hydrostatic_table(hull: Sequence[Section], length: float, draughts: Sequence[float]) -> tuple[HydroRow, ...]:
    """Even-keel hydrostatics in sea water, integrating the sections by the trapezoidal rule."""
    sections = sorted(hull, key=lambda section: section.x)
    x = np.array([section.x for section in sections])
    shapes = shapely.make_valid(np.array([outline(section) for section in sections]))
    rows = []
    for draught in draughts:
        wet = shapely.intersection(shapes, shapely.box(-_FAR, -_FAR, _FAR, draught))
        area = shapely.area(wet)
        height = np.zeros(len(x))
        height[area > 0] = shapely.get_y(shapely.centroid(wet[area > 0]))
        breadth = (
            shapely.area(shapely.intersection(shapes, shapely.box(-_FAR, draught - _SLICE, _FAR, draught))) / _SLICE
        )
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
