"""Reading TANSTA, the report of what is in a ship's tanks."""

import re

from stowplanner.formats.edifact.syntax import Message, Segment, parsed
from stowplanner.formats.entries import POUND, TankReport
from stowplanner.formats.numbers import parse_number
from stowplanner.formats.source import Source
from stowplanner.model.values import require

_TONNES = {"TNE": 1.0, "": 1.0, "KGM": 0.001, "LBR": POUND}
_METRES = {"MTR": 1.0, "": 1.0, "CMT": 0.01, "MMT": 0.001}
_BALLAST = re.compile(r"BALLAST|HEEL|SEA ?WATER|\b(WB|BW)T?\b")
MOST_TANKS = 999
_MOST_TONNES, _MOST_METRES = 100_000, 1_000


def tank_reports(source: Source, message: Message) -> list[TankReport]:
    segments = list(map(parsed, message.segments))
    starts = [at for at, each in enumerate(segments) if (each(0), each.code(1)) == ("LOC", "ZZZ")]
    if not 0 < len(starts) <= MOST_TANKS:
        raise source.error(f"must name from 1 to {MOST_TANKS} tanks, each in a LOC+ZZZ", f"segment {message.start}")
    reports = []
    for start, end in zip(starts, [*starts[1:], len(segments)], strict=True):
        place = f"segment {message.start + start}"
        try:
            reports.append(_report(place, segments[start], segments[start + 1 : end]))
        except ValueError as error:
            raise source.error(f"tank {segments[start](2, 3) or segments[start](2)}: {error}", place) from error
    return reports


def _report(place: str, opening: Segment, details: list[Segment]) -> TankReport:
    code, name = opening(2), opening(2, 3) or opening(2)
    require(bool(name), "it has no name")
    figures: dict[str, float] = {}
    centre, contents = None, ""
    for each in details:
        last = len(each.elements) - 1
        if each(0) == "MEA" and each(last, 1):
            what, unit = each.code(2) if each.code(1) == "AAE" else each.code(1), each.code(last)
            require(what != "WT" or unit in _TONNES, f"'{unit}' is not a unit of mass")
            figures[what] = parse_number(each(last, 1)) * (_TONNES[unit] if what == "WT" else 1)
        elif each(0) == "DIM" and each(2, 1) and each(2, 3):
            require(each.code(2) in _METRES, f"'{each(2)}' is not a unit of length")
            lcg, tcg, vcg = (parse_number(each(2, at) or "0") * _METRES[each.code(2)] for at in (1, 2, 3))
            require(max(map(abs, (lcg, tcg, vcg))) < _MOST_METRES, "its centre is outside any ship")
            centre = lcg, tcg, vcg
        elif each(0) == "FTX":
            contents += each.code(4)
    density, percent = figures.get("DEN", 0), figures.get("ACA", 0)
    if density > 100:
        density /= 1000
    require("WT" in figures or ("VOL" in figures and density > 0) or figures.get("ACA") == 0, "it has no mass")
    mass = round(figures.get("WT", figures.get("VOL", 0) * density), 3)
    require(0 <= mass < _MOST_TONNES, f"it cannot hold {mass:g} t")
    ballast = _BALLAST.search(contents or name.upper()) is not None
    share = percent / 100 if percent >= 0.1 else None
    return TankReport(place, code, name, mass, ballast, centre, share, density if density > 0.1 else None)
