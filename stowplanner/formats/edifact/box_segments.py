"""The segments that say what is modelled of a box, in BAPLIE 2.2, BAPLIE 3.1 or MOVINS."""

import re
from collections.abc import Iterable, Sequence

from stowplanner.formats.edifact.reader import BAPLIE_3, MOVINS
from stowplanner.formats.edifact.syntax import segment
from stowplanner.formats.entries import UNKNOWN_PORT
from stowplanner.model.cargo.container import Container, DangerousGoods, Overhang

MOST_LABELS = 3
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
    if degrees is None:
        return []
    return [segment("TMP", "2", (f"{degrees:.2f}".removesuffix("0"), "CEL"))]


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
        return [
            segment("HAN", (code, "HANDLING", "306") if len(code) <= 3 else ("ZZZ", "HANDLING", "306", code))
            for code in codes
        ]
    return [segment("FTX", "HAN", "", "", code) for code in codes]


def hazard(goods: DangerousGoods) -> str:
    flash = () if goods.flash_point_c is None else (f"{goods.flash_point_c:g}", "CEL")
    labels = goods.subsidiary[:MOST_LABELS]
    imdg_class = goods.imdg_class.strip("?")
    return segment("DGS", "IMD", imdg_class, goods.un_number, flash, goods.packing_group, "", "", "", "", labels)


def _kilograms(mass: float) -> str:
    return f"{mass:.3f}".rstrip("0").rstrip(".")


def hazard_details(goods: DangerousGoods, kind: str) -> list[str]:
    """What follows the DGS."""
    if kind != BAPLIE_3:
        return hazard_remark(goods)
    attributes = [
        *([("PSN", ("", "", "", goods.name))] if goods.name else []),
        *([("QTY", (LIMITED_QUANTITY, "DGQTY", "306"))] if goods.limited_quantity else []),
        *([("HAZ", ("P", "DGHAZ", "306"))] if goods.marine_pollutant else []),
        *(("SEG", (group,)) for group in goods.segregation_groups),
    ]
    details = [segment("ATT", "26", (name, "DGATT", "306"), value) for name, value in attributes]
    if goods.net_mass_kg:
        details.append(segment("MEA", "AAE", "AAA", ("KGM", _kilograms(goods.net_mass_kg))))
    return details


def hazard_remark(goods: DangerousGoods, reference: str = "", others: Sequence[str] = ()) -> list[str]:
    """Version 2 has one FTX for a substance, and no place for segregation groups.

    An FTX+AAD has the name, the net mass and the sender's reference. With no name to begin it, the facts go as words.
    """
    code = LIMITED_QUANTITY if goods.limited_quantity else ""
    net = _kilograms(goods.net_mass_kg) if goods.net_mass_kg else ""
    words = ["MARINE POLLUTANT"] if goods.marine_pollutant else []
    if goods.name:
        return [segment("FTX", "AAD", "", code, (goods.name, net, reference, *words, *others))]
    lines = list(filter(None, [code and "LIMITED QUANTITY", *words, net and f"NET {net} KG", reference, *others]))
    return [segment("FTX", "AAC", "", code, lines)] if lines else []
