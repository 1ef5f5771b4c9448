"""What a DIM segment says of cargo that stands proud of its box."""

from contextlib import suppress

from stowplanner.formats.edifact.syntax import Segment
from stowplanner.formats.numbers import parse_number

_METRES = {"CMT": 0.01, "CM": 0.01, "": 0.01, "MMT": 0.001, "MTR": 1.0, "INH": 0.0254, "FOT": 0.3048}
_LENGTH, _WIDTH, _HEIGHT = 1, 2, 3
# DIM qualifier: the side, and which of length, width and height gives it.
_SIDES = {
    "5": ("front", _LENGTH),
    "6": ("back", _LENGTH),
    "7": ("right", _WIDTH),
    "8": ("left", _WIDTH),
    "13": ("top", _HEIGHT),
}
_BOTH_SIDES = {"15": (("left", "right"), _WIDTH), "16": (("front", "back"), _LENGTH)}


def add_excess(sides: dict[str, float], dimensions: Segment) -> None:
    """Add metres by side. A width or length that names no side counts on both, unless a side has its own figure."""
    qualifier, metres = dimensions(1), dict[int, float]()
    for at in (_LENGTH, _WIDTH, _HEIGHT):
        with suppress(ValueError):
            if figure := parse_number(dimensions(2, at)):
                metres[at] = round(abs(figure) * _METRES.get(dimensions.code(2), 0.01), 3)
    if not metres:
        return
    # Some senders put a lone figure in the wrong place.
    first = next(iter(metres.values()))
    if qualifier in _SIDES:
        side, at = _SIDES[qualifier]
        sides[side] = metres.get(at, first)
    elif qualifier in _BOTH_SIDES:
        both, at = _BOTH_SIDES[qualifier]
        for side in both:
            sides.setdefault(side, metres.get(at, first))
    elif qualifier == "9":
        if list(metres) == [_LENGTH]:
            metres = {_HEIGHT: first}
        for side, at in (("top", _HEIGHT), ("left", _WIDTH), ("right", _WIDTH), ("front", _LENGTH), ("back", _LENGTH)):
            if at in metres:
                sides.setdefault(side, metres[at])
