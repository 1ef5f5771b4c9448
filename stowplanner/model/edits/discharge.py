"""Taking boxes off before loading begins."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from stowplanner.model.edits.box_edits import Refused, stow
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE
from stowplanner.model.stowage.places import Place, handling_restrictions
from stowplanner.model.values import Ints


def discharged(project: Project) -> Project:
    """The ship without its boxes for this port. Those that lay on them wait ashore for a new cell."""
    leaving = project.inbound & project.stowage.aboard
    if not leaving.any():
        return project
    return replanned(project, np.where(project.stowage.with_those_above(leaving), ASHORE, project.plan.position))


def put_back(project: Project, was_in: Ints) -> Project:
    """Boxes that had to come off go back into their own stack, else their bay, else anywhere.

    `was_in` has the stack of each, and −1 for all other boxes.
    """
    layout, ordered = project.layout, handling_restrictions(project.cargo, project.layout)
    # Dangerous goods that stood on deck may be for the deck only.
    stays_on_deck = project.cargo.dangerous & np.append(layout.on_deck, False)[was_in]
    restrictions = ordered._replace(barred=np.where(stays_on_deck, Place.HOLD, ordered.barred))
    for place_of in (np.arange(layout.count), layout.bay, np.zeros(layout.count, np.int64)):
        lifted = np.flatnonzero(project.unplaced & (was_in >= 0))
        for place in np.unique(place_of[was_in[lifted]]):
            boxes = lifted[place_of[was_in[lifted]] == place].tolist()
            with suppress(Refused):
                project = stow(project, boxes, place_of == place, restrictions)[0]
    return project


def after_discharge(project: Project) -> Project:
    """As `discharged`, with the boxes that lay on this port's put back, locked or not."""
    if not (project.inbound & project.stowage.aboard).any():
        return project
    unlocked = project.with_plan(replace(project.plan, locked=np.zeros_like(project.plan.locked)))
    return put_back(discharged(unlocked), project.stowage.stack)


def unloaded(project: Project, load_port: str | None) -> Project:
    """The ship as if the boxes from `load_port` (None: every port) had yet to be loaded. Locked boxes stay."""
    chosen = np.array([load_port in (None, box.load_port) for box in project.cargo], np.bool_)
    chosen &= ~project.inbound & ~project.stowage.with_those_beneath(project.plan.locked)
    positions = np.where(project.stowage.with_those_above(chosen), ASHORE, project.plan.position)
    emptied = project.changed(arrival=np.where(chosen, ASHORE, project.arrival).astype(np.int32), alternatives=())
    return replanned(emptied, positions)
