"""Segregation of dangerous goods by class (IMDG Code 7.2.4 and 7.4.3.2). A substance's own entry may differ."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import WIDTH, Container
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE, Layout
from stowplanner.model.ship.position import position_words
from stowplanner.model.values import Bools, Floats, Ints, remembered

CLASSES = (
    "1.1",
    "1.3",
    "1.4",
    "2.1",
    "2.2",
    "2.3",
    "3",
    "4.1",
    "4.2",
    "4.3",
    "5.1",
    "5.2",
    "6.1",
    "6.2",
    "7",
    "8",
    "9",
)
# The lower triangle, a row a class. 0 is no general rule; among explosives, compatibility groups decide.
_TRIANGLE = (
    *("0", "00", "000", "4420", "22100", "221000", "4422120", "43210000", "432212210", "4422002010", "44220021220"),
    *("442212222220", "2200000010110", "44442233323310", "222211222212030", "4221000111220320", "00000000000000000"),
)
LEVELS = np.array([[int(_TRIANGLE[max(a, b)][min(a, b)]) for b in range(len(CLASSES))] for a in range(len(CLASSES))])
_WORDS = (
    "",
    "away from",
    "separated from",
    "separated by a compartment from",
    "separated lengthwise by a compartment from",
)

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


@cache
def _rows_of(label: str) -> tuple[int, ...]:
    """A class without its division stands for all of them. A garbled label is screened by its first digits."""
    found = re.match(r"([1-9])(?:\.?([0-9]))?", label.strip())
    if not found:
        return ()
    name = {"1.2": "1.1", "1.5": "1.1", "1.6": "1.3"}.get(f"{found[1]}.{found[2]}", f"{found[1]}.{found[2]}")
    if name in CLASSES:
        return (CLASSES.index(name),)
    return tuple(row for row, own in enumerate(CLASSES) if own[0] == found[1])


def _is_class(label: str) -> bool:
    """An explosive may have its compatibility group, and class 3 one of the divisions that it once had."""
    return bool(re.fullmatch(r"[1-9](\.0)?|1\.[1-6] ?[A-S]?|[234]\.?[1-3]|[56]\.?[12]", label.strip()))


def _labels(box: Container) -> list[str]:
    return list(dict.fromkeys(label for goods in box.dangerous for label in (goods.imdg_class, *goods.subsidiary)))


class Hazards(NamedTuple):
    """The boxes that some class must be kept from, the level between each two, and which are open."""

    boxes: Ints
    levels: Ints
    open: Bools


@remembered
def hazards(cargo: Cargo) -> Hazards:
    boxes = np.flatnonzero(cargo.dangerous)
    holds = np.zeros((len(boxes), len(CLASSES)), np.bool_)
    for at, box in enumerate(boxes.tolist()):
        holds[at, [row for label in _labels(cargo[box]) for row in _rows_of(label)]] = True
    kinds, kind_of = np.unique(holds, axis=0, return_inverse=True)
    against = (kinds[:, :, None] * LEVELS).max(axis=1, initial=0)
    levels = (against[:, None, :] * kinds).max(axis=2, initial=0).astype(np.int8)[np.ix_(kind_of, kind_of)]
    np.fill_diagonal(levels, 0)
    matters = levels.any(axis=1)
    is_open = np.array([cargo[box].build in ("Open top", "Flat") for box in boxes[matters].tolist()], np.bool_)
    return Hazards(boxes[matters], levels[np.ix_(matters, matters)], is_open)


def _dangerous_where(cargo: Cargo, holds: Callable[[list[str]], bool]) -> Bools:
    found: Bools = cargo.dangerous.copy()
    found[cargo.dangerous] = [holds(_labels(cargo[box])) for box in np.flatnonzero(cargo.dangerous).tolist()]
    return found


@remembered
def of_unknown_class(cargo: Cargo) -> Bools:
    return _dangerous_where(cargo, lambda labels: not all(map(_is_class, labels)))


@remembered
def explosives(cargo: Cargo) -> Bools:
    return _dangerous_where(cargo, lambda labels: any(label.strip().startswith("1") for label in labels))


def unscreened(cargo: Cargo) -> list[str]:
    """What a check by class cannot say."""
    notes = []
    if cargo.dangerous.any():
        notes.append("Dangerous goods are screened by class only; a substance's own entry may ask for more, or less.")
    if unknown := int(of_unknown_class(cargo).sum()):
        notes.append(f"{unknown:,} dangerous boxes have no known class, and are not screened.")
    if explosives(cargo).sum() > 1:
        notes.append("Explosives are not screened against each other: their compatibility groups decide.")
    return notes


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
        first, second = ("/".join(_labels(project.cargo[box])[:4]) for box in boxes)
        message = (
            f"{position_words(cells[0])}: class {first} must be {_WORDS[found.levels[one[pair], other[pair]]]} "
            f"class {second} in {position_words(cells[1]).lower()}"
        )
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
