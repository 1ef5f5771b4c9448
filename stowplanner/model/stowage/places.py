"""Kinds of place in a ship, and the boxes that may not go to them."""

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


class Restrictions(NamedTuple):
    """A box may not go to a stack that is one of the places barred to it. Both are masks of `Place`."""

    barred: Ints
    """By box."""
    places: Ints
    """By stack."""
    top_only: Bools
    """The boxes on which nothing may be set down."""

    def allows(self, boxes: Ints | int, stacks: Ints | int) -> Bools:
        allowed: Bools = np.equal(self.barred[boxes] & self.places[stacks], 0)
        return allowed


def deck_or_hold(layout: Layout) -> Ints:
    return np.where(layout.on_deck, Place.DECK, Place.HOLD)


def handling_restrictions(cargo: Cargo, layout: Layout) -> Restrictions:
    """Without those of dangerous goods, which `assess.barred_places` adds. Both OND and UND on a box bar nothing."""
    on_deck, under_deck = having(cargo, ON_DECK), having(cargo, UNDER_DECK)
    barred = np.select([on_deck & ~under_deck, under_deck & ~on_deck], [int(Place.HOLD), int(Place.DECK)], 0)
    return Restrictions(barred, deck_or_hold(layout), having(cargo, NOTHING_ON_TOP))
