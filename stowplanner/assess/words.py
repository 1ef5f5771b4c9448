"""Figures in words."""

import math
from collections.abc import Callable

from stowplanner.assess.limits import Band
from stowplanner.model.values import SLACK


def trim_words(trim: float) -> str:
    if abs(trim) < 0.005:
        return "even keel"
    return f"{abs(trim):.2f} m by the {'head' if trim > 0 else 'stern'}"


def list_words(list_deg: float) -> str:
    if abs(list_deg) < 0.005:
        return "upright"
    return f"{abs(list_deg):.2f}° to {'starboard' if list_deg > 0 else 'port'}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def amount(size: float, decimals: int) -> str:
    """A size for a message, with more decimals where it would otherwise read as nothing."""
    while decimals < 4 and round(size, decimals) == 0:
        decimals += 1
    return f"{size:,.{decimals}f}"


def per_cent(share: float) -> str:
    """Of a limit. A share that is over it never reads 100 %."""
    if 1 + SLACK < share < 1.01:
        return f"{math.ceil(1000 * (share - SLACK)) / 10:.1f} %"
    return f"{100 * share:.0f} %"


def with_unit(figure: str, unit: str) -> str:
    return f"{figure}°" if unit == "°" else f"{figure} {unit}"


def marked(text: str, estimated: bool) -> str:
    return f"{text} (estimated)" if estimated else text


def band_words(
    band: Band, words: Callable[[float], str], *, at_least: str = "at least", at_most: str = "at most"
) -> str:
    if math.isinf(band.least):
        return f"{at_most} {words(band.most)}"
    if math.isinf(band.most):
        return f"{at_least} {words(band.least)}"
    return f"{words(band.least)} to {words(band.most)}"
