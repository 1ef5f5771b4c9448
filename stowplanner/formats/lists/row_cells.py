"""The cells of a list's current row, by what their columns hold."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

from stowplanner.formats.lists.columns import Field, Mapping
from stowplanner.formats.lists.sheets import Row
from stowplanner.formats.lists.values import NOTHING
from stowplanner.formats.source import Source

_Value = TypeVar("_Value")
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}


def _plain(text: str) -> str:
    """Full-width letters and digits as ordinary ones, and each accent joined to its letter."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).translate(_FULL_WIDTH)


class RowCells:
    def __init__(self, source: Source, header: Row, mapping: Mapping) -> None:
        self.source, self.header, self.mapping, self.row = source, header, mapping, header
        self._columns: dict[Field, list[int]] = defaultdict(list)
        for index, field in enumerate(mapping.fields):
            if field:
                self._columns[field].append(index)

    def has(self, *fields: Field) -> bool:
        """Whether the list has a column for any of these."""
        return not self._columns.keys().isdisjoint(fields)

    def all(self, *fields: Field) -> list[tuple[str, str]]:
        """Title and text of each filled cell of these fields."""
        cells = self.row.cells
        return [
            (self.title(at), _plain(cells[at]))
            for field in fields
            for at in self._columns.get(field, ())
            if at < len(cells) and cells[at].upper() not in NOTHING
        ]

    def title(self, column: int) -> str:
        titles = self.header.cells
        return titles[column] if column < len(titles) and titles[column] else f"Column {column + 1}"

    def text(self, *fields: Field) -> str:
        filled = self.all(*fields) if self.has(*fields) else None
        return filled[0][1] if filled else ""

    def optional(self, field: Field, parse: Callable[[str], _Value], default: _Value) -> _Value:
        """A box is still a box if one of these cannot be read."""
        try:
            return parse(text) if (text := self.text(field)) else default
        except ValueError as error:
            self.note(f"{field.lower()} is left out: {error}.")
            return default

    def note(self, remark: str) -> None:
        self.source.note(remark, self.row.place)
