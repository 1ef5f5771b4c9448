"""Writing BAPLIE 2.2, BAPLIE 3.1 and MOVINS.

A box that was read from the same kind of message is written with the very segments that it came with.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

import numpy as np

from stowplanner.formats.edifact.reader import (
    BAPLIE_1,
    BAPLIE_2,
    BAPLIE_3,
    CELL_REMARKS,
    COPRAR,
    EMPTY_CELLS,
    ENVELOPE,
    HEADER_PORT,
    MOVINS,
)
from stowplanner.formats.edifact.syntax import as_text, from_text, parsed, segment
from stowplanner.formats.entries import UNKNOWN_PORT
from stowplanner.model.cargo.container import Container
from stowplanner.model.project import Project
from stowplanner.model.ship.position import bay_row_tier, position_text
from stowplanner.model.values import require
from stowplanner.model.voyage.voyage import UNNAMED

_IDENTIFIERS = {
    BAPLIE_2: ("BAPLIE", "D", "95B", "UN", "SMDG22"),
    BAPLIE_3: ("BAPLIE", "D", "13B", "UN", "SMDG31"),
    MOVINS: ("MOVINS", "D", "95B", "UN", "SMDG20"),
}
_MOST_GROUPS_IN_2 = 9999


def baplie_bytes(project: Project, kind: str | None = None) -> bytes:
    """With no `kind`, version 3.1 for a project that was read from it, and otherwise 2.2."""
    kind = kind or (BAPLIE_3 if BAPLIE_3 in project.kept else BAPLIE_2)
    positions = project.plan.position
    # With nothing on board it is a load list, whose cells are blank.
    boxes = np.flatnonzero(positions) if positions.any() else np.arange(len(positions))
    groups = [(int(positions[box]), project.cargo[box]) for box in boxes.tolist()]
    if kind == BAPLIE_2:
        body = [each for position, box in groups for each in _cell_2(position, box, BAPLIE_2)]
    else:
        body = ["UNS+D", *_cells_3(sorted(groups, key=lambda group: group[0]))]
    return _interchange(project, kind, [*body, *_empty_cells(project, kind)])


def movins_bytes(project: Project) -> bytes:
    """What to discharge, then what to load in the loading order. A shifted box is in both."""
    plan, body = project.plan, []
    leaving = np.flatnonzero(project.came & (project.inbound | project.worked | project.unplaced)).tolist()
    loading = sorted(np.flatnonzero(plan.sequence).tolist(), key=plan.sequence.__getitem__)
    for handling, boxes, positions in (("DIS", leaving, project.arrival), ("LOA", loading, plan.position)):
        if boxes:
            body.append(f"HAN+{handling}")
        body += [each for box in boxes for each in _cell_2(int(positions[box]), project.cargo[box], MOVINS)]
    require(bool(body), "nothing is discharged or loaded at this call, so there are no instructions to write")
    return _interchange(project, MOVINS, body)


def caveats(project: Project, kind: str | None = None) -> list[str]:
    """What the receiver of the message should know."""
    positions, found = project.plan.position, []
    if positions.any() and (ashore := int(project.unplaced.sum())):
        found.append(f"{ashore:,} boxes have no cell, and are not in the message.")
    if unset := sum(box.live_reefer and box.temperature_c is None for box in project.cargo):
        found.append(f"{unset:,} live reefers have no temperature, and so will be read as switched off.")
    if (kind or (BAPLIE_3 if BAPLIE_3 in project.kept else BAPLIE_2)) != BAPLIE_3:
        if kind != MOVINS and np.count_nonzero(positions) > _MOST_GROUPS_IN_2:
            found.append(
                f"BAPLIE 2.2 allows {_MOST_GROUPS_IN_2:,} cells, and some receivers refuse more; 3.1 has room."
            )
        if any(bay_row_tier(position)[2] >= 100 for position in positions.tolist()):
            found.append("Tiers from 100 up take eight digits, which only BAPLIE 3.1 provides for.")
    return found


def _character_set(text: str) -> tuple[str, str]:
    """The narrowest that holds the text: its EDIFACT name, and Python's."""
    if re.fullmatch(r"[A-Z0-9 .,\-()/='+:?!\"%&*;<>\r\n]*", text):
        return "UNOA", "ascii"
    return ("UNOC", "latin-1") if max(text) <= "\xff" else ("UNOY", "utf-8")


def _interchange(project: Project, kind: str, body: list[str]) -> bytes:
    now = datetime.now()
    reference = f"{now:%y%m%d%H%M%S}"
    message = [segment("UNH", "1", _IDENTIFIERS[kind]), *_header(project, kind, now), *body]
    message.append(segment("UNT", str(len(message) + 1), "1"))
    text = as_text(message, "\r\n")
    level, encoding = _character_set(text)
    came_in = parsed(next(iter(from_text(project.kept.get(ENVELOPE, ""))), "UNB"))
    sender, recipient = (
        came_in.elements[at] if came_in(at).isascii() and came_in(at) else (name,)
        for at, name in ((2, "STOWPLANNER"), (3, "UNKNOWN"))
    )
    syntax = (level, {"UNOA": "2", "UNOC": "3", "UNOY": "3"}[level])
    opening = segment("UNB", syntax, sender, recipient, (f"{now:%y%m%d}", f"{now:%H%M}"), reference)
    return (as_text([opening], "\r\n") + text + as_text([f"UNZ+1+{reference}"], "\r\n")).encode(
        encoding, errors="replace"
    )


def _header(project: Project, kind: str, now: datetime) -> list[str]:
    voyage, vessel = project.voyage, project.vessel
    made = f"DTM+137:{now:%Y%m%d%H%M}:203" if kind == BAPLIE_3 else f"DTM+137:{now:%y%m%d%H%M}:201"
    if kind in project.kept and project.kept.get(HEADER_PORT) == voyage.port:
        return [made if each.startswith("DTM+137") else each for each in from_text(project.kept[kind])]
    earlier = [
        parsed(each)
        for key in (BAPLIE_3, BAPLIE_2, BAPLIE_1, MOVINS, COPRAR)
        for each in from_text(project.kept.get(key, ""))
    ]
    transport = next((each for each in earlier if each(0) == "TDT"), parsed("TDT"))
    trip, carrier = transport(2) or "UNKNOWN", transport(5) or transport(6)
    ports = [("5", voyage.port), *(("61", port) for port in voyage.calls[voyage.current + 1 :][:1])]
    ports = [(qualifier, port) for qualifier, port in ports if port not in (UNNAMED, UNKNOWN_PORT)]
    name = vessel.name.upper()[:35]
    if kind == BAPLIE_3:
        ship = (vessel.imo, "IMO", "11", name) if vessel.imo else (vessel.call_sign, "CALLSIGN", "296", name)
        tdt = segment("TDT", "20", trip, "1", "", (carrier, "LINES", "306"), "", "", ship)
        return ["BGM+658+1+++38", made, tdt, *(segment("LOC", *port) for port in ports)]
    ship = (vessel.imo, "146", "11", name) if vessel.imo else (vessel.call_sign, "103", "ZZZ", name)
    tdt = segment("TDT", "20", trip, "", "", (carrier, "172", "20"), "", "", ship)
    places = [segment("LOC", qualifier, (port, "139", "6")) for qualifier, port in ports]
    return ["BGM++1+9", made, tdt, *places, f"DTM+133:{now:%y%m%d%H%M}:201"]


def _empty_cells(project: Project, kind: str) -> Iterator[str]:
    """Lost slots and the like, unless a box now stands there or the box that blocked them has moved."""
    unmoved = {
        box.number for box, same in zip(project.cargo, project.plan.position == project.arrival, strict=True) if same
    }
    taken = {position_text(position) for position in project.plan.position.tolist()}
    for text in filter(None, re.split(r"(?<!\?)(?=LOC\+147)", project.kept.get(f"{kind} {EMPTY_CELLS}", ""))):
        opening, *remarks = from_text(text)
        culprits = {parsed(each)(1, 1) for each in remarks if each.startswith("RFF+EQ")}
        if (cell := parsed(opening)(2)) not in taken and culprits <= unmoved:
            yield segment("LOC", "147", (cell, "9711" if kind == BAPLIE_3 else "", "5"))
            yield from remarks
            if kind == BAPLIE_3:
                yield "CNT+8:0"


def _kilograms(box: Container) -> tuple[str, str]:
    return "KGM", str(round(box.mass * 1000))


def _overhangs(box: Container, top: str) -> Iterator[str]:
    if sides := box.overhang:
        for qualifier, metres, at in (
            ("5", sides.front, 0),
            ("6", sides.back, 0),
            ("7", sides.right, 1),
            ("8", sides.left, 1),
            (top, sides.top, 2),
        ):
            if metres:
                yield segment("DIM", qualifier, ("CMT", *[""] * at, f"{metres * 100:g}"))


def _temperature(box: Container) -> list[str]:
    return [] if box.temperature_c is None else [segment("TMP", "2", (f"{box.temperature_c:.1f}", "CEL"))]


def _operator(box: Container, qualifier: str, *code_list: str) -> list[str]:
    return [segment("NAD", qualifier, (box.operator, *code_list))] if box.operator else []


def _ports(box: Container) -> list[str]:
    """A second call's DEHAM2 is still DEHAM."""
    named = (("9", box.load_port), ("11", box.discharge_port))
    return [
        segment("LOC", kind, re.sub(r"^([A-Z]{5})\d$", r"\1", port))
        for kind, port in named
        if port not in ("", UNKNOWN_PORT)
    ]


def _goods(box: Container) -> Iterator[str]:
    for goods in box.dangerous:
        flash = () if goods.flash_point_c is None else (f"{goods.flash_point_c:g}", "CEL")
        yield segment(
            "DGS",
            "IMD",
            goods.imdg_class.strip("?"),
            goods.un_number,
            flash,
            goods.packing_group,
            *[""] * 4,
            goods.subsidiary[:3],
        )


def _equipment(box: Container, *qualified: str) -> str:
    number, size = ((value, *qualified) if value else () for value in (box.number, box.size_type))
    if box.breakbulk:
        return segment("EQD", "BB", number, size)
    return segment("EQD", "CN", number, size, "", "", "4" if box.empty else "5")


def _from_version_1(text: str) -> str:
    text = re.sub(r"^(EQ[DA]\+CN\+[A-Z]{4}) +", r"\1", re.sub(r"^(DIM\+\d+\+)CM:", r"\1CMT:", text))
    return text.replace("LOC+6+", "LOC+9+").replace("LOC+12+", "LOC+11+")


def _cell_2(position: int, box: Container, kind: str) -> list[str]:
    opening = segment("LOC", "147", (position_text(position), "", "5"))
    if text := box.kept.get(kind) or box.kept.get(BAPLIE_2):
        return [opening, *from_text(text)]
    if text := box.kept.get(BAPLIE_1):
        return [opening, *map(_from_version_1, from_text(text))]
    return [
        opening,
        segment("MEA", "VGM" if box.verified_mass and kind != MOVINS else "WT", "", _kilograms(box)),
        *_overhangs(box, "9"),
        *_temperature(box),
        *_ports(box),
        "RFF+BM:1",
        _equipment(box),
        *(segment("EQA", "CN", number) for number in box.bundled),
        *_operator(box, "CA", "172", "20"),
        *_goods(box),
    ]


def _unit_3(box: Container) -> list[str]:
    if text := box.kept.get(BAPLIE_3):
        return from_text(text)
    return [
        _equipment(box, "6346", "5"),
        *_operator(box, "CF", "LINES", "306"),
        segment("MEA", "AAE", "VGM" if box.verified_mass else "AET", _kilograms(box)),
        *_overhangs(box, "13"),
        *_ports(box),
        *_temperature(box),
        *(segment("EQA", "CN", (number, "6346", "5")) for number in box.bundled),
        *_goods(box),
    ]


def _cells_3(groups: list[tuple[int, Container]]) -> Iterator[str]:
    """Boxes that share a cell share its group; those without a cell have one each."""
    for _, members in groupby(enumerate(groups), lambda entry: entry[1][0] or -entry[0] - 1):
        positions, boxes = zip(*(group for _, group in members), strict=True)
        yield segment("LOC", "147", (position_text(positions[0]), "9711", "5"))
        yield from (each for box in boxes for each in from_text(box.kept.get(CELL_REMARKS, "")))
        yield from (each for box in boxes for each in _unit_3(box))
        yield f"CNT+8:{len(boxes)}"
