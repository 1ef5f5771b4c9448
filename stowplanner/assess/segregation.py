"""The distances that dangerous goods must keep from one another (IMDG Code 7.4.3.2, for ships with closed holds)."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from stowplanner.assess.dangerous_goods.classes import LEVEL_WORDS
from stowplanner.assess.dangerous_goods.pairs import comparable, level_table, strictest
from stowplanner.assess.dangerous_goods.provisions import provisions
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import WIDTH, DangerousGoods
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE, Layout
from stowplanner.model.ship.position import position_words
from stowplanner.model.values import Bools, Floats, Ints, remembered

_NEVER = 1e9
_TOLERANCE = 0.06
# By [level, open boxes in the pair, on deck]: metres lengthwise, or metres across, or bulkheads, any of which will do.
NEEDS = np.array(
    [
        [[(-_NEVER, 0, 0)] * 2] * 3,
        [[(-_NEVER, 0, 0)] * 2, [(-_NEVER, 0, 0)] * 2, [(6, 2.4, 1), (6, 2.4, _NEVER)]],
        [[(6, 2.4, 1), (6, 2.4, _NEVER)], [(6, 4.8, 1), (6, 2.4, _NEVER)], [(_NEVER, _NEVER, 1), (6, 4.8, _NEVER)]],
        [[(_NEVER, _NEVER, 1), (6, 4.8, _NEVER)]] * 2 + [[(_NEVER, _NEVER, 2), (12, 7.2, _NEVER)]],
        [[(_NEVER, _NEVER, 2), (24, _NEVER, _NEVER)]] * 3,
    ]
)


class Spot(NamedTuple):
    """Where a box stands, as arrays or as numbers. `hold` counts the bulkheads forward of it."""

    x: Any
    half_length: Any
    y: Any
    tier: Any
    on_deck: Any
    hold: Any
    fore_bulkhead: Any
    aft_bulkhead: Any


def keeps_apart(level: Any, one: Spot, one_open: Any, other: Spot, other_open: Any, needs: tuple[Any, Any, Any]) -> Any:
    """Whether two boxes are far enough apart. It is all arithmetic, so that arrays and the compiled search share it."""
    along = abs(one.x - other.x) - one.half_length - other.half_length + _TOLERANCE
    across = abs(one.y - other.y) - WIDTH + _TOLERANCE
    bulkheads = abs(one.hold - other.hold)
    in_line, deck_between = (along < 0) & (across < 0), one.on_deck != other.on_deck
    closed = (one_open == 0) & (other_open == 0)
    open_on_closed = (one_open != other_open) & ((one.tier > other.tier) == (one_open != 0))
    may_stack = (level == 1) & (closed | open_on_closed)
    distant = (along >= needs[0]) | (across >= needs[1]) | (bulkheads >= needs[2])
    # At level 4, closed boxes under deck may also be 24 m apart with one bulkhead between, 6 m from each.
    clear_of_it = (one.x > other.x) * ((one.aft_bulkhead >= 6) & (other.fore_bulkhead >= 6)) + (one.x < other.x) * (
        (other.aft_bulkhead >= 6) & (one.fore_bulkhead >= 6)
    )
    one_bulkhead = (level == 4) & closed & (bulkheads == 1) & (along >= 24) & (clear_of_it != 0)
    same_level = (in_line & may_stack) | ((in_line == 0) & (distant | one_bulkhead))
    return (level == 0) | (deck_between & ((level < 4) | (along >= 24))) | ((deck_between == 0) & same_level)


class Hazards(NamedTuple):
    """The boxes that some other must be kept from, the level between each two, and which are open."""

    boxes: Ints
    levels: Ints
    open: Bools


@remembered
def hazards(cargo: Cargo) -> Hazards:
    boxes = np.flatnonzero(cargo.dangerous)
    consignments: dict[DangerousGoods, int] = {}
    # A kind of box is a set of consignments. Levels are worked out between consignments, then between kinds.
    kinds: dict[frozenset[int], int] = {}
    kind_of = np.zeros(len(boxes), np.int64)
    for at, box in enumerate(boxes.tolist()):
        own = frozenset(consignments.setdefault(comparable(each), len(consignments)) for each in cargo[box].dangerous)
        kind_of[at] = kinds.setdefault(own, len(kinds))
    levels = level_table([provisions(each) for each in consignments])
    for _ in ("rows", "columns"):
        by_kind = [levels[list(own)].max(axis=0) for own in kinds]
        levels = np.array(by_kind, np.int8).reshape(len(kinds), levels.shape[1]).T
    matters = levels[kind_of].any(axis=1)
    boxes, kind_of = boxes[matters], kind_of[matters]
    between_boxes = levels[np.ix_(kind_of, kind_of)]
    np.fill_diagonal(between_boxes, 0)
    return Hazards(boxes, between_boxes, np.array([cargo[box].is_open for box in boxes.tolist()], np.bool_))


@lru_cache(maxsize=4096)
def _finding(one: tuple[DangerousGoods, ...], other: tuple[DangerousGoods, ...]) -> tuple[str, str]:
    """What the strictest pair of two boxes' goods must do, and the provision that says so."""
    pairs = product(map(provisions, dict.fromkeys(one)), map(provisions, dict.fromkeys(other)))
    first, second = max(pairs, key=lambda pair: strictest(*pair)[0])
    level, provision = strictest(first, second)
    return f"{first.words} must be {LEVEL_WORDS[level]} {second.words}", provision


def spots(layout: Layout, stack: Ints, level: Ints, part: Ints, bulkheads: Floats) -> Spot:
    """A 45 ft box counts as a 40, since its corner posts stand in the same place."""
    x = layout.lcg[stack, WHOLE] + np.array([3.07, -3.07, 0.0])[part]
    half_length = np.where(part == WHOLE, 6.1, 3.03)
    walls = np.concatenate([[-_NEVER], np.sort(bulkheads), [_NEVER]])
    ahead = np.searchsorted(walls, layout.lcg[stack, WHOLE])
    room = walls[ahead] - x - half_length, x - half_length - walls[ahead - 1]
    return Spot(
        x, half_length, layout.tcg[stack], layout.tier[stack, level], layout.on_deck[stack], len(walls) - ahead, *room
    )


def _clashes(found: Hazards, one: Ints, at_one: Spot, other: Ints, at_other: Spot) -> Bools:
    level, opens = found.levels[one, other], found.open[one].astype(np.int64) + found.open[other]
    needs = NEEDS[level, opens, at_one.on_deck.astype(np.int64)]
    apart = keeps_apart(
        level, at_one, found.open[one], at_other, found.open[other], (needs[..., 0], needs[..., 1], needs[..., 2])
    )
    return ~np.asarray(apart, np.bool_)


def _spots_of(project: Project, boxes: Ints, bulkheads: Floats) -> Spot:
    stowage = project.stowage
    return spots(project.layout, stowage.stack[boxes], stowage.level[boxes], stowage.part[boxes], bulkheads)


class Clash(NamedTuple):
    boxes: tuple[int, int]
    message: str
    certain: bool


def clashes(project: Project) -> Iterator[Clash]:
    """Where the ship's bulkheads are not known, a pair that one between them would clear is not certain."""
    found, vessel = hazards(project.cargo), project.vessel
    aboard = project.stowage.stowed[found.boxes]
    one, other = np.nonzero(np.triu(found.levels * np.outer(aboard, aboard)))
    if not len(one):
        return

    def clashing(bulkheads: Floats) -> Bools:
        each = _spots_of(project, found.boxes, bulkheads)
        return _clashes(found, one, Spot(*(part[one] for part in each)), other, Spot(*(part[other] for part in each)))

    near = clashing(np.array(vessel.bulkheads))
    centres = np.array([bay.lcg for bay in vessel.bays])
    certain = near if vessel.bulkheads or not near.any() else clashing((centres[1:] + centres[:-1]) / 2)
    for pair in np.flatnonzero(near).tolist():
        boxes = int(found.boxes[one[pair]]), int(found.boxes[other[pair]])
        cells = tuple(int(project.plan.position[box]) for box in boxes)
        demand, provision = _finding(*(project.cargo[box].dangerous for box in boxes))
        message = f"{position_words(cells[0])}: {demand} in {position_words(cells[1]).lower()} ({provision})"
        yield Clash(boxes, message, bool(certain[pair]))


def too_near(project: Project, box: int, stack: Ints, level: Ints, part: Ints) -> Bools:
    """Which of these places would put a box too near the dangerous goods on board."""
    found, bulkheads = hazards(project.cargo), np.array(project.vessel.bulkheads)
    if box not in found.boxes:
        return np.zeros(len(stack), np.bool_)
    others = np.flatnonzero(project.stowage.stowed[found.boxes])
    own = np.full((len(stack), 1), np.searchsorted(found.boxes, box))
    places = Spot(*(each[:, None] for each in spots(project.layout, stack, level, part, bulkheads)))
    near = _clashes(found, own, places, others, _spots_of(project, found.boxes[others], bulkheads))
    return np.asarray(near.any(axis=1), np.bool_)
