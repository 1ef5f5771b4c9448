"""Handling codes, from a HAN segment or from the freer text of an FTX+HAN."""

import re
from collections.abc import Callable

from stowplanner.formats.edifact.syntax import Segment

SWITCHED_OFF = "NOR"

_USUAL = frozenset(["OND", "UND", "KCO", "RFA", "FLX", "NOR", "NOV", "SMC"])
_SPELT_OUT = {
    "OND": re.compile(r"OD|DECK|((STOW|LOAD) )?(ON|ABOVE) ?DECK( ONLY| STOW(AGE)?)?"),
    "UND": re.compile(r"UD|BDK|UNDER|((STOW|LOAD) )?(UNDER|BELOW) ?DECK( ONLY| STOW(AGE)?)?"),
}


def handling_codes(segment: Segment, note: Callable[[str], None]) -> list[str]:
    """Other text stays among the box's kept segments, with a warning if it speaks of the deck."""
    if segment(0) == "HAN":
        texts = [segment(1, 3) if segment.code(1) in ("", "ZZZ") else segment(1)]
    else:
        texts = [segment(3), *(segment(4, at) for at in range(5))]
    codes = []
    for phrase in re.split(r"[,;/]", ",".join(texts).upper()):
        words = re.findall(r"\w+", phrase)
        spelt = [code for code, pattern in _SPELT_OUT.items() if pattern.fullmatch(" ".join(words))]
        coded = all(re.fullmatch(r"[A-Z][A-Z0-9]{2}", word) and word not in ("NOT", "ZZZ") for word in words)
        if spelt:
            codes += spelt
        elif coded and (len(words) == 1 or not _USUAL.isdisjoint(words)):
            codes += words
        elif "DECK" in phrase or not _USUAL.isdisjoint(words):
            note(f"the handling instruction '{phrase.strip()}' is not understood, and is not applied.")
    return codes
