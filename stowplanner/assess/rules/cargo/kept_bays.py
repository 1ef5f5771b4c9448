"""Bays that the planner keeps for one port."""

from collections.abc import Iterator

import numpy as np

from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import at_box


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, found = loading.project, []
    if not project.settings.bay_ports:
        return
    kept_for = np.append(project.kept_for[project.layout.bay], -1)[project.stowage.stack]
    for box in np.flatnonzero(project.worked & (kept_for >= 0) & (kept_for != project.calls_away)).tolist():
        port = project.voyage.label(project.voyage.current + int(kept_for[box]))
        found.append(at_box(project, "bay_kept", box, f"the bay is kept for {port}"))
    yield fault_count(found)


RULE = Rule(
    "kept_bays",
    "Bays kept for a port",
    needs.cells,
    _check,
    {"bay_kept": "A box is loaded into a bay that is kept for another port"},
    optional=True,
)
