"""Dangerous goods must stand far enough apart."""

from collections.abc import Iterator
from dataclasses import replace

from stowplanner.assess.dangerous_goods.unscreened import explosives, not_listed, of_unknown_class, unapplied_provision
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.segregation import Clash, clashes, possible_clashes
from stowplanner.assess.words import counted
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import Estimate


def _missing(project: Project) -> str:
    cargo, aboard = project.cargo, project.stowage.aboard
    if (explosives(cargo) & aboard).sum() > 1:
        return "explosives are not screened against each other"
    unknown = needs.if_any(of_unknown_class(cargo) & aboard, "of no known hazard class")
    return unknown or needs.if_astray(project, cargo.dangerous) or unapplied_provision(cargo, aboard)


def _violation(project: Project, clash: Clash) -> Violation:
    boxes = list(clash.boxes)
    cells, on_arrival = tuple(project.plan.position[boxes].tolist()), not project.worked[boxes].any()
    return Violation("segregation", clash.message, 2, "box", cells, clash.boxes, on_arrival, guessed=not clash.certain)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project = loading.project
    found = [_violation(project, clash) for clash in clashes(project)]
    warnings = [replace(_violation(project, each), guessed=False, advice=True) for each in possible_clashes(project)]
    unsure = f"{counted(len(warnings), 'pair')} of boxes to check by hand" if warnings else ""
    distances_matter = (project.cargo.dangerous & project.stowage.aboard).sum() > 1
    estimated = needs.if_estimated(project, Estimate.POSITIONS, Estimate.CELLS) if distances_matter else ""
    by_class = needs.if_any(not_listed(project.cargo) & project.stowage.aboard, "screened by class only")
    result = fault_count(found, missing=_missing(project) or unsure, estimated=estimated or by_class)
    yield result._replace(violations=[*found, *warnings])


RULE = Rule(
    "segregation",
    "Dangerous goods, segregation",
    needs.cells,
    _check,
    {"segregation": "Dangerous goods stand too near each other"},
)
