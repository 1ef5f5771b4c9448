"""What the cells of a list mean. Each function raises ValueError with the cause."""

import re
from collections.abc import Sequence

from stowplanner.formats.entries import POUND
from stowplanner.formats.lists.columns import MassUnit, unit_in
from stowplanner.formats.numbers import parse_number
from stowplanner.formats.size_codes import trade_code
from stowplanner.formats.source import MOST_BOXES
from stowplanner.model.cargo.container import DangerousGoods, Overhang, coded_length
from stowplanner.model.values import require
from stowplanner.model.yard.yard import YardPlace

NOTHING = {"", "/", "\\", "-", "--", "–", "N/A", "NA", "NIL", "NONE", "NULL", "NAN", "#N/A", "."}
_YES, _NO = {"YES", "Y", "TRUE", "1", "X", "JA", "J"}, {"NO", "N", "FALSE", "0", "NEIN"}
_EMPTY = {"E", "EMPTY", "MT", "MTY", "M", "4", "空", "LEER"}
_TONNES = {MassUnit.KILOGRAMS: 0.001, MassUnit.TONNES: 1.0, MassUnit.POUNDS: POUND}
# No box is lighter or heavier, which is what tells tonnes from kilograms.
LIGHTEST, HEAVIEST = 0.5, 100.0


def flag(text: str) -> bool:
    require(text.upper() in _YES | _NO, f"'{text}' is neither yes nor no")
    return text.upper() in _YES


def denies(text: str) -> bool:
    return text.upper() in _NO


def is_empty(text: str) -> bool:
    return text.upper().rstrip(".") in _EMPTY


def port(text: str) -> str:
    """A UN/LOCODE loses the space after its country."""
    return re.sub(r"^([A-Z]{2}) ([A-Z0-9]{3})$", r"\1\2", text.upper().rstrip("."))


def count(text: str) -> int:
    number = parse_number(text, grouped=True)
    require(0 <= number <= MOST_BOXES and number.is_integer(), f"'{text}' is not a whole number in range")
    return int(number)


def size_type(texts: Sequence[str], height: str = "") -> str:
    """From an ISO code, from a code such as 40HC, or from a length and a type in columns of their own."""
    codes = [re.sub(r"[^A-Z0-9]", "", text.upper()) for text in texts]
    for code in codes:
        if len(code) == 4 and coded_length(code) and not trade_code(code) and not re.fullmatch(r"[24]0[A-Z]{2}", code):
            return code
    feet = next((code[:2] for code in codes if re.fullmatch(r"(20|40|45)(FT)?", code)), "")
    high = re.sub(r"\D", "", height) in ("96", "906", "95", "29", "290", "289", "2896") or height.upper() == "HC"
    tall = "96" if high else ""
    # 45 in a column of lengths is 45 ft, whatever follows it.
    spelt = [
        *(code for code in codes if not code.isdigit()),
        *(f"{feet}FT{code}" for code in codes if feet and code.isalpha()),
        feet,
    ]
    for code in spelt:
        if found := trade_code(code + tall) or trade_code(code):
            return found
    if known := next((code for code in codes if re.match(r"(20|40)[A-Z]", code)), None):
        return known[0] + "2G1"
    raise ValueError(f"'{' '.join(texts)}' is not a size such as 22G1 or 40HC" if texts else "the size is missing")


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


def dangerous_goods(classes: str, un_numbers: str) -> tuple[DangerousGoods, ...]:
    """From "3/1263 8/1760", "3, 8" beside "1263, 1760", or a bare yes."""
    if (not classes or denies(classes)) and (not un_numbers or denies(un_numbers)):
        return ()
    tokens = re.findall(r"\d{4}|\d(?:[.,]\d(?![\d.]))?[A-HJ-LNS]?(?!\d)", classes.upper().replace(", ", " "))
    kinds = [token.replace(",", ".") for token in tokens if not re.fullmatch(r"\d{4}", token)]
    numbers = [token for token in tokens if re.fullmatch(r"\d{4}", token)] + [
        n.zfill(4) for n in re.findall(r"\d{2,4}", un_numbers)
    ]
    size = max(len(kinds), len(numbers), 1)
    return tuple(map(DangerousGoods, kinds + ["?"] * (size - len(kinds)), numbers + [""] * (size - len(numbers))))


def overhang(text: str, top: str = "", left: str = "", right: str = "") -> Overhang | None:
    """From "OH/20 OW 15" or columns of their own, in centimetres. A bare yes gives an overhang of unknown size."""
    sides = {
        "OH": ["top"],
        "OW": ["left", "right"],
        "OWL": ["left"],
        "OWR": ["right"],
        "OL": ["front", "back"],
        "OLF": ["front"],
        "OLB": ["back"],
    }
    given = re.findall(r"(OH|OWL|OWR|OW|OLF|OLB|OL)\W*(\d+(?:[.,]\d+)?)", text.upper())
    given += [(code, figure) for code, figure in (("OH", top), ("OWL", left), ("OWR", right)) if figure]
    metres = {
        side: excess for code, figure in given if (excess := abs(parse_number(figure)) / 100) for side in sides[code]
    }
    return Overhang(**metres) if metres or (text and not denies(text)) else None


def yard_place(text: str) -> YardPlace:
    """Block, bay, row and tier with anything between them, or run together as in A1030204. A row may be a letter."""
    parts = re.fullmatch(r"(\w+?)\W+(\d{1,3})\W+(\d{1,2}|[A-Z])\W+(\d{1,2})", text.upper()) or re.fullmatch(
        r"([A-Z]\w{0,2}?|\d[A-Z])\W*(\d{2})\W*(\d{2}|[A-Z])\W*(\d{1,2})", text.upper()
    )
    if not parts:
        raise ValueError(f"'{text}' is not a yard position such as A1-03-02-1")
    place = YardPlace(
        parts[1], int(parts[2]), int(parts[3]) if parts[3].isdigit() else ord(parts[3]) - ord("A") + 1, int(parts[4])
    )
    require(
        all(place) and place.tier <= 12, f"in '{text}' bay, row and tier must count from 1, and the tier be at most 12"
    )
    return place
