"""What the cells of a list mean. Each function raises ValueError with the cause."""

import re
from collections.abc import Mapping, Sequence

from stowplanner.formats.entries import POUND
from stowplanner.formats.lists.columns import MassUnit, unit_in
from stowplanner.formats.numbers import parse_number
from stowplanner.formats.size_codes import trade_code
from stowplanner.formats.source import MOST_BOXES
from stowplanner.model.cargo.container import Container, Overhang, coded_length
from stowplanner.model.values import require
from stowplanner.model.yard.yard import YardPlace

NOTHING = {"", "/", "\\", "-", "--", "–", "N/A", "NA", "NIL", "NONE", "NULL", "NAN", "#N/A", "."}
_YES, _NO = {"YES", "Y", "TRUE", "1", "X", "JA", "J"}, {"NO", "N", "FALSE", "0", "NEIN"}
_EMPTY = {"E", "EMPTY", "MT", "MTY", "M", "4", "空", "LEER"}
_FULL = {"F", "FULL", "FCL", "LCL", "L", "LADEN", "5", "重", "VOLL"}
_TONNES = {MassUnit.KILOGRAMS: 0.001, MassUnit.TONNES: 1.0, MassUnit.POUNDS: POUND}
# No box is lighter or heavier, which is what tells tonnes from kilograms.
LIGHTEST, HEAVIEST = 0.5, 100.0
# Usual tares in tonnes, of a 20 ft box and a 40 ft one by build, and of the other lengths.
_TARES = {"Dry": (2.2, 3.7), "Reefer": (3.0, 4.4), "Open top": (2.3, 3.9), "Flat": (2.8, 5.0), "Tank": (3.7, 5.5)}
_DRY_TARES = {10: 1.3, 45: 4.6, 48: 4.7, 53: 4.8}
# Many a word begins with 1, M or P, so more is asked of the ISO codes that do.
_ISO_CODE = re.compile(r"[24L9]\w{3}|1\d{3}|[1MP](\d[A-Z]\w|[C-FL-P][GVRHUPT][\dB])")
_TIMES = re.compile(r"^(\d{1,4})\s*[*xX×]\s*(?=\w{2})|(?<=[\w'])\s*(?:[*×]|(?<![bB])[xX])\s*(\d{1,4})$")
_SIDES = {
    **dict.fromkeys(("OH", "OVH"), ("top",)),
    **dict.fromkeys(("OW", "OVW"), ("left", "right")),
    **dict.fromkeys(("OL", "OVL"), ("front", "back")),
    **dict.fromkeys(("OWL", "OWP"), ("left",)),
    **dict.fromkeys(("OWR", "OWS"), ("right",)),
    **dict.fromkeys(("OLF",), ("front",)),
    **dict.fromkeys(("OLB", "OLA"), ("back",)),
}
_METRES = {"MM": 0.001, "CM": 0.01, "M": 1.0, "IN": 0.0254, "FT": 0.3048}
_LENGTH_UNIT = r"(MM|CM|M|IN|FT)(?:S|CH|CHES)?\b"


def flag(text: str) -> bool:
    require(text.upper() in _YES | _NO, f"'{text}' is neither yes nor no")
    return text.upper() in _YES


def affirms(text: str) -> bool:
    return text.upper() in _YES


def denies(text: str) -> bool:
    return text.upper() in _NO


def is_empty(text: str) -> bool:
    return text.upper().rstrip(".") in _EMPTY


def is_full(text: str) -> bool:
    return text.upper().rstrip(".") in _FULL


def port(text: str) -> str:
    """A UN/LOCODE loses the space after its country."""
    return re.sub(r"^([A-Z]{2}) ([A-Z0-9]{3})$", r"\1\2", text.upper().rstrip("."))


def count(text: str) -> int:
    number = parse_number(text, grouped=True)
    require(0 <= number <= MOST_BOXES and number.is_integer(), f"'{text}' is not a whole number in range")
    return int(number)


def size_type(texts: Sequence[str], height: str = "") -> str:
    """From an ISO code, from a code such as 40HC, or from a length and a type in columns of their own."""
    codes = [re.sub(r"[^A-Z0-9]", "", _TIMES.sub("", text).upper()) for text in texts]
    for code in codes:
        is_iso = _ISO_CODE.fullmatch(code) and coded_length(code)
        if is_iso and not trade_code(code) and not re.fullmatch(r"[24]0[A-Z]{2}", code):
            return code
    feet = next((code[:2] for code in codes if re.fullmatch(r"(10|20|40|45|48|53)(FT)?", code)), "")
    high = re.sub(r"\D", "", height) in ("96", "906", "95", "29", "290", "289", "2896") or height.upper() == "HC"
    tall = "96" if high else ""
    # 45 in a column of lengths is 45 ft, whatever follows it.
    spelt = [
        *(f"{feet}FT{code}" for code in codes if feet and code.isalpha()),
        *(code for code in codes if not code.isdigit()),
        feet,
    ]
    for code in spelt:
        if found := trade_code(code + tall) or trade_code(code):
            return found
    if known := next((code for code in codes if re.match(r"(20|40)[A-Z]", code)), None):
        return known[0] + "2G1"
    raise ValueError(f"'{' '.join(texts)}' is not a size such as 22G1 or 40HC" if texts else "the size is missing")


def times(size: str) -> int:
    """How many boxes a size such as 40HC*3 or 3x40HC stands for."""
    found = _TIMES.search(size)
    return int(found[1] or found[2]) if found else 1


def usual_tare(size_type: str) -> float:
    box = Container(size_type, 0.0, "")
    twenty, forty = _TARES[box.build]
    dry_twenty, dry_forty = _TARES["Dry"]
    for_build = twenty - dry_twenty if box.length <= 20 else forty - dry_forty
    dry = {20: dry_twenty, 40: dry_forty, **_DRY_TARES}[box.length]
    return round(dry + for_build + (0.2 if box.high_cube else 0), 1)


def tonnes(text: str, unit: MassUnit, boxes: int = 1) -> tuple[float, MassUnit]:
    """The mass of one box, and the unit in which it was taken to be. The figure may be the total for `boxes`."""
    unit = unit_in(text) if unit_in(text) != MassUnit.AUTOMATIC else unit
    figure = (
        re.sub(r"\s*[A-Za-z]+\.?$", "", text)
        if re.search(r"\d\s*[A-Za-z]{1,9}\.?$", text) and unit_in(text) == unit
        else text
    )
    for shared_by in (1, boxes):
        for tried in (MassUnit.TONNES, MassUnit.KILOGRAMS) if unit == MassUnit.AUTOMATIC else (unit,):
            mass = parse_number(figure, grouped=tried != MassUnit.TONNES) * _TONNES[tried] / shared_by
            if LIGHTEST <= mass <= (HEAVIEST if shared_by == boxes else 40):
                return round(mass, 3), tried
    in_unit = f" {unit.lower()}" if unit != MassUnit.AUTOMATIC and figure == text else ""
    raise ValueError(f"a box does not weigh {text}{in_unit}")


def celsius(text: str, fahrenheit: bool) -> float:
    found = re.fullmatch(r"(.*?)\s*[°º]?\s*(C|CEL|F|FAH|℃)?", text.upper(), re.DOTALL)
    figure, unit = found.groups() if found else (text, None)
    degrees = parse_number(figure)
    require(abs(degrees) < 200, f"'{text}' is not a temperature")
    return round((degrees - 32) / 1.8, 1) if (unit or "CF"[fahrenheit]).startswith("F") else degrees


def excess(text: str, title: str) -> float:
    """Metres, from centimetres unless the cell or its title names another unit. Nobody measures 0.35 cm."""
    found = re.fullmatch(rf"(.*?)\s*(?:{_LENGTH_UNIT})?", text.upper(), re.DOTALL)
    figure, unit = found.groups() if found else (text, None)
    if not unit and (titled := re.search(rf"[\W_]{_LENGTH_UNIT}\W*$", title.upper())):
        unit = titled[1]
    number = abs(parse_number(figure))
    return round(number * _METRES[unit or ("M" if number < 3 and not number.is_integer() else "CM")], 4)


def overhang(text: str, columns: Mapping[str, tuple[str, str]]) -> Overhang | None:
    """From "OH/20 OW 15", and from the title and text of columns under such codes. A bare yes is of unknown size."""
    codes = "|".join(sorted(_SIDES, reverse=True))
    written = re.findall(rf"({codes})\W*(\d+(?:[.,]\d+)?)\s*(?:{_LENGTH_UNIT})?", text.upper())
    given = [(code, excess(figure + unit, "")) for code, figure, unit in written]
    flagged = bool(text) and not denies(text)
    for code, (title, cell) in columns.items():
        if cell != "1" and affirms(cell):
            flagged = True
        elif not denies(cell):
            given.append((code, excess(cell, title)))
    # A figure for one side is better than one for both.
    given.sort(key=lambda each: -len(_SIDES[each[0]]))
    metres = {side: size for code, size in given if size for side in _SIDES[code]}
    return Overhang(**metres) if metres or flagged else None


def yard_place(text: str) -> YardPlace:
    """Block, bay, row and tier with anything between them, or run together as in A1030204. A row may be a letter.

    A terminal system puts Y and the terminal's name in front, as in Y-ABCT-A07.14.03.1.
    """
    parts = re.fullmatch(r"(\w+?)\W+(\d{1,3})\W+(\d{1,2}|[A-Z])\W+(\d{1,2})", text.upper()) or re.fullmatch(
        r"([A-Z]\w{0,2}?|\d[A-Z])\W*(\d{2})\W*(\d{2}|[A-Z])\W*(\d{1,2})", text.upper()
    )
    if not parts and (in_terminal := re.fullmatch(r"Y-\w+-(\w.*)", text.upper())):
        return yard_place(in_terminal[1])
    if not parts:
        raise ValueError(f"'{text}' is not a yard position such as A1-03-02-1")
    place = YardPlace(
        parts[1], int(parts[2]), int(parts[3]) if parts[3].isdigit() else ord(parts[3]) - ord("A") + 1, int(parts[4])
    )
    require(
        all(place) and place.tier <= 12, f"in '{text}' bay, row and tier must count from 1, and the tier be at most 12"
    )
    return place
