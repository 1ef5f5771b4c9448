"""A container ship's lines: a fine, flared bow, a parallel body, and a stern that rises to a wide transom."""

import numpy as np

from stowplanner.model.ship.vessel import Section
from stowplanner.model.values import Floats, Record

_STATIONS = 41
_WATERLINES = 22
# Shares of the length by which the deck reaches past the perpendiculars.
_BOW_OVERHANG, _STERN_OVERHANG = 0.025, 0.015


class HullForm(Record, frozen=True):
    """`entrance` and `run` are the shares of the length, at the waterline, over which bow and stern narrow.

    At the keel they are longer by the share `cutaway`. The stern widens to its transom from `transom` of the draught.
    """

    length: float
    breadth: float
    depth: float
    draught: float
    entrance: float
    run: float
    cutaway: float = 0.0
    transom: float = 0.78


def _half_breadths(form: HullForm, x: float, z: Floats) -> Floats:
    length, wet = form.length, np.minimum(z / form.draught, 1)
    dry = np.maximum(z - form.draught, 0) / (form.depth - form.draught)
    radius = 0.11 * form.breadth
    midship = form.breadth / 2 - radius + np.sqrt(radius**2 - np.maximum(radius - z, 0) ** 2)

    stem = length * (0.5 - 0.03 * (1 - wet) ** 4 + _BOW_OVERHANG * dry)
    entrance = length * form.entrance * (1.15 - 0.15 * wet - 0.5 * dry + form.cutaway * (1 - wet))
    into_bow = np.clip(1 - (stem - x) / entrance, 0, 1)
    bow = 1 - into_bow ** (1.7 + 0.6 * wet + 2.2 * dry)

    post = -length * (0.44 + (0.06 + _STERN_OVERHANG) * np.minimum(wet / 0.8, 1) ** 4)
    run = length * form.run * (1.2 - 0.35 * wet - 0.3 * dry + form.cutaway * (1 - wet))
    into_stern = np.clip(1 - (x - post) / run, 0, 1)
    transom = 0.97 * np.clip((z / form.draught - form.transom) / 0.45, 0, 1) ** 0.6
    stern = 1 - (1 - transom) * into_stern ** (1.6 + 1.4 * wet)
    half: Floats = midship * bow * stern * (x >= post - 1e-9)
    return half


def section_at(form: HullForm, x: float) -> Section:
    z = form.depth * np.linspace(0, 1, _WATERLINES) ** 1.5
    y = _half_breadths(form, x, z).round(2)
    first = int(np.argmax(y > 0))
    side = zip(y[first:].tolist(), z[first:].round(2).tolist(), strict=True)
    return Section(round(x, 2), ((0.0, round(float(z[max(first - 1, 0)]), 2)), *side))


def hull_sections(form: HullForm) -> tuple[Section, ...]:
    """From bow to stern, closer together at the ends, where the shape changes fastest."""
    bow, stern = form.length * (0.5 + 0.9 * _BOW_OVERHANG), -form.length * (0.5 + _STERN_OVERHANG)
    spacing = (1 - np.cos(np.linspace(0, np.pi, _STATIONS))) / 2
    return tuple(section_at(form, x) for x in (bow + (stern - bow) * spacing).tolist())
