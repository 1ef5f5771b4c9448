"""Kinds of place that a box may not go to. The drag and the solvers read these; each has a rule that checks it."""

from enum import IntFlag

import numpy as np

from stowplanner.assess.dangerous_goods.stowage_category import clear_of_quarters, near_quarters, on_deck_only
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.ship.layout import Layout
from stowplanner.model.values import Ints, remembered


class Place(IntFlag):
    DECK = 1
    HOLD = 2
    NEAR_QUARTERS = 4


@remembered
def places_of_stacks(layout: Layout) -> Ints:
    places: Ints = np.where(layout.on_deck, Place.DECK, Place.HOLD)
    return places | np.where(near_quarters(layout), Place.NEAR_QUARTERS, 0)


@remembered
def barred_by_hazards(cargo: Cargo) -> Ints:
    """For each box, the places that its dangerous goods may not go to."""
    barred = np.zeros(len(cargo), np.int64)
    for box in np.flatnonzero(cargo.dangerous).tolist():
        if on_deck_only(cargo[box]):
            barred[box] |= Place.HOLD
        if clear_of_quarters(cargo[box]):
            barred[box] |= Place.NEAR_QUARTERS
    return barred
