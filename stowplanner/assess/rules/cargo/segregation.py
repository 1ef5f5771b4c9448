"""Dangerous goods must stand far enough apart."""

from collections.abc import Iterator

from stowplanner.assess.dangerous_goods.unscreened import explosives, not_listed, of_unknown_class
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.segregation import clashes
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import Estimate


def _missing(project: Project) -> str:
    cargo, aboard = project.cargo, project.stowage.aboard
    if (explosives(cargo) & aboard).sum() > 1:
        return "explosives are not screened against each other"
    unknown = needs.if_any(of_unknown_class(cargo) & aboard, "of no known hazard class")
    return unknown or needs.if_astray(project, cargo.dangerous)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, found = loading.project, []
    for boxes, message, certain in clashes(project):
        cells, on_arrival = tuple(project.plan.position[list(boxes)].tolist()), not project.worked[list(boxes)].any()
        found.append(Violation("segregation", message, 2, "box", cells, boxes, on_arrival, guessed=not certain))
    distances_matter = (project.cargo.dangerous & project.stowage.aboard).sum() > 1
    estimated = needs.if_estimated(project, Estimate.POSITIONS, Estimate.CELLS) if distances_matter else ""
    by_class = needs.if_any(not_listed(project.cargo) & project.stowage.aboard, "screened by class only")
    yield fault_count(found, missing=_missing(project), estimated=estimated or by_class)


RULE = Rule(
    "segregation",
    "Dangerous goods, segregation",
    needs.cells,
    _check,
    {"segregation": "Dangerous goods stand too near each other"},
)
