"""Which hatch cover each stack stands on or lies under."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

# Rows to port and to starboard of the centre line, as `lateral` counts them.
_Span = tuple[float, float]


class Lid(NamedTuple):
    """A cover as one 20 ft bay sees it: the rows that it carries, or those that it closes."""

    bay: int
    on_deck: bool
    port_row: int
    starboard_row: int
    half: int = 0


def lateral(row: int) -> int:
    """Rows from the centre line, negative to port."""
    return (row + 1) // 2 if row % 2 else -row // 2


def covers_of(
    stacks: Sequence[tuple[int, bool, int]], lids: Sequence[Lid], shift: int = 0
) -> tuple[list[tuple[int, ...]], bool]:
    """Cover numbers for stacks given as (bay, on deck, row), and whether any had to be guessed.

    Guessed covers meet `shift` rows further outboard than is usual.
    """
    widest = max((abs(lateral(row)) for _, on_deck, row in stacks if not on_deck), default=0)
    spans: dict[tuple[int, bool], list[_Span]] = {}
    first_number, guessed = {}, False
    for bay in sorted({bay for bay, on_deck, _ in stacks if not on_deck}):
        deck, hold = (_listed([lid for lid in lids if lid[:2] == (bay, on_deck)]) for on_deck in (True, False))
        if not deck and not hold:
            reach = max(abs(lateral(row)) for own, on_deck, row in stacks if own == bay and not on_deck)
            deck, guessed = _usual(reach, widest, shift), True
        first_number[bay] = sum(map(len, spans.values())) // 2
        spans[bay, True], spans[bay, False] = deck or hold, hold if len(hold) == len(deck or hold) else deck
    numbers = []
    for bay, on_deck, row in stacks:
        gaps = [
            max(port - lateral(row), lateral(row) - starboard, 0) for port, starboard in spans.get((bay, on_deck), [])
        ]
        # A deck stack beside the covers stands on pedestals, but every hold stack is under one.
        nearest = 0 if on_deck else min(gaps, default=0)
        numbers.append(tuple(first_number[bay] + index for index, gap in enumerate(gaps) if gap == nearest))
    return numbers, guessed


def _listed(lids: Sequence[Lid]) -> list[_Span]:
    """Each half of a bay lists the same covers. Where they disagree, the half with fewer overlaps is believed."""
    by_half = defaultdict(set)
    for lid in lids:
        port, starboard = sorted((lateral(lid.port_row), lateral(lid.starboard_row)))
        by_half[lid.half].add((float(port), float(starboard)))
    listings = [sorted(spans) for spans in by_half.values()]
    return min(listings, key=lambda spans: (-len(spans), sum(a[1] >= b[0] for a, b in pairwise(spans))), default=[])


def _usual(reach: int, widest: int, shift: int) -> list[_Span]:
    """Covers four to six rows wide: one on a small hatch, three on most, four on the largest ships."""
    far = 99.0
    inner = max((widest // 2 if widest >= 9 else round(widest / 3)) + shift, 1)
    if reach <= inner or widest < 3:
        return [(-far, far)]
    if widest >= 9:
        return [(-far, -inner - 1), (-inner, 0), (0, inner), (inner + 1, far)]
    return [(-far, -inner - 1), (-inner, inner), (inner + 1, far)]
