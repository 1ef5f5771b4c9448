"""Delimited text as people and spreadsheets save it: any separator, a title above the header, empty rows."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from stowplanner.formats.source import Source

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 50
# A spreadsheet takes a cell that begins with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class Header(NamedTuple):
    separator: str
    line: int
    titles: list[str]
    names: list[str]


class Row(NamedTuple):
    line: int
    cells: dict[str, str]


def column_name(title: str) -> str:
    return re.sub(r"[\W_]+", "_", title.casefold()).strip("_")


def find_header(source: Source, wanted: Collection[str], at_least: int) -> Header | None:
    """The first line with `at_least` of the wanted column names."""
    for number, line in enumerate(source.text[:100_000].split("\n")[:_HEADER_WITHIN], 1):
        for separator in _SEPARATORS:
            titles = [
                title.strip() for title in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            ]
            names = [column_name(title) for title in titles]
            if len(set(names) & set(wanted)) >= at_least:
                return Header(separator, number, titles, names)
    return None


def rows(source: Source, header: Header) -> Iterator[Row]:
    """The rows below the header that hold anything, their cells trimmed."""
    named = [name for name in header.names if name]
    if twice := next((name for name in named if named.count(name) > 1), None):
        raise source.error(f"there are two columns named {twice}", f"line {header.line}")
    body = "".join(source.text.split("\n", header.line)[header.line :])
    reader = csv.reader(io.StringIO(body), delimiter=header.separator, skipinitialspace=True)
    try:
        for fields in reader:
            cells, line = [_unguarded(field.strip()) for field in fields], header.line + reader.line_num
            if any(cells[len(header.names) :]):
                raise source.error(
                    f"the row has {len(cells)} values, and the header {len(header.names)}", f"line {line}"
                )
            if any(cells) and cells != header.titles:
                yield Row(line, dict(zip(header.names, cells, strict=False)))
    except csv.Error as error:
        raise source.error(str(error), f"line {header.line + reader.line_num}") from error


def guarded(text: str) -> str:
    """Text for a cell, with an apostrophe before anything that a spreadsheet would run."""
    return "'" + text if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and text.lstrip("'").startswith(_FORMULA_STARTS) else text


def parse_number(text: str, *, grouped: bool = False) -> float:
    """A number with a decimal point or comma.

    With `grouped`, a lone separator before exactly three digits divides thousands, as in 24,000 or 24.000.
    """
    digits = re.sub(r"[\s'’]", "", text).replace("−", "-")  # noqa: RUF001
    marks = re.findall(r"[.,]", digits)
    if len(set(marks)) == 2 or len(marks) > 1 or (grouped and marks):
        thousands = re.escape(marks[0])
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({thousands}\d{{3}})+((?!{thousands})[.,]\d+)?", digits):
            digits = digits.replace(marks[0], "")
    if not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", digits):
        raise ValueError(f"'{text}' is not a number")
    return float(digits.replace(",", "."))
