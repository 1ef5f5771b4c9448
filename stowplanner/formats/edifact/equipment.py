"""One box, from the segments that describe it. They are read by qualifier, since each message has its own order."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

from msgspec.structs import replace

from stowplanner.formats.edifact.excess_sizes import add_excess
from stowplanner.formats.edifact.handling import SWITCHED_OFF, handling_codes
from stowplanner.formats.edifact.syntax import Segment, as_text, parsed
from stowplanner.formats.entries import POUND, UNKNOWN_PORT, container_number
from stowplanner.formats.numbers import parse_number
from stowplanner.formats.size_codes import trade_code
from stowplanner.model.cargo.container import Container, DangerousGoods, Overhang, coded_length
from stowplanner.model.ship.position import bay_row_tier

_TONNES = {"KGM": 0.001, "KG": 0.001, "": 0.001, "LBR": POUND, "LBS": POUND, "TNE": 1.0}
# Which mass counts, best first. A tare or a substance's net mass never does.
_MASSES = ("VGM", "AET", "G", "EGW", "WT")
# A generator that follows a box is clipped on to it: it adds its mass, and is no box of its own.
GENERATOR = "EQD+RG"
_NO_SETTING = 900
_LIMITED = re.compile(
    r"(?<!NOT )(?<!NO )(?<!NON.)\b(TLQ|LQ|(LIMITED|LTD\.?) ?(QUANTIT(Y|IES)|QTY))\b(?!\W*(NO?|FALSE)\b)"
)
_NOTHING, _FULL, _UNPLUGGED = frozenset[str](), frozenset(["empty"]), frozenset(["live_reefer", "temperature_c"])


def port_of(place: Segment) -> str:
    code = place.code(2).replace(" ", "")
    return code if any(map(str.isalnum, code)) else ""


def _figure(text: str) -> float | None:
    with suppress(ValueError):
        return parse_number(text)
    return None


def _celsius(value: str, unit: str) -> float | None:
    degrees = _figure(value)
    if degrees is None or abs(degrees) >= _NO_SETTING:
        return None
    return round((degrees - 32) / 1.8, 1) if unit.upper() == "FAH" else degrees


@lru_cache(maxsize=4096)
def _place(segment: str) -> tuple[str, str]:
    return parsed(segment)(1), port_of(parsed(segment))


@lru_cache(maxsize=4096)
def _measure(segment: str) -> tuple[str, float | None, str]:
    """What is measured, its mass, and any remark on that."""
    measure = parsed(segment)
    purpose, what = measure.code(1), measure.code(2)
    by_what = purpose != "VGM" and (what in (*_MASSES, "T", "AAA", "AAL", "N") or purpose == "AAE")
    return what if by_what else purpose, *_mass(measure)


def _mass(measure: Segment) -> tuple[float | None, str]:
    """Some senders slip an element, so the unit and figure are taken from the last one."""
    unit, text = measure.code(len(measure.elements) - 1), measure(len(measure.elements) - 1, 1)
    if not text:
        return None, ""
    figure = _figure(text)
    if unit not in _TONNES or figure is None or not 0 <= figure * _TONNES[unit] <= 1000:
        return None, f"'{unit} {text}' is not a mass."
    if _TONNES[unit] < 1 and 0 < figure < 100 and re.fullmatch(r"\d+[.,]\d{3}", text):
        return round(1000 * figure * _TONNES[unit], 3), "a mass such as 24.000 kg is taken to mean 24 t."
    return round(figure * _TONNES[unit], 3), ""


def _goods(segment: Segment) -> DangerousGoods:
    labels = dict.fromkeys([segment(2, 1), *(segment(10, at) for at in range(3))])
    # Some senders fill the places of absent labels with zeros.
    subsidiary = tuple(label for label in labels if label[:1].isdigit() and label.strip("0.") and label != segment(2))
    flash_point = _celsius(segment(4), segment(4, 1))
    return DangerousGoods(segment(2) or "?", segment(3), segment.code(5), flash_point, subsidiary)


def _with_detail(goods: DangerousGoods, detail: Segment) -> DangerousGoods:
    """From an ATT or FTX that follows the substance's DGS."""
    if detail(0) == "ATT":
        kind, value = detail.code(2), detail(3) or detail(3, 3)
        if kind == "PSN":
            return replace(goods, name=detail(3, 3) or value)
        if kind == "SEG" and value:
            return replace(goods, segregation_groups=(*goods.segregation_groups, value))
        return replace(goods, limited_quantity=True) if kind == "QTY" and _LIMITED.search(value.upper()) else goods
    if detail.code(1) not in ("AAD", "AAC"):
        return goods
    text = " ".join(part for element in detail.elements[3:5] for part in element).upper()
    return replace(
        goods,
        name=goods.name or (detail(4) if detail.code(1) == "AAD" else ""),
        limited_quantity=goods.limited_quantity or _LIMITED.search(text) is not None,
        segregation_groups=(*goods.segregation_groups, *re.findall(r"\bSGG\d+A?\b", text)),
    )


def read_box(
    group: Sequence[str], position: int, kept_as: str, ports: tuple[str, str], note: Callable[[str], None]
) -> tuple[Container, frozenset[str]]:
    """The box, and the fields that it is said not to have.

    `ports` are the load and discharge ports that the header gives to boxes without their own.
    """
    equipment, operator, temperature = parsed("EQD"), "", None
    masses: dict[str, float] = {}
    places: dict[str, str] = {}
    sides: dict[str, float] = {}
    dangerous: list[DangerousGoods] = []
    handling: list[str] = []
    bundled, elsewhere, no_setting = [], False, False
    generator: float | None = None
    for text in group:
        each, tag = parsed(text), text[:3]
        if tag == "LOC" and not elsewhere:
            places.setdefault(*_place(text))
        elif tag == "EQD" and text.startswith(GENERATOR) and equipment(1):
            generator = 0.0
        elif tag == "MEA" and generator is not None:
            generator = generator or _measure(text)[1] or 0.0
        elif tag == "MEA":
            kind, mass, remark = _measure(text)
            if kind in _MASSES and kind not in masses:
                if remark:
                    note(remark)
                if mass:
                    masses[kind] = mass
        elif tag == "EQD":
            equipment = each
        elif tag == "NAD" and each.code(1) in ("CA", "CF"):
            operator = operator or each(2)
        elif tag == "TMP" and temperature is None:
            temperature = _celsius(each(2), each(2, 1))
            no_setting = temperature is None and _figure(each(2)) is not None
        elif tag == "DGS":
            dangerous.append(_goods(each))
        elif tag == "HAN" or (tag == "FTX" and each.code(1) == "HAN"):
            handling += handling_codes(each, note)
        elif tag in ("ATT", "FTX") and dangerous:
            dangerous[-1] = _with_detail(dangerous[-1], each)
        elif tag == "DIM":
            add_excess(sides, each)
        elif tag == "EQA" and each.code(1) == "CN":
            bundled.append(container_number(each(2)))
        elif tag == "TDT":
            # What follows is about the lorry or the feeder that brings the box, not about this ship.
            elsewhere = True
    size_type, breakbulk = trade_code(equipment.code(3)) or equipment.code(3), equipment.code(1) == "BB"
    feet = None
    if not coded_length(size_type):
        feet = 20 if bay_row_tier(position)[0] % 2 else 40
    cleared = _FULL if equipment(6) == "5" else _NOTHING
    if no_setting or SWITCHED_OFF in handling:
        if temperature is not None:
            note(f"has a temperature, but {SWITCHED_OFF} says that it is switched off; it gets no plug.")
        cleared, temperature = cleared | _UNPLUGGED, None
    box = Container(
        size_type,
        round(next((masses[kind] for kind in _MASSES if kind in masses), 0.0) + (generator or 0), 3),
        discharge_port=places.get("11") or places.get("12") or ports[1] or UNKNOWN_PORT,
        load_port=places.get("9") or places.get("6") or ports[0],
        number=container_number(equipment(2)),
        empty=equipment(6) == "4",
        live_reefer=temperature is not None,
        temperature_c=temperature,
        dangerous=tuple(dangerous),
        overhang=Overhang(**sides) if sides else None,
        feet=feet,
        operator=operator,
        verified_mass="VGM" in masses,
        bundled=tuple(bundled),
        breakbulk=breakbulk,
        kept={kept_as: as_text(group)},
        handling=tuple(dict.fromkeys(handling)) if handling else (),
    )
    return box, cleared
