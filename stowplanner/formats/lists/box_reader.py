"""One box, from the cells of its row in a list."""

import re
from contextlib import suppress

from stowplanner.formats.entries import UNKNOWN_PORT, is_real_number
from stowplanner.formats.lists import hazards, values
from stowplanner.formats.lists.columns import Field, MassUnit, unit_in
from stowplanner.formats.lists.handling_words import codes_in_cell, codes_in_remark
from stowplanner.formats.lists.row_cells import RowCells
from stowplanner.formats.size_codes import trade_code
from stowplanner.model.cargo.container import Container, DangerousGoods, Overhang, coded_length
from stowplanner.model.values import require

SIZES = (Field.SIZE, Field.LENGTH)
MASSES = (Field.VGM, Field.MASS)
PORTS = (Field.SHIP_PORT, Field.PORT, Field.FINAL_PORT)
_SIDES = {
    Field.OVER_TOP: "OH",
    Field.OVER_LEFT: "OWL",
    Field.OVER_RIGHT: "OWR",
    Field.OVER_WIDTH: "OW",
    Field.OVER_FRONT: "OLF",
    Field.OVER_BACK: "OLB",
    Field.OVER_LENGTH: "OL",
}
SAFETY = (Field.DANGEROUS, Field.UN_NUMBER, Field.TEMPERATURE, Field.LIVE, Field.OVERHANG, Field.HANDLING, *_SIDES)
# Shown with the box, as the columns that are not understood are.
_KEPT = (None, Field.REMARK, Field.CATEGORY, Field.VISIT, Field.TARE)


class BoxReader:
    def __init__(self, cells: RowCells) -> None:
        self._cells = cells
        # Our own table holds whatever a message held, such as a box with no mass or with a size code of its own.
        self._ours = cells.has(Field.ARRIVAL_CELL)
        self._units: dict[MassUnit, str] = {}
        self._cleared: set[str] = set()
        self._assumed: set[str] = set()

    def read(self, number: str, boxes: int) -> tuple[Container, frozenset[str], frozenset[str]]:
        """The box, the fields that its row denies, and those that are made up. Raises ValueError."""
        cells = self._cells
        self._cleared, self._assumed = set(), set()
        size_type, feet = self._size(number)
        empty = self._is_empty()
        mass, verified = self._mass(number, boxes, size_type, empty)
        kept = {
            cells.title(at): text
            for at, text in enumerate(cells.row.cells)
            if text and (at >= len(cells.mapping.fields) or cells.mapping.fields[at] in _KEPT)
        }
        kept |= dict(cells.all(*PORTS)[1:])
        handling = self._handling(kept)
        live, temperature = self._reefer(size_type, empty, "NOR" in handling)
        if live:
            handling = tuple(code for code in handling if code != "NOR")
        box = Container(
            size_type,
            mass,
            discharge_port=values.port(cells.text(*PORTS)) or UNKNOWN_PORT,
            load_port=values.port(cells.text(Field.LOAD_PORT)),
            number=number,
            empty=empty,
            live_reefer=live,
            temperature_c=temperature,
            dangerous=self._dangerous(),
            overhang=self._overhang(),
            feet=feet,
            operator=cells.text(Field.OPERATOR),
            verified_mass=verified,
            bundled=tuple(cells.text(Field.BUNDLED).split()) if self._ours else (),
            breakbulk=cells.optional(Field.BREAKBULK, values.flag, False),
            kept=kept,
            booked=self._ours and cells.optional(Field.BOOKED, values.flag, False),
            handling=handling,
        )
        return box, frozenset(self._cleared), frozenset(self._assumed)

    def _size(self, number: str) -> tuple[str, int | None]:
        cells = self._cells
        if not cells.has(*SIZES):
            require(is_real_number(number), "a list without sizes needs each box's number")
            self._assumed.add("size_type")
            return "42G1", None
        code = cells.text(Field.SIZE)
        if self._ours and (length := cells.text(Field.LENGTH)) and not trade_code(code):
            return code.upper(), None if coded_length(code.upper()) else values.count(length)
        return values.size_type([text for _, text in cells.all(*SIZES)], cells.text(Field.HEIGHT)), None

    def _is_empty(self) -> bool:
        cells = self._cells
        states = [text for _, text in cells.all(Field.FULL)]
        empty = cells.optional(Field.EMPTY, lambda text: values.is_empty(text) or values.flag(text), False)
        if empty or any(map(values.is_empty, states)):
            return True
        if values.denies(cells.text(Field.EMPTY)) or any(map(values.is_full, states)):
            self._cleared.add("empty")
        return False

    def _mass(self, number: str, boxes: int, size_type: str, empty: bool) -> tuple[float, bool]:
        """The mass, and whether it is verified. A VGM column may hold only a yes or a zero."""
        cells = self._cells
        verified = [(title, text) for title, text in cells.all(Field.VGM) if re.search("[1-9]", text) and text != "1"]
        given = verified or cells.all(Field.MASS)
        is_zero = bool(given) and re.fullmatch(r"[0.,]+", given[0][1]) is not None
        if self._ours and given and given[0][1].isdigit() and unit_in(given[0][0]) == MassUnit.KILOGRAMS:
            return int(given[0][1]) / 1000, bool(verified) or values.affirms(cells.text(Field.VGM))
        if given and not (is_zero and empty):
            return self._tonnes(*given[0], boxes), bool(verified) or values.affirms(cells.text(Field.VGM))
        is_load_list = cells.has(*SIZES) and cells.has(*PORTS)
        if cells.has(*SAFETY) and is_real_number(number) and not (cells.has(*MASSES) or is_load_list or empty):
            return 0.0, False
        require(empty, "the mass is missing")
        for title, text in cells.all(Field.TARE):
            with suppress(ValueError):
                return self._tonnes(title, text, boxes), False
        self._assumed.add("mass")
        cells.note("an empty box has no mass, and is given the usual tare for its size and type.")
        return values.usual_tare(size_type), False

    def _tonnes(self, title: str, text: str, boxes: int) -> float:
        cells = self._cells
        said = (cells.mapping.unit, unit_in(cells.text(Field.MASS_UNIT)), unit_in(title), unit_in(text))
        unit = next((each for each in said if each != MassUnit.AUTOMATIC), MassUnit.AUTOMATIC)
        mass, taken = values.tonnes(text, unit, boxes)
        if unit == MassUnit.AUTOMATIC and (taken == MassUnit.TONNES or not text.isdigit() or self._units):
            self._units.setdefault(taken, f"{text} is {mass:g} t")
        return mass

    def note_units(self) -> None:
        if self._units:
            examples = " and ".join(self._units.values())
            self._cells.source.note(f"the masses have no unit, and are read by what a box can weigh: {examples}.")

    def handling_in_cell(self) -> tuple[str, ...]:
        """A column called "stowage" may say "on deck" in place of a cell."""
        text = self._cells.text(Field.CELL)
        return codes_in_remark(text) if text and not any(map(str.isdigit, text)) else ()

    def _handling(self, kept: dict[str, str]) -> tuple[str, ...]:
        cells = self._cells
        codes, denied = list(self.handling_in_cell()), False
        for title, text in cells.all(Field.HANDLING):
            if values.denies(text):
                denied = True
                continue
            found, rest = codes_in_cell(text)
            if rest and self._ours and text.isupper():
                # Messages have codes of other lengths too.
                found, rest = tuple(text.split()), ""
            codes += found
            if rest:
                kept[title] = text
                cells.note(f"the handling '{rest[:40]}' is not understood, and is only kept as a remark.")
        for title, text in cells.all(Field.REMARK):
            if found := codes_in_remark(text):
                codes += found
                cells.note(f"the column {title} is taken to order the handling {' '.join(found)}.")
        if any(text.upper().endswith("NOR") for _, text in cells.all(Field.SIZE, Field.LIVE, Field.TEMPERATURE)):
            codes.append("NOR")
        if self._ours and not codes and not cells.has(Field.HANDLING):
            # Our own table has not always had this column.
            self._assumed.add("handling")
        if denied and not codes:
            self._cleared.add("handling")
        return tuple(dict.fromkeys(codes))

    def _temperature(self, size_type: str) -> float | None:
        cells = self._cells
        in_fahrenheit = cells.text(Field.TEMPERATURE_UNIT).upper().lstrip("°").startswith("F") or any(
            re.search(r"[\W_]F\W*$", title.upper()) for title, _ in cells.all(Field.TEMPERATURE)
        )
        temperature = None
        if cells.text(Field.TEMPERATURE).upper() != "NOR":
            temperature = cells.optional(Field.TEMPERATURE, lambda text: values.celsius(text, in_fahrenheit), None)
        if temperature is None and re.search(r"-\s*\d|\d\s*°?[CF]$", live := cells.text(Field.LIVE)):
            with suppress(ValueError):
                temperature = values.celsius(live, in_fahrenheit)
        # Some systems fill the column with zeros.
        is_filler = re.fullmatch(r"[0.,]+", cells.text(Field.TEMPERATURE)) and size_type[2:3] not in ("R", "H", "3")
        return None if is_filler and not values.affirms(cells.text(Field.LIVE)) else temperature

    def _reefer(self, size_type: str, empty: bool, not_operating: bool) -> tuple[bool, float | None]:
        """Whether the box needs a plug, and its temperature."""
        cells = self._cells
        temperature, live = self._temperature(size_type), cells.text(Field.LIVE)
        if not_operating and values.affirms(live):
            cells.note("is marked both as a live reefer and as NOR, and is taken to need a plug.")
        elif not_operating or values.denies(live):
            if temperature:
                cells.note("has a temperature, but is said not to be a live reefer, and gets no plug.")
            self._cleared |= {"live_reefer", "temperature_c"}
            return False, None
        if live or temperature is not None:
            return True, temperature
        if size_type[2:3] not in ("R", "3") or empty:
            return False, None
        if cells.text(Field.TEMPERATURE) or not cells.has(Field.LIVE, Field.TEMPERATURE):
            # Where the list has no way of saying, a full reefer is taken to need a plug.
            self._assumed.add("live_reefer")
            return True, None
        if not cells.has(Field.LIVE):
            cells.note("a full reefer has no temperature, and is taken to be switched off.")
        return False, None

    def _dangerous(self) -> tuple[DangerousGoods, ...]:
        cells = self._cells
        if not cells.has(Field.DANGEROUS, Field.UN_NUMBER):
            return ()
        classes, numbers = (
            " ".join(text for _, text in cells.all(field) if not values.denies(text))
            for field in (Field.DANGEROUS, Field.UN_NUMBER)
        )
        if not classes and not numbers:
            if cells.text(Field.DANGEROUS):
                self._cleared.add("dangerous")
            return ()
        return hazards.with_details(
            hazards.dangerous_goods(classes, numbers),
            subsidiary=",".join(text for _, text in cells.all(Field.SUBSIDIARY)),
            packing_group=cells.text(Field.PACKING_GROUP),
            limited_quantity=cells.text(Field.LIMITED_QUANTITY),
            segregation_groups=cells.text(Field.SEGREGATION_GROUPS),
            flash_point=cells.text(Field.FLASH_POINT),
            name=cells.text(Field.SHIPPING_NAME),
        )

    def _overhang(self) -> Overhang | None:
        cells = self._cells
        text = cells.text(Field.OVERHANG)
        columns = {code: cell for field, code in _SIDES.items() if cells.has(field) for cell in cells.all(field)}
        overhang = values.overhang(text, columns) if text or columns else None
        if overhang is None and text:
            self._cleared.add("overhang")
        return overhang
