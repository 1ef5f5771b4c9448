"""Boxes on board that must be lifted off and back, at this call or a later one."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.stowage.stowage import upward
from stowplanner.model.values import Bools, remembered
from stowplanner.model.voyage.voyage import MOST_CALLS


class Restows(NamedTuple):
    """Masks by box. A box may be in several, and is one restow all the same."""

    overstowing: Bools
    """It lies above a box of its stack that leaves earlier."""
    on_cover: Bools
    """It stands on a hatch cover that must come off while it is on board."""
    shifted: Bools
    """It came with the ship and a crane moves it at this call."""

    @property
    def boxes(self) -> Bools:
        return self.overstowing | self.on_cover | self.shifted


@remembered
def find_restows(project: Project) -> Restows:
    layout, stowage, away = project.layout, project.stowage, project.calls_away
    never = MOST_CALLS + 1
    earliest = upward(np.minimum, stowage.by_slot(away, never))
    overstowing = stowage.stowed & (away > np.minimum(*stowage.beneath(earliest, never)))
    first_below = layout.over_covers(np.minimum(*earliest[:, -1].T).astype(np.float64), np.minimum, never)
    worked_stacks = (stowage.grid != project.arrival_stowage.grid).any(axis=(1, 2))
    opened = layout.over_covers(np.where(worked_stacks, 1.0, 0.0), np.maximum, 0) > 0
    staying = project.came & (away > 0)
    on_cover = (away > np.append(first_below, never)[stowage.stack]) | (
        np.append(opened, False)[stowage.stack] & staying
    )
    return Restows(overstowing, on_cover, staying & project.worked)
