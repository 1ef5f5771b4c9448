"""Where a row says that its box is: its cell on board, and its position in the yard."""

import re
from collections.abc import Iterator, Sequence

from stowplanner.formats.lists.columns import Field
from stowplanner.formats.lists.handling_words import codes_in_place_of_cell
from stowplanner.formats.lists.row_cells import RowCells
from stowplanner.formats.lists.sheets import Row
from stowplanner.formats.lists.yard_places import YardPlaces
from stowplanner.model.ship.position import ASHORE, parse_position
from stowplanner.model.yard.yard import YardPlace

_YARD_PARTS = (Field.YARD_BLOCK, Field.YARD_BAY, Field.YARD_ROW, Field.YARD_TIER)
_CELL_PARTS = (Field.BAY, Field.ROW, Field.TIER)


class PlaceReader:
    def __init__(self, cells: RowCells, body: Sequence[Row], all_in_yard: bool) -> None:
        self._cells, self._all_in_yard = cells, all_in_yard
        self._yard = YardPlaces(self._yard_texts(body) if cells.has(Field.YARD, Field.YARD_TIER, Field.CELL) else ())

    def _yard_texts(self, body: Sequence[Row]) -> Iterator[str]:
        for self._cells.row in body:
            yield self._texts()[1]

    def _texts(self) -> tuple[str, str]:
        """A column called "position" may hold cells or yard positions, which do not look alike."""
        cells = self._cells
        yard = cells.text(Field.YARD)
        if cells.text(Field.YARD_TIER):
            yard = "-".join(filter(None, map(cells.text, _YARD_PARTS)))
        cell = cells.text(Field.CELL)
        if codes_in_place_of_cell(cell):
            cell = ""
        if not cell and cells.text(Field.TIER):
            cell = "-".join(filter(None, map(cells.text, _CELL_PARTS)))
        return ("", cell) if not yard and (self._all_in_yard or re.search("[A-Za-z]", cell)) else (cell, yard)

    def read(self) -> tuple[int, YardPlace | None]:
        cells, (cell, yard) = self._cells, self._texts()
        position, place = ASHORE, None
        try:
            position = parse_position(cell) if cell.strip("0") else ASHORE
        except ValueError:
            cells.note(f"the cell is not bay-row-tier, and is left out{cells.named(Field.CELL, *_CELL_PARTS)}.")
        try:
            place = self._yard.place(yard) if yard else None
        except ValueError:
            columns = cells.named(Field.YARD, *_YARD_PARTS) or cells.named(Field.CELL, *_CELL_PARTS)
            cells.note(f"the yard position is not block, bay, row and tier, and is left out{columns}.")
        return position, place
