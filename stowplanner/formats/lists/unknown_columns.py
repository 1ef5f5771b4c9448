"""Warnings for columns that are not understood, and may matter to safety."""

import re
from collections.abc import Sequence

from stowplanner.formats.lists import column_contents, values
from stowplanner.formats.lists.columns import Field, Mapping
from stowplanner.formats.lists.handling_words import codes_in_remark
from stowplanner.formats.lists.row_hazards import goods_in_text
from stowplanner.formats.lists.sheets import Row
from stowplanner.formats.source import Source

# What a column may hold: a pattern for the words of its title, and one for its cells.
_SIGNS = {
    "dangerous goods": (
        r"\b(dg|dgs|dgr|imo|imdg|imco|un|undg|unno|adr|onu|ems|class|klasse|classe|clase)\b|haz|danger|gefahr|gevaar"
        r"|peligro|perigo|pericol|farlig|risk|flash|pollut|危|опасн|위험",
        r"\bUN[ :.-]?\d{4}\b|\b(IMDG|IMO|CLASS|CL|DG)[ :.]*[1-9](\.\d)?\b|\b(HAZARDOUS|HAZMAT|DANGEROUS|FLAMMABLE)\b"
        r"|^[1-9](\.[1-6][A-S]?)? ?/ ?[0-3]\d{3}$|^[0-3]\d{3} ?[,/] ?[1-9]\.[1-6]$|^1\.[1-6][A-S]$",
    ),
    "temperatures": (
        r"temp(?!lat|or)|\b(tmp|rf|deg|plug|power|cool|cold)\b|reef|refrig|frigo|k(ü|ue)hl|celsius|fahrenheit"
        r"|set ?point|°|温|冷|темп|온도",
        r"(?<![\w.])[-+]\d{1,2}([.,]\d)? ?(°|DEG|CEL|FAH|[CF]\b)|\d ?(°|℃|DEG\b|CEL\b)|^-\d{1,2}([.,]\d+)?$",
    ),
    "excess sizes": (
        r"\b(oog|o[hwl]|ov[hwl]\w?|o [hwl]|dims?|awk)\b|gauge|gabarit|dimension|excess|exces[oe]|protru|sobre"
        r"|(over|über|ueber) ?(h[eiaöo]|wid|len|siz|dim|breit|l[äa]|ma)|超|негабарит",
        r"\b(OOG|OUT OF GAUGE|OVER ?(HEIGHT|WIDTH|LENGTH|HIGH|WIDE))\b|\b(O/?[HWL]|OV[HWL]|OW[LRPS])[ /:=]*\d{1,3}\b",
    ),
}
_PATTERNS = {kind: (re.compile(title), re.compile(cell)) for kind, (title, cell) in _SIGNS.items()}
_COMMON_CLASSES = {"2.1", "2.2", "2.3", "3", "4.1", "4.2", "4.3", "5.1", "5.2", "6.1", "8", "9"}


def _resembles(title: str, texts: set[str], is_remark: bool) -> str:
    words = " ".join(re.findall(r"[^\W_]+|°", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title))).casefold()
    for kind, (in_title, in_cell) in _PATTERNS.items():
        if in_title.search(words) or any(in_cell.search(text[:300]) for text in texts):
            return kind
    if texts <= _COMMON_CLASSES and (len(texts) > 1 or any("." in text for text in texts)):
        return "dangerous goods"
    if not is_remark and any(codes_in_remark(text[:300]) for text in texts):
        return "handling instructions"
    return ""


def unknown_masses(header: Row, body: Sequence[Row], mapping: Mapping) -> list[str]:
    """The titles of the columns that are not understood, and hold what boxes can weigh."""
    columns = column_contents.columns_of(header.cells, [row.cells for row in body[:20]])
    named = zip(header.cells, mapping.fields, columns, strict=False)
    return [title for title, field, column in named if field is None and column_contents.are_masses(column)]


def note_unknown_columns(source: Source, header: Row, body: Sequence[Row], mapping: Mapping) -> None:
    """Remarks are read only for handling and for hazards that are plainly declared, so they are looked at too."""
    masses = unknown_masses(header, body, mapping) if {Field.VGM, Field.MASS}.isdisjoint(mapping.fields) else []
    for column in range(min(max((len(row.cells) for row in body), default=0), 300)):
        field = mapping.fields[column] if column < len(mapping.fields) else None
        if field not in (None, Field.REMARK, Field.CATEGORY):
            continue
        title = "".join(header.cells[column : column + 1]) or f"number {column + 1}"
        texts = {row.cells[column].upper() for row in body if column < len(row.cells) and row.cells != header.cells}
        texts = {text for text in texts - values.NOTHING if not (values.denies(text) or goods_in_text(text))}
        if texts and (kind := _resembles(title, texts, field == Field.REMARK) or ("masses" if title in masses else "")):
            source.note(
                f"the column '{title[:60]}' looks like {kind}, but is not understood, so the plan takes no account of "
                "that. Give it a usual title, or say what it holds when opening the list in the window."
            )
