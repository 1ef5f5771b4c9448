"""Reading a bay plan in the fixed columns of an .ASC file."""

import re
from collections import defaultdict

from stowplanner.formats.entries import (
    BAPLIE_VERSION,
    HEADER_PORT,
    UNKNOWN_PORT,
    VOYAGE,
    Entry,
    Listing,
    Role,
    container_number,
    note_oddities,
)
from stowplanner.formats.placeholders import if_known
from stowplanner.formats.size_codes import trade_code
from stowplanner.formats.source import MOST_BOXES, Source
from stowplanner.model.cargo.container import Container, DangerousGoods, coded_length
from stowplanner.model.ship.position import ASHORE, bay_row_tier, parse_position
from stowplanner.model.values import require

_WIDTH = 198
_SECTION = "***"
# The columns between those that are read, counted from 0. Excess sizes are somewhere among them.
_NOT_READ = ((6, 7), (18, 19), (22, 27), (33, 44), (64, 87), (92, 188))
_TEMPERATURE = re.compile(r"([-+]?\d{1,3}(\.\d)?)([CF])")
_SUBSTANCE = re.compile(r"([0-9]{4})[0-9 ]{2}([0-9 ])([0-9 ])([0-9 ]{4})")


def is_asc(source: Source) -> bool:
    return source.head.lstrip().startswith("$604")


def read_asc(source: Source) -> Listing:
    lines = [(f"line {at}", text) for at, text in enumerate(source.text.split("\n"), 1) if text.strip()]
    end = next((at for at, (_, text) in enumerate(lines) if text.startswith(_SECTION)), len(lines))
    headers = [text.strip() for _, text in lines[:end] if text.lstrip().startswith("$")]
    rows = [(place, text.ljust(_WIDTH)) for place, text in lines[:end] if not text.lstrip().startswith("$")]
    records = len(rows)
    # The last line may be a box's that is cut short.
    rows = [row for row in rows if not _is_filler(row[1], cut_short=row[0] == lines[-1][0])]
    if len(rows) > MOST_BOXES:
        raise source.error(f"has more than the limit of {MOST_BOXES:,} boxes")
    if (count := re.search(r"RECORD= *([0-9]{1,6})", headers[0])) and int(count[1]) not in (len(rows), records):
        cause = f"the header counts {int(count[1]):,} boxes, but there are {len(rows):,}"
        if end == len(lines) and len(rows) < int(count[1]):
            raise source.error(f"the file is cut short: {cause}", lines[-1][0])
        source.note(f"{cause}.")
    listing, calls = _header(source, headers)
    substances = _substances(source, lines[end:])
    for at, (place, text) in enumerate(rows):
        if at % 500 == 0:
            source.advance(at / len(rows))
        try:
            position = parse_position(text[:6]) if text[:6].strip("0 ") else ASHORE
            box = _box(source, place, text, position, substances)
        except ValueError as error:
            listing.unread.append(f"{source.path.name}, {place}: {error}")
            continue
        away = calls.index(box.discharge_port[-3:]) if box.discharge_port[-3:] in calls else None
        listing.entries.append(Entry(place, box, position, position, calls_away=away))
    if rows and not listing.entries:
        raise source.error("has no line that can be read as a box\n  " + "\n  ".join(listing.unread[:10]))
    if rows and not any(entry.position for entry in listing.entries):
        listing.role = Role.ADDITION
    note_oddities(listing)
    return listing


def _is_filler(text: str, cut_short: bool) -> bool:
    """A line with a cell and no box. In bay 00 it is one whatever else it has, such as ports."""
    if re.match(r"00[0-9]{4}", text):
        return not (text[7:18] + text[44:51] + text[87:92]).strip("0 ")
    return not cut_short and re.fullmatch(r"[0-9]{6}[0 ]*", text) is not None


def _header(source: Source, headers: list[str]) -> tuple[Listing, list[str]]:
    """Also the calls from the header's port on, if the rotation is given."""
    _, ship, voyage, *_ = map(str.strip, f"{headers[0]}//".split("/"))
    port = found[1] if (found := re.search(r"/PO[LD]: *([A-Z]{3,5})", headers[0])) else ""
    rotation = "".join(text.partition("/")[2] for text in headers if "PORT ROTATION" in text)
    calls = re.findall(r"[A-Z]{3}", rotation)
    calls = calls[calls.index(port[-3:]) :] if port[-3:] in calls else []
    kept = {BAPLIE_VERSION: "2.2", HEADER_PORT: port, VOYAGE: if_known(voyage)}
    next_port = calls[1] if calls[1:] else ""
    return Listing(source, Role.WHOLE_SHIP, port=port, next_port=next_port, ship=ship, kept=kept, message="ASC"), calls


def _substances(source: Source, lines: list[tuple[str, str]]) -> dict[int, list[DangerousGoods]]:
    substances, title = defaultdict(list), ""
    for place, text in lines:
        if text.startswith(_SECTION):
            title = text.upper()
        elif "IMDG" not in title:
            if "VGM" not in title:
                source.note("the remarks at the end of the file are not read.", place)
        elif found := _SUBSTANCE.match(text.ljust(_WIDTH)):
            reference, main, division, un_number = (part.strip() for part in found.groups())
            imdg_class = ".".join(part for part in (main, division) if part not in ("", "0"))
            substances[int(reference)].append(
                DangerousGoods(imdg_class or "?", un_number if un_number.strip("0") else "")
            )
        else:
            source.note("this line of the IMDG section cannot be read, so a hazard may be missing.", place)
    return substances


def _tonnes(text: str) -> float:
    hundreds, kilograms = text[48:51].strip(), text[87:92].strip()
    require(re.fullmatch(r"[0-9]*", hundreds + kilograms) is not None, f"'{kilograms or hundreds}' is not a mass")
    return int(kilograms or 0) / 1000 or int(hundreds or 0) / 10


def _box(
    source: Source, place: str, text: str, position: int, substances: dict[int, list[DangerousGoods]]
) -> Container:
    number, code = container_number(text[7:18].strip()), text[44:48].strip().upper()
    size_type = trade_code(code) or code
    require(text[51] in "FE " and bool(text[44:52].strip()), "columns 45 to 52 do not hold a type, a mass and F or E")
    name, temperature, dangerous, feet = number or place, None, [], None
    if found := _TEMPERATURE.search(text[52:61]):
        degrees = float(found[1]) if found[2] else int(found[1]) / 10
        temperature = round((degrees - 32) / 1.8, 1) if found[3] == "F" else degrees
    elif text[52:60].strip():
        source.note(f"'{text[52:60].strip()}' is not a temperature, and is left out.", name)
    if reference := text[60:64].strip("CF ").lstrip("0"):
        dangerous = substances.get(int(reference), []) if reference.isdecimal() else []
        if not dangerous:
            source.note("refers to dangerous goods that the IMDG section lacks; their class is unknown.", name)
            dangerous = [DangerousGoods("?")]
    for start, end in _NOT_READ:
        if text[start:end].strip("0 "):
            source.note(
                f"has text in columns {start + 1} to {end}, which are not read; it may be an excess size.", name
            )
    if not coded_length(size_type):
        feet = 20 if bay_row_tier(position)[0] % 2 else 40
    return Container(
        size_type,
        _tonnes(text),
        discharge_port=text[193:198].strip() or text[30:33].strip() or UNKNOWN_PORT,
        load_port=text[188:193].strip() or text[27:30].strip(),
        number=number,
        empty=text[51] == "E",
        live_reefer=temperature is not None,
        temperature_c=temperature,
        dangerous=tuple(dangerous),
        feet=feet,
        operator=text[19:22].strip(),
    )
