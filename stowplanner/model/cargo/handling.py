"""SMDG handling codes, and what each asks of a box's cell."""

from collections.abc import Iterable

import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.values import Bools, read_only, remembered

ON_DECK, UNDER_DECK, NOTHING_ON_TOP, NOT_RUNNING = "OND", "UND", "NOV", "NOR"
MEANINGS = {
    ON_DECK: "on deck",
    UNDER_DECK: "under deck",
    NOTHING_ON_TOP: "nothing on top",
    "KCO": "keep cool",
    NOT_RUNNING: "reefer switched off",
    "RFA": "food-grade reefer",
    "FLX": "flexitank",
}
_APPLIED = {ON_DECK, UNDER_DECK, NOTHING_ON_TOP}
# These describe the box, and ask nothing of its cell.
_DESCRIPTIVE = {NOT_RUNNING, "RFA", "FLX"}


def not_applied(codes: Iterable[str]) -> list[str]:
    """The codes that may ask something of a cell which no rule checks."""
    return [code for code in codes if code not in _APPLIED and code not in _DESCRIPTIVE]


def code_words(code: str) -> str:
    words = f"{code}: {MEANINGS[code]}" if code in MEANINGS else code
    return f"{words} (not applied)" if not_applied([code]) else words


@remembered
def boxes_by_code(cargo: Cargo) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, box in enumerate(cargo):
        for code in box.handling:
            found.setdefault(code, []).append(index)
    return found


def having(cargo: Cargo, code: str) -> Bools:
    found = np.zeros(len(cargo), np.bool_)
    found[boxes_by_code(cargo).get(code, [])] = True
    return read_only(found)
