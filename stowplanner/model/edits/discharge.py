"""Taking boxes off before loading begins."""

import numpy as np

from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE


def discharged(project: Project) -> Project:
    """The ship without its boxes for this port. Those that lay on them wait ashore for a new cell."""
    leaving = project.inbound & project.stowage.aboard
    if not leaving.any():
        return project
    return replanned(project, np.where(project.stowage.with_those_above(leaving), ASHORE, project.plan.position))


def unloaded(project: Project, load_port: str | None) -> Project:
    """The ship as if the boxes from `load_port` (None: every port) had yet to be loaded. Locked boxes stay."""
    chosen = np.array([load_port in (None, box.load_port) for box in project.cargo], np.bool_)
    chosen &= ~project.inbound & ~project.stowage.with_those_beneath(project.plan.locked)
    positions = np.where(project.stowage.with_those_above(chosen), ASHORE, project.plan.position)
    emptied = project.changed(arrival=np.where(chosen, ASHORE, project.arrival).astype(np.int32), alternatives=())
    return replanned(emptied, positions)
