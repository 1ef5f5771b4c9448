"""Where in the ship a dangerous box may stand."""

import numpy as np

from stowplanner.assess.dangerous_goods.provisions import CLEAR_OF_QUARTERS, Provisions, provisions
from stowplanner.model.cargo.container import FORTY_FEET, Container
from stowplanner.model.ship.layout import WHOLE, Layout
from stowplanner.model.ship.vessel import Estimate, Vessel
from stowplanner.model.values import SLACK, Bools, remembered

_ON_DECK_ONLY = ("C", "D", "05")
_UNDER_DECK_IF_CLOSED = ("01", "02", "03", "04")
# Metres that count as clear of living quarters.
CLEARANCE = 3.0


def on_deck_only(box: Container) -> Provisions | None:
    """The goods that keep a box out of the holds, if any."""
    categories = (*_ON_DECK_ONLY, *_UNDER_DECK_IF_CLOSED) if box.is_open else _ON_DECK_ONLY
    return next((each for each in map(provisions, box.dangerous) if each.category in categories), None)


def with_code(box: Container, code: str) -> Provisions | None:
    return next((each for each in map(provisions, box.dangerous) if code in each.codes), None)


def clear_of_quarters(box: Container) -> Provisions | None:
    return with_code(box, CLEAR_OF_QUARTERS)


def quarters_known(vessel: Vessel) -> bool:
    """An estimated hull has estimated deckhouses."""
    return bool(vessel.deckhouses) and Estimate.HULL not in vessel.estimated


@remembered
def near_quarters(layout: Layout) -> Bools:
    """The deck stacks that are too near a deckhouse in which people may live."""
    vessel, near = layout.vessel, np.zeros(layout.count, np.bool_)
    fore, aft = layout.lcg[:, WHOLE] + FORTY_FEET / 2, layout.lcg[:, WHOLE] - FORTY_FEET / 2
    for house in vessel.deckhouses if quarters_known(vessel) else ():
        near |= np.maximum(aft - house.fore, house.aft - fore) < CLEARANCE - SLACK
    return near & layout.on_deck
