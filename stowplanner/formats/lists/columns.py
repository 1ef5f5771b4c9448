"""Which column of a list holds what, going by the names that the trade uses."""

import re
import unicodedata
from enum import StrEnum

from stowplanner.formats.lists.sheets import Sheet
from stowplanner.model.values import Record

_HEADER_WITHIN = 60


class Field(StrEnum):
    NUMBER = "Container number"
    SIZE = "Size or type"
    HEIGHT = "Height"
    VGM = "Verified mass"
    MASS = "Gross mass"
    MASS_UNIT = "Unit of mass"
    COUNT = "Number of boxes"
    LOAD_PORT = "Load port"
    SHIP_PORT = "Discharge port"
    PORT = "Port of discharge, or final port"
    FINAL_PORT = "Final port"
    FULL = "Full or empty"
    EMPTY = "Empty (yes or no)"
    LIVE = "Live reefer (yes or no)"
    TEMPERATURE = "Temperature"
    DANGEROUS = "Dangerous goods class"
    UN_NUMBER = "UN number"
    OVERHANG = "Out of gauge"
    OVER_TOP = "Over height, cm"
    OVER_LEFT = "Over width left, cm"
    OVER_RIGHT = "Over width right, cm"
    OPERATOR = "Operator"
    VESSEL = "Ship"
    CELL = "Cell"
    BAY = "Bay"
    ROW = "Row"
    TIER = "Tier"
    YARD = "Yard position"
    YARD_BLOCK = "Yard block"
    YARD_BAY = "Yard bay"
    YARD_ROW = "Yard row"
    YARD_TIER = "Yard tier"
    SEQUENCE = "Loading order"
    CRANE = "Crane"
    ARRIVAL_CELL = "Cell on arrival"
    CALLS_AWAY = "Calls until discharge"
    LOCKED = "Locked"
    REASON = "Why ashore"
    DERIVED = "Not needed"


class MassUnit(StrEnum):
    AUTOMATIC = "Tell from the figures"
    KILOGRAMS = "Kilograms"
    TONNES = "Tonnes"
    POUNDS = "Pounds"


class Purpose(StrEnum):
    AUTOMATIC = "Tell from the columns"
    LOAD_LIST = "Load list"
    INVENTORY = "Yard inventory"


class Mapping(Record, frozen=True):
    """How to read a table. `header` is an index into the sheet's rows; a column with no field is kept as it is."""

    sheet: int
    header: int
    fields: tuple[Field | None, ...]
    unit: MassUnit = MassUnit.AUTOMATIC
    purpose: Purpose = Purpose.AUTOMATIC


_BOX = "(container|cont|cntr|cntnr|ctnr|ctr|ctn|cnt|box|unit|equipment|equip|eqp|eq|contenedor|conteneur)"
_NO = "(no|nr|nbr|num|number|numbers|nummer|id|code|n)"
_WEIGHT = "(weight|wgt|wght|wt|mass|gewicht|peso|poids)"
_UNITS = r"\b(in )?(kgs?|kgm|kilos?|kilograms?|t|mt|mts|tons?|tonnes?|tne|lbs?|lbr|pounds|cm|ft|feet|°?[cf]|deg [cf])$"

# Whole titles, in lower case without spaces. The first that fits wins.
_NAMES = {
    Field.DERIVED: "lcgm|tcgm|vcgm",
    Field.ARRIVAL_CELL: "arrivalcell",
    Field.CALLS_AWAY: "dischargecall",
    Field.REASON: "ashorebecause",
    Field.LOCKED: "locked",
    Field.SEQUENCE: "sequence|loadingorder|loadseq(uence)?",
    Field.CRANE: "crane|qc",
    Field.COUNT: f"{_BOX}?(count|qty|quantity)|(no|number)of{_BOX}s|units|boxes|containers|数量|箱量",
    Field.NUMBER: f"{_BOX}{_NO}?|{_NO}{_BOX}|箱号|集装箱号|箱號",
    Field.HEIGHT: f"{_BOX}?(height|hgt|ht)",
    Field.SIZE: f"{_BOX}?(iso|size|sz|type|tp|typ|length|len|tipo|code)+|sizeandtype|st|箱型|尺寸|尺码|箱型尺寸|箱类型",
    Field.MASS_UNIT: f"{_WEIGHT}(unit|uom)|uom",
    Field.VGM: f"vgm({_WEIGHT}|重量)?|verified(gross)?{_WEIGHT}",
    Field.MASS: f"{_BOX}?(gross|grs?|g|total|brutto)?{_WEIGHT}(gross|bruto?)?|gross|gw|brutto|[毛总]重|重量",
    Field.LOAD_PORT: "pol(code)?|(load|loading|ld)port(code)?|portof(load|loading)|origin|from|装货?港|起运港",
    Field.SHIP_PORT: "spod|pod1|(dis|disc|disch(arge|arging)?|dsch)port(code)?|discharge|卸货?港",
    Field.PORT: "pod(code)?|portof(disch|discharge|discharging)|port",
    Field.FINAL_PORT: "fpod|fpd|fdest|(final)?dest(ination)?(port)?|portofdestination|to|目的港",
    Field.EMPTY: "(is)?empty",
    Field.FULL: f"{_BOX}?(fe|ef|fm|le|full(or)?(empty|mt)|emptyfull|(load)?status|sts|fr(ei)?ghtkind)|空重",
    Field.LIVE: "(is)?(live|active|operating)?reefer|live|rf",
    Field.TEMPERATURE: "(reefer|rf|set)?(temp|temperature)(setting|set|required|reqd)?|setpoint|温度",
    Field.UN_NUMBER: f"(dg|imo|imdg)?un{_NO}?|undg{_NO}?",
    Field.DANGEROUS: "(dg|imo|imdg|haz(ard(ous)?)?|dangerous(goods)?)(class(es)?|cls|code)?|危险品(等级)?",
    Field.OVER_TOP: "oh|overheight|oogtop|oogheight",
    Field.OVER_LEFT: "owl|overwidthleft|overleft|oogleft",
    Field.OVER_RIGHT: "owr|overwidthright|overright|oogright",
    Field.OVERHANG: "(is)?oog|outofgauge|超限",
    Field.OPERATOR: f"{_BOX}?(operator|opr|line|lineop|carrier|owner)(code)?|箱主",
    Field.VESSEL: "(outbound|ob|out)?(vessel|ship|vsl)(name)?",
    Field.YARD_BLOCK: "(yard)?block",
    Field.YARD_BAY: "yard(bay|slot)",
    Field.YARD_ROW: "yard(row|lane)",
    Field.YARD_TIER: "yard(tier|level)",
    Field.YARD: "(yard|cy|yd)(location|loc|position|pos|place|address)?|场箱位|堆场位置|场位",
    Field.CELL: (
        "(vessel|ship|vsl|stow|stowage|planned|bay)?(cell|slot|position|pos|location|loc)(position|no)?"
        "|stow(age)?|bayrowtier|船箱位|贝位"
    ),
    Field.BAY: "bay",
    Field.ROW: "row|stack",
    Field.TIER: "tier|level",
}
_PATTERNS = {field: re.compile(pattern) for field, pattern in _NAMES.items()}
_IN_YARD = {
    Field.BAY: Field.YARD_BAY,
    Field.ROW: Field.YARD_ROW,
    Field.TIER: Field.YARD_TIER,
    Field.CELL: Field.YARD_BAY,
}


def _words(title: str) -> str:
    return re.sub(r"[^\w°]+|_", " ", unicodedata.normalize("NFKC", title[:100]).casefold()).strip()


def field_of(title: str) -> Field | None:
    words = _words(title)
    for text in (words, re.sub(_UNITS, "", words), re.sub(r"(kgs?|lbs?|tons?|tonnes)$", "", words)):
        if field := next(
            (field for field, pattern in _PATTERNS.items() if pattern.fullmatch(text.replace(" ", ""))), None
        ):
            return field
    return None


def unit_in(text: str) -> MassUnit:
    """The unit that a column's title, or a cell, ends in."""
    for unit, pattern in (
        (MassUnit.KILOGRAMS, r"(kgs?|kgm|kilos?|kilograms?)$"),
        (MassUnit.POUNDS, r"(lbs?|lbr|pounds)$"),
        (MassUnit.TONNES, r"(?<![a-z])(t|mts?|tne)$|(tons?|tonnes?)$"),
    ):
        if re.search(pattern, _words(text)):
            return unit
    return MassUnit.AUTOMATIC


def fields_of(titles: list[str]) -> tuple[Field | None, ...]:
    fields = [field_of(title) for title in titles]
    # Beside a block, bay, row and tier are the yard's.
    if Field.YARD_BLOCK in fields and Field.YARD_TIER not in fields and Field.TIER in fields:
        swapped = {old: new for old, new in _IN_YARD.items() if old != Field.CELL or Field.BAY not in fields}
        fields = [swapped.get(field, field) if field else None for field in fields]
    return tuple(fields)


def recognised(mapping: Mapping) -> int:
    return len(set(mapping.fields) - {None})


def guess_mapping(sheets: list[Sheet]) -> Mapping:
    """The header is the row with the most familiar titles; among sheets that have one, the longest is taken."""
    best = []
    for index, sheet in enumerate(sheets):
        headers = [Mapping(index, at, fields_of(row.cells[:300])) for at, row in enumerate(sheet.rows[:_HEADER_WITHIN])]
        best.append(max(headers, key=recognised, default=Mapping(index, 0, ())))
    return max(
        best, key=lambda each: (min(recognised(each), 3), Field.NUMBER in each.fields, len(sheets[each.sheet].rows))
    )
