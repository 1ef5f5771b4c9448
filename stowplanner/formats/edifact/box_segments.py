"""The segments that say what is modelled of a box, in BAPLIE 2.2, BAPLIE 3.1 or MOVINS."""

import re
from collections.abc import Iterable

from stowplanner.formats.edifact.reader import BAPLIE_3, MOVINS
from stowplanner.formats.edifact.syntax import segment
from stowplanner.formats.entries import UNKNOWN_PORT
from stowplanner.model.cargo.container import Container, DangerousGoods, Overhang

MOST_LABELS = 3
LONGEST_NAME_IN_2 = 70
LIMITED_QUANTITY = "TLQ"


def port_code(port: str) -> str:
    """A second call's DEHAM2 is still DEHAM."""
    return "" if port == UNKNOWN_PORT else re.sub(r"^([A-Z]{5})\d$", r"\1", port)


def setting(box: Container) -> float | None:
    """A temperature in a message means that the reefer is running."""
    return box.temperature_c if box.live_reefer else None


def mass(box: Container, kind: str) -> list[str]:
    kilograms = ("KGM", str(round(box.mass * 1000)))
    if kind == BAPLIE_3:
        return [segment("MEA", "AAE", "VGM" if box.verified_mass else "AET", kilograms)]
    return [segment("MEA", "VGM" if box.verified_mass and kind != MOVINS else "WT", "", kilograms)]


def overhang(box: Container, kind: str) -> list[str]:
    sides = box.overhang or Overhang()
    return [
        segment("DIM", qualifier, ("CMT", *[""] * at, f"{metres * 100:g}"))
        for qualifier, metres, at in (
            ("5", sides.front, 0),
            ("6", sides.back, 0),
            ("7", sides.right, 1),
            ("8", sides.left, 1),
            ("13" if kind == BAPLIE_3 else "9", sides.top, 2),
        )
        if metres
    ]


def temperature(box: Container, kind: str) -> list[str]:
    degrees = setting(box)
    return [] if degrees is None else [segment("TMP", "2", (f"{degrees:.1f}", "CEL"))]


def operator(box: Container, kind: str) -> list[str]:
    if not box.operator:
        return []
    if kind == BAPLIE_3:
        return [segment("NAD", "CF", (box.operator, "LINES", "306"))]
    return [segment("NAD", "CA", (box.operator, "172", "20"))]


def load_port(box: Container, kind: str) -> list[str]:
    return [segment("LOC", "9", port)] if (port := port_code(box.load_port)) else []


def discharge_port(box: Container, kind: str) -> list[str]:
    return [segment("LOC", "11", port)] if (port := port_code(box.discharge_port)) else []


def _coded(value: str, kind: str) -> tuple[str, ...]:
    return (value, "6346", "5") if value and kind == BAPLIE_3 else (value,)


def equipment(box: Container, kind: str) -> str:
    number, size = _coded("" if box.booked else box.number, kind), _coded(box.size_type, kind)
    if box.breakbulk:
        return segment("EQD", "BB", number, size)
    return segment("EQD", "CN", number, size, "", "", "4" if box.empty else "5")


def bundled(box: Container, kind: str) -> list[str]:
    return [segment("EQA", "CN", _coded(number, kind)) for number in box.bundled]


def handling(codes: Iterable[str], kind: str) -> list[str]:
    if kind == BAPLIE_3:
        return [segment("HAN", (code, "HANDLING", "306")) for code in codes]
    return [segment("FTX", "HAN", "", "", code) for code in codes]


def hazard(goods: DangerousGoods) -> str:
    flash = () if goods.flash_point_c is None else (f"{goods.flash_point_c:g}", "CEL")
    labels = goods.subsidiary[:MOST_LABELS]
    imdg_class = goods.imdg_class.strip("?")
    return segment("DGS", "IMD", imdg_class, goods.un_number, flash, goods.packing_group, "", "", "", "", labels)


def hazard_details(goods: DangerousGoods, kind: str) -> list[str]:
    """What follows the DGS. Version 2 has room for one line of text, and no place for segregation groups."""
    if kind != BAPLIE_3:
        code = LIMITED_QUANTITY if goods.limited_quantity else ""
        if goods.name:
            return [segment("FTX", "AAD", "", code, goods.name[:LONGEST_NAME_IN_2])]
        return [segment("FTX", "AAC", "", code, "LIMITED QUANTITY")] if code else []
    details = []
    if goods.name:
        details.append(segment("ATT", "26", ("PSN", "DGATT", "306"), ("", "", "", goods.name[:256])))
    if goods.limited_quantity:
        details.append(segment("ATT", "26", ("QTY", "DGATT", "306"), (LIMITED_QUANTITY, "DGQTY", "306")))
    return [*details, *(segment("ATT", "26", ("SEG", "DGATT", "306"), group) for group in goods.segregation_groups)]
