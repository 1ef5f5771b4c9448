"""No box may stand where out-of-gauge cargo reaches."""

from collections.abc import Iterator
from dataclasses import replace

from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import Violation, at_box
from stowplanner.model.project import Project
from stowplanner.model.stowage.overhangs import lost_slots
from stowplanner.model.stowage.stowage import NO_BOX


def _violation(project: Project, box: int, culprit: int) -> Violation:
    stowage = project.stowage
    if stowage.stack[box] == stowage.stack[culprit] and stowage.level[box] > stowage.level[culprit]:
        found = at_box(project, "over_height", box, "stands on an over-height box")
    else:
        found = at_box(project, "lost_cell", box, f"the cell is lost to the overhang of {project.cargo.name(culprit)}")
    return replace(
        found,
        cells=(*found.cells, int(project.plan.position[culprit])),
        boxes=(box, culprit),
        on_arrival=found.on_arrival and not project.worked[culprit],
    )


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, stowage, cargo = loading.project, loading.project.stowage, loading.project.cargo
    pairs = dict.fromkeys((int(stowage.grid[slot]), culprit) for culprit, slot in lost_slots(stowage))
    found = [_violation(project, box, culprit) for box, culprit in pairs if box != NO_BOX and not cargo[box].breakbulk]
    unmeasured = needs.if_any(cargo.overhang_unknown & stowage.aboard, "out of gauge by an unknown amount")
    yield fault_count(found, missing=unmeasured or needs.if_astray(project, cargo.out_of_gauge))


RULE = Rule(
    "out_of_gauge",
    "Out-of-gauge cargo",
    needs.cells,
    _check,
    {
        "over_height": "A box stands on cargo that is over height by any amount",
        "lost_cell": "A box is in a slot that cargo overhangs by more than 5 cm. Left is taken as port",
    },
)
