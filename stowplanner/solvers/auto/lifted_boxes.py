"""The boxes that came with the ship and that the search may give other cells."""

import numpy as np

from stowplanner.assess.figures.restows import find_restows
from stowplanner.model.project import Project
from stowplanner.model.values import Bools

# To move a box by choice takes one lift, so it pays only if the box would otherwise be lifted this often.
_WORTH_A_LIFT = 2


def lifted_anyway(project: Project) -> Bools:
    """They come off with a hatch cover. If the planner allows it, also those that it may pay to restow now."""
    if not project.settings.conventions.uses_weights:
        return np.zeros(len(project.cargo), np.bool_)
    restows, stowage = find_restows(project), project.stowage
    lifted = restows.now
    if project.settings.may_restow:
        covered = project.layout.under_covers(stowage.stacks_with(~restows.now & project.came), np.logical_or, False)
        within_reach = ~np.append(covered, False)[stowage.stack]
        lifted |= stowage.with_those_above((restows.lifts >= _WORTH_A_LIFT) & within_reach)
    return lifted & project.came & stowage.stowed
