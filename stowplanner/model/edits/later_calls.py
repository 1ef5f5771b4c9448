"""The ship at its later calls."""

from contextlib import suppress
from dataclasses import replace

import msgspec
import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.edits.box_edits import Refused, stow
from stowplanner.model.edits.discharge import discharged
from stowplanner.model.project import Project
from stowplanner.model.stowage.places import Place, handling_restrictions
from stowplanner.model.stowage.plan import Plan
from stowplanner.model.voyage.voyage import Voyage
from stowplanner.model.yard.yard import Yard


def _after_discharge(project: Project) -> Project:
    """Boxes that had to come off with this port's go back into their own stack, else their bay, else anywhere."""
    layout, was_in = project.layout, project.stowage.stack
    unlocked = project.with_plan(replace(project.plan, locked=np.zeros_like(project.plan.locked)))
    after = discharged(unlocked)
    ordered = handling_restrictions(project.cargo, layout)
    # Dangerous goods that stood on deck may be for the deck only.
    stays_on_deck = project.cargo.dangerous & np.append(layout.on_deck, False)[was_in]
    restrictions = ordered._replace(barred=np.where(stays_on_deck, Place.HOLD, ordered.barred))
    for place_of in (np.arange(layout.count), layout.bay, np.zeros(layout.count, np.int64)):
        lifted = np.flatnonzero(after.unplaced & project.stowage.stowed)
        for place in np.unique(place_of[was_in[lifted]]):
            with suppress(Refused):
                after = stow(
                    after, lifted[place_of[was_in[lifted]] == place].tolist(), place_of == place, restrictions
                )[0]
    return after


def picture_at(project: Project, call: int) -> Project:
    """The ship after discharge at a later call, if nothing more were loaded. Boxes keep their indices."""
    sailing, calls = project.plan.position, call - project.voyage.current
    ahead = project.changed(
        arrival=sailing,
        arrival_tanks=project.plan.tanks,
        plan=Plan.untouched(sailing, project.plan.tanks),
        looking_ahead=calls,
        blocked=project.blocked_now,
        leaves_after=tuple(np.maximum(project.calls_away - calls, 0).tolist()),
    )
    after = _after_discharge(ahead)
    positions = after.plan.position
    plan = Plan.untouched(positions, project.plan.tanks)
    return ahead.changed(arrival=positions, plan=plan, yard=Yard(), blocked=after.blocked_now)


def at_next_call(project: Project) -> Project:
    """Discharge this port's boxes and sail as planned. What has no cell is left behind, and so is the yard."""
    voyage = project.voyage
    if voyage.current + 1 == len(voyage.calls):
        raise Refused("this is the last call of the rotation")
    after = _after_discharge(project)
    if (stranded := after.unplaced & project.stowage.aboard).any():
        raise Refused(f"{stranded.sum()} boxes that lie on this port's find no cell; discharge and plan them first")
    sails = np.flatnonzero(after.stowage.aboard)
    positions = after.plan.position[sails]
    return project.changed(
        voyage=Voyage(voyage.calls, voyage.current + 1),
        cargo=Cargo(project.cargo[box] for box in sails.tolist()),
        arrival=positions,
        arrival_tanks=project.plan.tanks,
        plan=Plan.untouched(positions, project.plan.tanks),
        yard=Yard(),
        alternatives=(),
        unread=(),
        comments=(),
        blocked=after.blocked_now,
        settings=msgspec.structs.replace(project.settings, bay_ports=(), block_orders=()),
    )
