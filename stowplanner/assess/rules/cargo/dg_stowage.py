"""Dangerous goods must stand where their stowage category and codes allow, and away from sources of ignition."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stowplanner.assess.barred_places import barred_by_hazards, places_of_stacks
from stowplanner.assess.dangerous_goods import ignition
from stowplanner.assess.dangerous_goods.bans import banned_in_stacks, class_words, classes_of_boxes
from stowplanner.assess.dangerous_goods.codes import VENTILATED_HOLD
from stowplanner.assess.dangerous_goods.provisions import provisions
from stowplanner.assess.dangerous_goods.stowage_category import BY_QUARTERS, bars, quarters_known
from stowplanner.assess.dangerous_goods.unscreened import not_listed, of_unknown_class
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import Violation, at_box, with_others
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.project import Project
from stowplanner.model.ship.position import position_words
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.stowage.places import Place
from stowplanner.model.values import remembered


def _misplaced(project: Project) -> Iterator[Violation]:
    layout, stack = project.layout, project.stowage.stack
    if not project.cargo.dangerous.any():
        return
    barred = barred_by_hazards(project.cargo) & np.append(places_of_stacks(layout), 0)[stack]
    for box in np.flatnonzero(barred).tolist():
        bar = min((bar for bar in bars(project.cargo[box]) if bar.place & barred[box]), key=lambda bar: bar.place)
        guessed = bar.place == Place.BY_THE_SIDE and Estimate.PARTICULARS in project.vessel.estimated
        yield at_box(project, "dg_stowage", box, f"{bar.goods.words} {bar.asks}", guessed=guessed)
    banned = classes_of_boxes(project.cargo) & np.append(banned_in_stacks(layout), 0)[stack]
    for box in np.flatnonzero(banned * (barred == 0)).tolist():
        place = "on this deck" if layout.on_deck[stack[box]] else "in this hold"
        yield at_box(project, "dg_stowage", box, f"the ship may not carry class {class_words(banned[box])} {place}")


def _near_reefers(project: Project) -> Iterator[Violation]:
    for box, goods, reefers, certain in ignition.exposures(project):
        if goods.explosive:
            asks, source = f"must be {ignition.EXPLOSIVE_METRES:g} m from", "7.1.4.4"
        elif project.layout.on_deck[project.stowage.stack[box]]:
            asks, source = f"must be {ignition.FLAMMABLE_METRES:g} m, at any height, from", "7.4.2.3.2"
        else:
            asks, source = "may not share a hold with", "7.4.2.3.3"
        more = f" and {len(reefers) - 1:,} more" if len(reefers) > 1 else ""
        cause = (
            f"{goods.words} {asks} the running reefer in {position_words(project.plan.position[reefers[0]]).lower()}"
            f"{more}, unless that is certified safe (IMDG {source})"
        )
        yield with_others(project, at_box(project, "dg_stowage", box, cause, guessed=not certain), reefers)


@remembered
def _needing_air(cargo: Cargo) -> dict[int, str]:
    return {
        box: f"{goods.words} needs a ventilated hold (49 CFR 176.84, code {code})"
        for box in np.flatnonzero(cargo.dangerous).tolist()
        for goods in map(provisions, cargo[box].dangerous)
        for code in goods.codes
        if code in VENTILATED_HOLD
    }


def _ventilation_warnings(project: Project) -> Iterator[Violation]:
    """No ship's data says which holds are ventilated."""
    for box, cause in _needing_air(project.cargo).items():
        if project.stowage.stowed[box] and not project.layout.on_deck[project.stowage.stack[box]]:
            yield replace(at_box(project, "dg_stowage", box, cause), advice=True)


def _quarters_unknown(project: Project) -> str:
    if quarters_known(project.vessel):
        return ""
    on_deck = np.append(project.layout.on_deck, False)[project.stowage.stack]
    heeded = barred_by_hazards(project.cargo) & np.where(on_deck, BY_QUARTERS, Place.IN_RANGE_OF_QUARTERS)
    trait = "to be kept from living quarters, whose place is not known"
    return needs.if_any((heeded > 0) & project.stowage.stowed, trait)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, cargo, aboard = loading.project, loading.project.cargo, loading.project.stowage.aboard
    warnings, risks = list(_ventilation_warnings(project)), ignition.fire_risks(cargo)
    reefers_matter = (risks.at_risk & aboard).any() and (risks.source & aboard).any()
    missing = (
        needs.if_any((not_listed(cargo) | of_unknown_class(cargo)) & aboard, "with goods that cannot be looked up")
        or needs.if_astray(project, cargo.dangerous | (risks.source & reefers_matter))
        or ("the ship does not say which holds are ventilated" if warnings else "")
        or _quarters_unknown(project)
    )
    estimated = needs.if_estimated(project, Estimate.POSITIONS) if reefers_matter else ""
    if reefers_matter and ignition.may_share_a_hold(project):
        estimated = "the ship's bulkheads are not known"
    result = fault_count([*_misplaced(project), *_near_reefers(project)], missing=missing, estimated=estimated)
    yield result._replace(violations=[*result.violations, *warnings])


RULE = Rule(
    "dg_stowage",
    "Stowage of dangerous goods",
    needs.cells,
    _check,
    {
        "dg_stowage": "Dangerous goods are in a hold or on a deck that their category or the ship's data bars, or are "
        "too near living quarters, the ship's side or a running reefer"
    },
)
