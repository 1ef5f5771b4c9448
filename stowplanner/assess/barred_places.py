"""Kinds of place that a box may not go to. The drag and the solvers read these; each has a rule that checks it."""

import numpy as np

from stowplanner.assess.dangerous_goods.bans import banned_in_stacks, classes_of_boxes
from stowplanner.assess.dangerous_goods.stowage_category import clear_of_quarters, near_quarters, on_deck_only
from stowplanner.model.block_orders import allowed_calls
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules
from stowplanner.model.ship.layout import Layout
from stowplanner.model.stowage.places import Place, Restrictions, deck_or_hold, handling_restrictions
from stowplanner.model.values import Ints, remembered


@remembered
def places_of_stacks(layout: Layout) -> Ints:
    return deck_or_hold(layout) | np.where(near_quarters(layout), Place.NEAR_QUARTERS, 0)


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


@remembered
def restrictions(project: Project) -> Restrictions:
    """Of handling codes, dangerous goods, kept bays and orders for blocks.

    Goods for the deck only overrule an order to go under deck.
    """
    cargo, layout = project.cargo, project.layout
    ordered = handling_restrictions(cargo, layout)
    if (closed_to := ~allowed_calls(project).allowed).any():
        ordered = ordered._replace(calls=1 << project.calls_away.astype(np.int64), closed_to=closed_to)
    # The table of rules imports this module, so it cannot be asked. Both rules are in the ordinary set alone.
    if project.settings.rules != Rules.ORDINARY:
        return ordered._replace(barred=np.zeros_like(ordered.barred), top_only=np.zeros_like(ordered.top_only))
    hazards = barred_by_hazards(cargo)
    barred = hazards | np.where(hazards & Place.HOLD, 0, ordered.barred)
    bans = banned_in_stacks(layout)
    barred |= classes_of_boxes(cargo) & np.bitwise_or.reduce(bans)
    return ordered._replace(barred=barred, places=places_of_stacks(layout) | bans)
