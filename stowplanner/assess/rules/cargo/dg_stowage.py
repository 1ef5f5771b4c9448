"""Dangerous goods must stand where their stowage category and codes allow."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stowplanner.assess.barred_places import barred_by_hazards, places_of_stacks
from stowplanner.assess.dangerous_goods import stowage_category
from stowplanner.assess.dangerous_goods.bans import banned_in_stacks, class_words, classes_of_boxes
from stowplanner.assess.dangerous_goods.provisions import CLEAR_OF_QUARTERS, VENTILATED_HOLD
from stowplanner.assess.dangerous_goods.unscreened import not_listed, of_unknown_class
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules import needs
from stowplanner.assess.rules.rule import Result, Rule, fault_count
from stowplanner.assess.rules.violation import Violation, at_box
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.project import Project
from stowplanner.model.values import remembered


def _misplaced(project: Project) -> Iterator[Violation]:
    layout, stack = project.layout, project.stowage.stack
    barred = barred_by_hazards(project.cargo) & np.append(places_of_stacks(layout), 0)[stack]
    for box in np.flatnonzero(barred).tolist():
        if layout.on_deck[stack[box]] and (goods := stowage_category.clear_of_quarters(project.cargo[box])):
            cause = f"must be clear of living quarters (49 CFR 176.84, code {CLEAR_OF_QUARTERS})"
            yield at_box(project, "dg_stowage", box, f"{goods.words} {cause}")
        elif goods := stowage_category.on_deck_only(project.cargo[box]):
            yield at_box(
                project, "dg_stowage", box, f"{goods.words} must be on deck (stowage category {goods.category})"
            )
    banned = classes_of_boxes(project.cargo) & np.append(banned_in_stacks(layout), 0)[stack]
    for box in np.flatnonzero(banned * (barred == 0)).tolist():
        place = "on this deck" if layout.on_deck[stack[box]] else "in this hold"
        yield at_box(project, "dg_stowage", box, f"the ship may not carry class {class_words(banned[box])} {place}")


@remembered
def _needing_air(cargo: Cargo) -> dict[int, str]:
    boxes = np.flatnonzero(cargo.dangerous).tolist()
    return {box: goods.words for box in boxes if (goods := stowage_category.with_code(cargo[box], VENTILATED_HOLD))}


def _ventilation_warnings(project: Project) -> Iterator[Violation]:
    """No ship's data says which holds are ventilated."""
    for box, words in _needing_air(project.cargo).items():
        if project.stowage.stowed[box] and not project.layout.on_deck[project.stowage.stack[box]]:
            cause = f"{words} needs a mechanically ventilated hold (49 CFR 176.84, code {VENTILATED_HOLD})"
            yield replace(at_box(project, "dg_stowage", box, cause), advice=True)


def _check(loading: LoadingCondition) -> Iterator[Result]:
    project, cargo, aboard = loading.project, loading.project.cargo, loading.project.stowage.aboard
    warnings = list(_ventilation_warnings(project))
    missing = (
        needs.if_any((not_listed(cargo) | of_unknown_class(cargo)) & aboard, "with goods that cannot be looked up")
        or needs.if_astray(project, cargo.dangerous)
        or ("the ship does not say which holds are ventilated" if warnings else "")
    )
    result = fault_count(_misplaced(project), missing=missing)
    yield result._replace(violations=[*result.violations, *warnings])


RULE = Rule(
    "dg_stowage",
    "Stowage of dangerous goods",
    needs.cells,
    _check,
    {
        "dg_stowage": "Goods for the deck only are in a hold, or goods that must be clear of living quarters are "
        "on deck within 3 m of a deckhouse; or the ship's data bars their class from that hold or deck"
    },
)
