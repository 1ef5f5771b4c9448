"""Reading a load list, or a plan written as CSV, into entries that `merging` adds to a project."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from stdnum import iso6346

from stowplanner.formats.plan_csv import COLUMNS
from stowplanner.formats.source import MOST_BOXES, Source
from stowplanner.formats.table import Header, Row, find_header, parse_number, rows
from stowplanner.model.container import Container, DangerousGoods, dimensions
from stowplanner.model.position import ASHORE, parse_position
from stowplanner.model.values import require
from stowplanner.model.yard import YardPlace

_Value = TypeVar("_Value")

_REQUIRED = ("size_type", "gross_mass_kg", "discharge_port")
_YARD = ("yard_block", "yard_bay", "yard_row", "yard_tier")
_LIGHTEST_KG, _HEAVIEST_KG = 500, 100_000
_MOST_ERRORS_LISTED = 10
_YES, _NO = {"yes", "y", "true", "1", "x"}, {"no", "n", "false", "0"}


class Entry(NamedTuple):
    line: int
    box: Container
    position: int
    arrival: int
    sequence: int
    crane: int
    locked: bool
    reason: str
    yard: YardPlace | None
    calls_away: int | None


class LoadList(NamedTuple):
    source: Source
    entries: list[Entry]
    notes: list[str]


def _header(source: Source) -> Header | None:
    return find_header(source, COLUMNS, at_least=2)


def is_load_list(source: Source) -> bool:
    return _header(source) is not None


def read_load_list(source: Source) -> LoadList:
    """Any bad row refuses the whole file, so that no box goes missing unseen."""
    header = _header(source)
    if header is None:
        raise source.error("no header row was found")
    if missing := [name for name in _REQUIRED if name not in header.names]:
        raise source.error(f"the header has no column {' or '.join(missing)}", f"line {header.line}")
    if source.text.count("\n") > 2 * MOST_BOXES:
        raise source.error(f"has more than the limit of {MOST_BOXES:,} boxes")
    entries: list[Entry] = []
    errors: list[tuple[int, str]] = []
    first_line: dict[str, int] = {}
    notes = []
    for row in rows(source, header):
        try:
            entry = _entry(row, header)
            number = entry.box.number
            if number and first_line.setdefault(number, row.line) != row.line and iso6346.is_valid(number):
                raise ValueError(f"{number} is already on line {first_line[number]}")
            entries.append(entry)
        except ValueError as error:
            errors.append((row.line, str(error)))
    if errors:
        more = [f"\n  line {line}: {cause}" for line, cause in errors[1:_MOST_ERRORS_LISTED]]
        if len(errors) > _MOST_ERRORS_LISTED:
            more.append(f"\n  and {len(errors) - _MOST_ERRORS_LISTED:,} more bad rows")
        raise source.error(errors[0][1] + "".join(more), f"line {errors[0][0]}")
    if not 0 < len(entries) <= MOST_BOXES:
        raise source.error(f"has {len(entries):,} boxes, and a load list has from 1 to {MOST_BOXES:,}")
    if wrong := [entry for entry in entries if entry.box.number and not iso6346.is_valid(entry.box.number)]:
        notes.append(
            f"{source.path.name}, line {wrong[0].line}: {wrong[0].box.number} is not a valid container number"
            + (f", nor are {len(wrong) - 1:,} more." if len(wrong) > 1 else ".")
        )
    return LoadList(source, entries, notes)


def _entry(row: Row, header: Header) -> Entry:
    def value(column: str, parse: Callable[[str], _Value], default: _Value) -> _Value:
        text = row.cells.get(column, "")
        require(bool(text) or column not in _REQUIRED, f"{column} is empty")
        try:
            return parse(text) if text else default
        except ValueError as error:
            raise ValueError(f"{column}: {error}") from error

    size_type = value("size_type", _size_type, "")
    temperature = value("temperature_c", parse_number, None)
    empty = value("empty", _flag, False)
    # Where the list does not say, a full reefer is taken to need a plug.
    needs_plug = temperature is not None or (size_type[2] in "R3" and not empty and "live_reefer" not in header.names)
    box = Container(
        size_type,
        value("gross_mass_kg", _tonnes, 0.0),
        discharge_port=value("discharge_port", str.upper, ""),
        load_port=value("load_port", str.upper, ""),
        number=value("container", _number, ""),
        empty=empty,
        live_reefer=value("live_reefer", _flag, needs_plug),
        temperature_c=temperature,
        dangerous=value("dangerous", lambda text: tuple(DangerousGoods(*g.split("/", 1)) for g in text.split()), ()),
        kept={
            title: row.cells[name]
            for title, name in zip(header.titles, header.names, strict=True)
            if name not in COLUMNS and row.cells.get(name)
        },
    )
    position, sequence = value("cell", parse_position, ASHORE), value("sequence", _count, 0)
    came_at = position if not sequence and "arrival_cell" not in header.names else ASHORE
    place = None
    if any(row.cells.get(column) for column in _YARD):
        place = YardPlace(value(_YARD[0], str.upper, ""), *(value(column, _count, 0) for column in _YARD[1:]))
        require(all(place), "a yard place needs a block, and a bay, row and tier that count from 1")
    return Entry(
        row.line,
        box,
        position,
        value("arrival_cell", parse_position, came_at),
        sequence,
        value("crane", _count, 0),
        value("locked", _flag, False),
        value("ashore_because", str, ""),
        place,
        value("discharge_call", _count, None),
    )


def _number(text: str) -> str:
    compact = iso6346.compact(text)
    return str(compact) if iso6346.is_valid(compact) else text


def _size_type(text: str) -> str:
    code = text.upper()
    dimensions(code)
    # These look like ISO codes and are not: 40HC would read as a low box, and 45HC as 40 ft.
    return {"20DV": "22G1", "20GP": "22G1", "40DV": "42G1", "40GP": "42G1", "40HC": "45G1", "45HC": "L5G1"}.get(
        code, code
    )


def _tonnes(text: str) -> float:
    kilograms = parse_number(text, grouped=True)
    require(_LIGHTEST_KG <= kilograms <= _HEAVIEST_KG, f"a box does not weigh {text} kg")
    return kilograms / 1000


def _count(text: str) -> int:
    number = parse_number(text, grouped=True)
    require(0 <= number <= MOST_BOXES and number.is_integer(), f"'{text}' is not a whole number in range")
    return int(number)


def _flag(text: str) -> bool:
    require(text.lower() in _YES | _NO, f"'{text}' is neither yes nor no")
    return text.lower() in _YES
