"""Reading a load list, a yard inventory, or a plan that we wrote as a table."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from stowplanner.formats.entries import (
    UNKNOWN_PORT,
    Entry,
    Listing,
    Role,
    container_number,
    is_real_number,
    note_oddities,
)
from stowplanner.formats.errors import FileError
from stowplanner.formats.lists import values
from stowplanner.formats.lists.columns import Field, Mapping, MassUnit, Purpose, guess_mapping, recognised, unit_in
from stowplanner.formats.lists.sheets import Row, Sheet, delimited, is_workbook
from stowplanner.formats.source import MOST_BOXES, Source
from stowplanner.model.cargo.container import Container
from stowplanner.model.ship.position import ASHORE, parse_position
from stowplanner.model.values import require
from stowplanner.model.yard.yard import YardPlace

_Value = TypeVar("_Value")

_MASSES = (Field.VGM, Field.MASS)
_PORTS = (Field.SHIP_PORT, Field.PORT, Field.FINAL_PORT)
_YARD_PARTS = (Field.YARD_BLOCK, Field.YARD_BAY, Field.YARD_ROW, Field.YARD_TIER)
_TOTAL = re.compile(r"\W*((sub|grand)\W*)?(total|sum\b|summe|gesamt|合计|总计|小计)", re.IGNORECASE)
# Kept on a box whose list names its ship.
FOR_SHIP = "Ship"


def is_list(source: Source) -> bool:
    if is_workbook(source):
        return True
    with suppress(FileError):
        return recognised(guess_mapping([Sheet("", delimited(source, source.text[:30_000]))])) >= 2
    return source.path.suffix.lower() == ".csv"


def read_list(source: Source, sheets: list[Sheet], mapping: Mapping) -> Listing:
    """A row that should be a box and cannot be read goes into `unread`; any other that is passed over, into a note."""
    sheet = sheets[mapping.sheet]
    if len(sheet.rows) - mapping.header - 1 > MOST_BOXES + 100:
        raise source.error(f"has more than the limit of {MOST_BOXES:,} boxes")
    if not sheet.rows:
        raise source.error("has no rows")
    reader = _Reader(source, sheet.rows[mapping.header], mapping)
    body = sheet.rows[mapping.header + 1 :]
    for index, row in enumerate(body):
        if index % 500 == 0:
            source.advance(index / len(body))
        reader.read(row, last=row is body[-1])
    listing = reader.listing
    if not listing.entries:
        raise source.error(
            "has no row that can be read as a box" + "".join(f"\n  {line}" for line in listing.unread[:10])
        )
    for other in sheets:
        if other is not sheet and recognised(guess_mapping([other])) >= 3:
            source.note(f"only sheet {sheet.name} is read.", f"sheet {other.name}")
    reader.note_units()
    note_oddities(listing)
    return listing


class _Reader:
    def __init__(self, source: Source, header: Row, mapping: Mapping) -> None:
        self._source, self._header, self._mapping = source, header, mapping
        self._columns: dict[Field, list[int]] = defaultdict(list)
        for index, field in enumerate(mapping.fields):
            if field:
                self._columns[field].append(index)
        has = set(self._columns)
        lacks = [
            name
            for name, fields in (("size", {Field.SIZE}), ("mass", _MASSES), ("discharge port", _PORTS))
            if has.isdisjoint(fields)
        ]
        located = Field.NUMBER in has and not has.isdisjoint({Field.YARD, Field.YARD_TIER, Field.CELL})
        inventory = mapping.purpose == Purpose.INVENTORY or (
            mapping.purpose == Purpose.AUTOMATIC and bool(lacks) and located and Field.CELL not in has
        )
        if inventory and not located:
            raise source.error(
                "a yard inventory needs columns for the container number and the yard position", header.place
            )
        if lacks and lacks != ["discharge port"] and not inventory:
            raise source.error(
                f"no column is recognised as {' or '.join(lacks)} among: {', '.join(filter(None, header.cells))[:300]}",
                header.place,
            )
        role = Role.WHOLE_SHIP if Field.ARRIVAL_CELL in has else Role.ADDITION
        self.listing = Listing(source, Role.INVENTORY if inventory else role)
        self._units: dict[MassUnit, str] = {}
        self._row = header

    def _all(self, *fields: Field) -> list[tuple[str, str]]:
        """Title and text of each filled cell of these fields."""
        cells = self._row.cells
        filled = (at for field in fields for at in self._columns.get(field, ()) if at < len(cells))
        return [(self._title(at), cells[at]) for at in filled if cells[at].upper() not in values.NOTHING]

    def _title(self, column: int) -> str:
        titles = self._header.cells
        return titles[column] if column < len(titles) and titles[column] else f"Column {column + 1}"

    def _text(self, *fields: Field) -> str:
        return next((text for _, text in self._all(*fields)), "")

    def _optional(self, field: Field, parse: Callable[[str], _Value], default: _Value) -> _Value:
        """A box is still a box if one of these cannot be read."""
        try:
            return parse(text) if (text := self._text(field)) else default
        except ValueError as error:
            self._source.note(f"{field.lower()} is left out: {error}.", self._row.place)
            return default

    def read(self, row: Row, last: bool) -> None:
        self._row = row
        number = container_number(self._text(Field.NUMBER))
        if row.cells == self._header.cells or (not is_real_number(number) and any(map(_TOTAL.match, row.cells))):
            return
        try:
            require(
                not any(row.cells[len(self._header.cells) :]) or is_workbook(self._source),
                "it has more values than the header has titles",
            )
            if last and len(row.cells) < len(self._header.cells) and not self._source.text.endswith("\n"):
                self._source.note("the last row is short; the file may be cut off.", row.place)
            boxes = self._optional(Field.COUNT, values.count, 1) if not is_real_number(number) else 1
            if len(self.listing.entries) + boxes > MOST_BOXES:
                raise self._source.error(f"has more than the limit of {MOST_BOXES:,} boxes", row.place)
            self.listing.entries += [self._entry(number, boxes)] * boxes if boxes else []
        except ValueError as error:
            figures = sum(any(map(str.isdigit, text)) for _, text in self._all(Field.SIZE, *_MASSES))
            if is_real_number(number) or (figures + bool(self._text(*_PORTS)) + bool(number) >= 2 and figures):
                self.listing.unread.append(
                    f"{self._source.path.name}, {row.place}: {number + ': ' if number else ''}{error}"
                )
            else:
                self._source.note("passed over, since it describes no box.", row.place)

    def _mass(self, boxes: int) -> tuple[float, bool]:
        """The mass, and whether it is verified. A VGM column may hold only a yes or a zero."""
        verified = [(title, text) for title, text in self._all(Field.VGM) if re.search("[1-9]", text) and text != "1"]
        for title, text in (verified or self._all(Field.MASS))[:1]:
            said = (self._mapping.unit, unit_in(self._text(Field.MASS_UNIT)), unit_in(title), unit_in(text))
            unit = next((each for each in said if each != MassUnit.AUTOMATIC), MassUnit.AUTOMATIC)
            mass, taken = values.tonnes(text, unit, boxes)
            if unit == MassUnit.AUTOMATIC and (taken == MassUnit.TONNES or not text.isdigit() or self._units):
                self._units.setdefault(taken, f"{text} is {mass:g} t")
            return mass, bool(verified)
        raise ValueError("the mass is missing")

    def note_units(self) -> None:
        if self._units:
            examples = " and ".join(self._units.values())
            self._source.note(f"the masses have no unit, and are read by what a box can weigh: {examples}.")

    def _places(self) -> tuple[int, YardPlace | None]:
        """A column called "position" may hold cells or yard positions, which do not look alike."""
        yard = (
            "-".join(filter(None, map(self._text, _YARD_PARTS)))
            if self._text(Field.YARD_TIER)
            else self._text(Field.YARD)
        )
        cell = self._text(Field.CELL)
        if not cell and self._text(Field.TIER):
            cell = "-".join(filter(None, map(self._text, (Field.BAY, Field.ROW, Field.TIER))))
        if not yard and (self.listing.role == Role.INVENTORY or re.search("[A-Za-z]", cell)):
            yard, cell = cell, ""
        position, place = ASHORE, None
        try:
            position = parse_position(cell) if cell.strip("0") else ASHORE
        except ValueError:
            self._source.note("the cell is not bay-row-tier, and is left out.", self._row.place)
        try:
            place = values.yard_place(yard) if yard else None
        except ValueError:
            self._source.note("the yard position is not block, bay, row and tier, and is left out.", self._row.place)
        return position, place

    def _entry(self, number: str, boxes: int) -> Entry:
        sizes = [text for _, text in self._all(Field.SIZE)]
        if self.listing.role == Role.INVENTORY:
            require(bool(number), "the container number is missing")
            size_type = "42G1"
            with suppress(ValueError):
                size_type = values.size_type(sizes)
            return Entry(
                self._row.place, Container(size_type, 0.0, UNKNOWN_PORT, number=number), yard=self._places()[1]
            )
        box = self._box(number, values.size_type(sizes, self._text(Field.HEIGHT)), *self._mass(boxes))
        position, place = self._places()
        sequence = self._optional(Field.SEQUENCE, values.count, 0)
        return Entry(
            self._row.place,
            box,
            position,
            self._optional(Field.ARRIVAL_CELL, parse_position, ASHORE),
            sequence,
            self._optional(Field.CRANE, values.count, 0),
            self._optional(Field.LOCKED, values.flag, False),
            self._text(Field.REASON),
            place,
            self._optional(Field.CALLS_AWAY, values.count, None),
        )

    def _box(self, number: str, size_type: str, mass: float, verified: bool) -> Container:
        in_fahrenheit = any(re.search(r"\bF\W*$", title) for title, _ in self._all(Field.TEMPERATURE))
        temperature = self._optional(Field.TEMPERATURE, lambda text: values.celsius(text, in_fahrenheit), None)
        if temperature is None and re.search(r"-\s*\d|\d\s*°?[CF]$", live := self._text(Field.LIVE)):
            with suppress(ValueError):
                temperature = values.celsius(live, False)
        if temperature == 0 and size_type[2] not in "RH3":
            temperature = None
        empty = self._optional(Field.EMPTY, lambda text: values.is_empty(text) or values.flag(text), False)
        empty = empty or any(values.is_empty(text) for _, text in self._all(Field.FULL))
        if live := self._text(Field.LIVE):
            needs_plug = not values.denies(live)
        else:
            # Where the list has no way of saying, a full reefer is taken to need a plug.
            silent = Field.LIVE not in self._columns and Field.TEMPERATURE not in self._columns
            needs_plug = temperature is not None or (
                size_type[2] in "R3" and not empty and (silent or bool(self._text(Field.TEMPERATURE)))
            )
            if size_type[2] in "R3" and not (needs_plug or empty or Field.LIVE in self._columns):
                self._source.note("a full reefer has no temperature, and is taken to be switched off.", self._row.place)
        fields = self._mapping.fields
        kept = {
            self._title(at): text
            for at, text in enumerate(self._row.cells)
            if text and (at >= len(fields) or not fields[at])
        }
        kept |= dict(self._all(*_PORTS)[1:])
        return Container(
            size_type,
            mass,
            discharge_port=values.port(self._text(*_PORTS)) or UNKNOWN_PORT,
            load_port=values.port(self._text(Field.LOAD_PORT)),
            number=number,
            empty=empty,
            live_reefer=needs_plug,
            temperature_c=temperature,
            dangerous=values.dangerous_goods(
                " ".join(text for _, text in self._all(Field.DANGEROUS) if not values.denies(text)),
                self._text(Field.UN_NUMBER),
            ),
            overhang=values.overhang(
                *map(self._text, (Field.OVERHANG, Field.OVER_TOP, Field.OVER_LEFT, Field.OVER_RIGHT))
            ),
            operator=self._text(Field.OPERATOR),
            verified_mass=verified,
            kept=kept | ({FOR_SHIP: ship} if (ship := self._text(Field.VESSEL)) else {}),
        )
