"""Each live reefer needs a plug."""

from collections.abc import Iterator

import numpy as np

from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import at_boxes
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.values import Bools


def _without_plug(project: Project) -> Bools:
    """Within a cell, a reefer that came with the ship keeps its plug."""
    layout, stowage = project.layout, project.stowage
    reefers = np.flatnonzero(stowage.stowed & project.cargo.live_reefer)
    cell = stowage.stack[reefers] * layout.levels + stowage.level[reefers]
    order = np.lexsort((project.worked[reefers], cell))
    reefers, cell = reefers[order], cell[order]
    plug_needed = np.arange(len(cell)) - np.searchsorted(cell, cell) + 1
    without = np.zeros(len(project.cargo), np.bool_)
    without[reefers] = plug_needed > layout.plugs.ravel()[cell]
    return without


def plugs_for(project: Project, boxes: Bools) -> Result:
    estimated, without = needs.if_estimated(project, Estimate.CELLS), _without_plug(project) & boxes
    found = at_boxes(project, "reefer_plug", without, "a live reefer has no plug", guessed=bool(estimated))
    return fault_count(found, missing=needs.if_astray(project, project.cargo.live_reefer), estimated=estimated)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    yield plugs_for(loading.project, loading.project.stowage.aboard)


RULE = Rule(
    "reefer_plugs", "Reefer plugs", needs.cells, _check, {"reefer_plug": "A cell has more live reefers than plugs"}
)
