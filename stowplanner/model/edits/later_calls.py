"""The ship at its later calls."""

import numpy as np

from stowplanner.model.edits.box_edits import Refused
from stowplanner.model.edits.calls_ahead import next_call
from stowplanner.model.edits.discharge import after_discharge
from stowplanner.model.project import Project
from stowplanner.model.stowage.plan import Plan
from stowplanner.model.yard.yard import Yard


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
    after = after_discharge(ahead)
    positions = after.plan.position
    plan = Plan.untouched(positions, project.plan.tanks)
    return ahead.changed(arrival=positions, plan=plan, yard=Yard(), blocked=after.blocked_now)


def at_next_call(project: Project) -> Project:
    """Discharge this port's boxes and sail as planned. What has no cell is left behind, and so is the yard."""
    voyage = project.voyage
    if voyage.current + 1 == len(voyage.calls):
        raise Refused("this is the last call of the rotation")
    after = after_discharge(project)
    if (stranded := after.unplaced & project.stowage.aboard).any():
        raise Refused(f"{stranded.sum()} boxes that lie on this port's find no cell; discharge and plan them first")
    call = next_call(project)
    if project.later_call(voyage.current + 1):
        return call
    # Nothing has been planned there yet, so the ship is shown as she arrives.
    return call.with_plan(Plan.untouched(call.arrival, call.arrival_tanks))
