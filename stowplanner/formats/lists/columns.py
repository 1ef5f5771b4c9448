"""Which column of a list holds what, going by the names that the trade uses."""

import re
import unicodedata
from enum import StrEnum

from stowplanner.formats.lists.sheets import Row, Sheet
from stowplanner.formats.size_codes import trade_code
from stowplanner.model.values import Record

_HEADER_WITHIN = 60


class Field(StrEnum):
    NUMBER = "Container number"
    SIZE = "Size or type"
    LENGTH = "Length, ft"
    HEIGHT = "Height"
    VGM = "Verified mass"
    MASS = "Gross mass"
    TARE = "Tare"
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
    TEMPERATURE_UNIT = "Unit of temperature"
    DANGEROUS = "Dangerous goods class"
    UN_NUMBER = "UN number"
    SUBSIDIARY = "Subsidiary hazard"
    PACKING_GROUP = "Packing group"
    LIMITED_QUANTITY = "Limited quantity"
    SEGREGATION_GROUPS = "Segregation groups"
    FLASH_POINT = "Flash point"
    SHIPPING_NAME = "Proper shipping name"
    OVERHANG = "Out of gauge"
    OVER_TOP = "Over height, cm"
    OVER_LEFT = "Over width left, cm"
    OVER_RIGHT = "Over width right, cm"
    OVER_WIDTH = "Over width each side, cm"
    OVER_FRONT = "Over length front, cm"
    OVER_BACK = "Over length back, cm"
    OVER_LENGTH = "Over length each end, cm"
    HANDLING = "Handling"
    REMARK = "Remark, which may order handling"
    BREAKBULK = "Breakbulk (yes or no)"
    BOOKED = "Only booked (yes or no)"
    BUNDLED = "Units bundled with it"
    CATEGORY = "Export, import or storage"
    VISIT = "Outbound visit"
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
_UNITS = (
    r"\b(in )?(kgs?|kgm|kilos?|kilograms?|t|mt|mts|tons?|tonnes?|tne|lbs?|lbr|pounds"
    r"|cms?|mm|m|in|inch|inches|ft|feet|(° ?|deg )?[cf])$"
)
_DG = "(dg|imo|imdg|haz|hazard|hazardous|hazmat)"
_OVER = "(o|ov|over|oog|excess|extra)"
_WIDE, _LONG = f"({_OVER}(w|wide|width)|over|oog)", f"({_OVER}(l|len|length)|over|oog)"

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
    Field.LENGTH: "lengthft",
    Field.HEIGHT: f"{_BOX}?(height|hgt|ht)",
    Field.SIZE: (
        f"{_BOX}?(iso|stif|size|sz|type|tp|typ|length|len|tipo|code)+|sizeandtype|st|箱型|尺寸|尺码|箱型尺寸|箱类型"
    ),
    Field.TARE: f"{_BOX}?(tare|tara){_WEIGHT}?|皮重",
    Field.MASS_UNIT: f"{_WEIGHT}(unit|uom)|uom",
    Field.VGM: f"vgm({_WEIGHT}|重量)?|verified(gross)?{_WEIGHT}",
    Field.MASS: f"{_BOX}?(gross|grs?|g|total|brutto)?{_WEIGHT}(gross|bruto?)?|gross|gw|brutto|[毛总]重|重量",
    Field.LOAD_PORT: "pol(code)?|(load|loading|ld)port(code)?|portof(load|loading)|origin|from|装货?港|起运港",
    Field.SHIP_PORT: "spod|pod1|(dis|disc|disch(arge|arging)?|dsch)port(code)?|discharge|卸货?港",
    Field.PORT: "pod(code)?|portof(disch|discharge|discharging)|port",
    Field.FINAL_PORT: "fpod|fpd|fdest|(final)?dest(ination)?(port)?|portofdestination|to|目的港",
    Field.EMPTY: "(is)?empty",
    Field.FULL: f"{_BOX}?(fe|ef|fm|le|full(or)?(empty|mt)|emptyfull|(load)?status|sts|fr(ei)?ghtkind)|空重",
    Field.LIVE: (
        "(is)?(live|active|operating)?reefer|live|rf|(reefer|reef|rf)(live|active)"
        "|(unit)?(reqs?|requires?|needs?)power|power(required|reqd)"
    ),
    Field.TEMPERATURE_UNIT: "(temp|temperature)(unit|uom|scale)",
    Field.TEMPERATURE: (
        "(reefer|reef|rf|set|required|reqd|carriage)?(temp|tmp|temperature)(setting|set|setpoint|required|reqd)?"
        "|setpoint|温度"
    ),
    Field.UN_NUMBER: f"{_DG}?un(dg)?({_NO}s?)?[1-9]?",
    Field.SUBSIDIARY: f"{_DG}?(sub|subsidiary|secondary)(risk|hazard|class|label)(s|es)?[12]?|subsidiary",
    Field.PACKING_GROUP: f"{_DG}?(pg|(packing|packaging|pack|pkg)(group|grp|gr))",
    Field.LIMITED_QUANTITY: f"{_DG}?(lq|(limited|ltd|lim)(quantity|quantities|qty))",
    Field.SEGREGATION_GROUPS: "(segregation|seg)groups?|sgg",
    Field.FLASH_POINT: "flash(point|pt)",
    Field.SHIPPING_NAME: "(proper)?shippingname|psn",
    Field.DANGEROUS: (
        f"(is|unit)?({_DG}{{1,2}}|hazards|dangerous(goods|cargo)?)(class(es)?|cls|codes?)?[1-9]?|危险品(等级)?"
    ),
    Field.OVER_TOP: f"{_OVER}(h|high|height|hgt)|(oog|over)top",
    Field.OVER_LEFT: f"owl|ovwl|owp|ovwp|{_WIDE}(left|port|portside|ps)",
    Field.OVER_RIGHT: f"owr|ovwr|ows|ovws|{_WIDE}(right|starboard|stbd|sb)",
    Field.OVER_WIDTH: f"{_OVER}(w|wide|width)",
    Field.OVER_FRONT: f"olf|ovlf|{_LONG}(front|fore|forward|fwd)",
    Field.OVER_BACK: f"olb|ola|ovlb|ovla|{_LONG}(back|aft|rear)",
    Field.OVER_LENGTH: f"{_OVER}(l|len|length)",
    Field.OVERHANG: "(unit)?(is)?oog|outofgauge|overdimensions?|oversized?|超限",
    Field.HANDLING: (
        "(special)?handling(codes?|instructions?)?|(special|spec|spl)stow(age)?(codes?)?"
        "|stow(age)?(codes?|instructions?|requests?|requirements?)"
    ),
    Field.REMARK: "(stow|stowage)?(remarks?|comments?|notes?)|(special)?instructions?|备注",
    Field.BREAKBULK: "breakbulk",
    Field.BOOKED: "onlybooked",
    Field.BUNDLED: "bundled",
    Field.CATEGORY: "(unit)?(category|cat)",
    Field.VISIT: "(ob|outbound)(actual|declared|dclrd|intended|carrier)?visit",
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
    for text in (words, re.sub(_UNITS, "", words).replace("°", ""), re.sub(r"(kgs?|lbs?|tons?|tonnes)$", "", words)):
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


def _holds_sizes(sheet: Sheet, header: int, column: int) -> bool:
    cells = [row.cells[column] for row in sheet.rows[header + 1 :][:2000] if any(row.cells[column : column + 1])]
    return sum(map(_is_size_code, cells)) > 0.8 * len(cells)


def _is_size_code(text: str) -> bool:
    """Not a bare number, nor D2, which may be a yard block, nor OH 40, which is an over height."""
    code = text.upper()
    if len(code) < 4 or not re.search("[A-Z]", code) or code.startswith("OH"):
        return False
    return bool(trade_code(code) or re.fullmatch(r"[24L][025][GRUPT]\d", code))


def _with_size_columns(mapping: Mapping, sheet: Sheet) -> Mapping:
    """Size codes look like nothing else, so a column of them is known under any title."""
    fields = tuple(
        Field.SIZE if field is None and _holds_sizes(sheet, mapping.header, column) else field
        for column, field in enumerate(mapping.fields)
    )
    return Mapping(mapping.sheet, mapping.header, fields)


def is_list_of_moves(header: Row) -> bool:
    """Ours, or a crane's sheet. It is no load list: it names boxes that come off, and some twice."""
    titles = {re.sub(r"[\W_]+", "_", title.lower()) for title in header.cells}
    return {"move", "kind", "from_cell", "to_cell"} <= titles or {"move", "work", "from_place", "to_place"} <= titles


def guess_mapping(sheets: list[Sheet]) -> Mapping:
    """The header is the row with the most familiar titles; among sheets that have one, the longest is taken.

    In a workbook of ours the plan is taken, though the manifest or a crane's sheet may be longer.
    """
    best = []
    for index, sheet in enumerate(sheets):
        headers = [Mapping(index, at, fields_of(row.cells[:300])) for at, row in enumerate(sheet.rows[:_HEADER_WITHIN])]
        best.append(max(headers, key=recognised, default=Mapping(index, 0, ())))

    def merit(each: Mapping) -> tuple[int, ...]:
        rows = sheets[each.sheet].rows
        of_moves = bool(rows) and is_list_of_moves(rows[each.header])
        numbered, is_plan = Field.NUMBER in each.fields, Field.ARRIVAL_CELL in each.fields
        return not of_moves, min(recognised(each), 3), is_plan, numbered, len(rows)

    chosen = max(best, key=merit)
    return _with_size_columns(chosen, sheets[chosen.sheet]) if recognised(chosen) >= 2 else chosen
