"""Handling codes, from a HAN segment or from the freer text of an FTX+HAN."""

import re
from collections.abc import Callable

from stowplanner.formats.edifact.syntax import Segment, lines_of
from stowplanner.formats.placeholders import if_known

SWITCHED_OFF = "NOR"

_USUAL = frozenset(["OND", "UND", "KCO", "RFA", "FLX", "NOR", "NOV", "SMC"])
_SPELT_OUT = {
    "OND": re.compile(r"OD|DECK|((STOW|LOAD) )?(ON|ABOVE) ?DECK( ONLY| STOW(AGE)?)?"),
    "UND": re.compile(r"UD|BDK|UNDER|((STOW|LOAD) )?(UNDER|BELOW) ?DECK( ONLY| STOW(AGE)?)?"),
}
_INSTRUCTIONS = ("SIN", "LOI", "CLR", "AAI", "OSI", "ZZZ")
_OF_STOWAGE = re.compile(r"DECK|STOW|AWAY FROM|KEEP COOL|\b(OND|UND|KCO|NOV)\b")


def _codes_and_rest(segment: Segment) -> tuple[list[str], list[str]]:
    """The codes, and the phrases that are not understood."""
    if segment(0) == "HAN":
        texts = [segment(1, 3) if segment.code(1) in ("", "ZZZ") else segment(1)]
    else:
        texts = [segment(3), *lines_of(segment)]
    codes, rest = [], []
    for phrase in re.split(r"[,;/]", ",".join(map(if_known, texts)).upper()):
        words = re.findall(r"\w+", phrase)
        spelt = [code for code, pattern in _SPELT_OUT.items() if pattern.fullmatch(" ".join(words))]
        coded = all(re.fullmatch(r"[A-Z][A-Z0-9]{2}", word) and word not in ("NOT", "ZZZ") for word in words)
        if spelt:
            codes += spelt
        elif coded and (len(words) == 1 or not _USUAL.isdisjoint(words)):
            codes += words
        elif words not in ([], ["ZZZ"]):
            rest.append(phrase.strip())
    return codes, rest


def is_understood(segment: Segment) -> bool:
    return not _codes_and_rest(segment)[1]


def handling_codes(segment: Segment, note: Callable[[str], None]) -> list[str]:
    """Other text stays among the box's kept segments, with a warning."""
    codes, rest = _codes_and_rest(segment)
    for code in codes:
        if code not in _USUAL:
            note(f"the handling code '{code}' is not known, and is not applied.")
    for phrase in rest:
        note(f"the handling instruction '{phrase}' is not understood, and is not applied.")
    return codes


def note_instruction(remark: Segment, note: Callable[[str], None]) -> None:
    """For an FTX of another kind that seems to say where the box must stand."""
    if remark.code(1) in _INSTRUCTIONS and _OF_STOWAGE.search(text := " ".join(lines_of(remark)).upper()):
        note(f"the remark '{text}' is no handling code, and is not applied.")
