"""Kinds of place in a ship, and the boxes that may not go to them."""

from collections.abc import Callable
from enum import IntFlag
from typing import NamedTuple

import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.handling import NOTHING_ON_TOP, ON_DECK, UNDER_DECK, having
from stowplanner.model.ship.layout import Layout
from stowplanner.model.values import Bools, Ints


class Place(IntFlag):
    DECK = 1
    HOLD = 2
    NEAR_QUARTERS = 4
    IN_RANGE_OF_QUARTERS = 8
    """Too near them for explosives, on deck or below."""
    BY_THE_SIDE = 16


class Cells(NamedTuple):
    """Where some boxes stand or might stand. The stack is −1 for a box that is in no cell."""

    stack: Ints
    level: Ints
    part: Ints

    def at(self, index: Ints | Bools) -> "Cells":
        return Cells(self.stack[index], self.level[index], self.part[index])


class Restrictions(NamedTuple):
    """A box may not go to a stack that is one of the places barred to it. Both are masks of `Place`."""

    barred: Ints
    """By box."""
    places: Ints
    """By stack."""
    top_only: Bools
    """The boxes on which nothing may be set down."""
    calls: Ints
    """By box, a bit for its call."""
    closed_to: Ints
    """By stack, the bits of the calls that a kept bay or an order for its block keeps out."""
    too_near: Callable[[int, Cells, Cells], Bools] | None = None
    """Of a box, some places for it and the cells of all boxes: which places are too near what it must be kept from."""

    def allows(self, boxes: Ints | int, stacks: Ints | int) -> Bools:
        is_open: Bools = np.equal(self.calls[boxes] & self.closed_to[stacks], 0)
        return is_open & self.suits(boxes, stacks)

    def suits(self, boxes: Ints | int, stacks: Ints | int) -> Bools:
        """Whatever the box's port."""
        suited: Bools = np.equal(self.barred[boxes] & self.places[stacks], 0)
        return suited


def deck_or_hold(layout: Layout) -> Ints:
    return np.where(layout.on_deck, Place.DECK, Place.HOLD)


def handling_restrictions(cargo: Cargo, layout: Layout) -> Restrictions:
    """`assess.barred_places` adds those of dangerous goods and of ports. Both OND and UND on a box bar nothing."""
    on_deck, under_deck = having(cargo, ON_DECK), having(cargo, UNDER_DECK)
    barred = np.select([on_deck & ~under_deck, under_deck & ~on_deck], [int(Place.HOLD), int(Place.DECK)], 0)
    calls, closed_to = np.zeros(len(cargo), np.int64), np.zeros(layout.count, np.int64)
    return Restrictions(barred, deck_or_hold(layout), having(cargo, NOTHING_ON_TOP), calls, closed_to)
