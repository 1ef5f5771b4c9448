"""Every check that a plan is put to, with its figure, its limit and its outcome: what an officer signs for."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.loading_condition import limits_in_force, required_gm
from stowplanner.assess.rules.ship_limits import LEAST_GM_IN_PORT
from stowplanner.assess.words import counted, list_words, trim_words
from stowplanner.model.ship.vessel import Estimate, Limits
from stowplanner.model.values import SLACK
from stowplanner.naval.condition import Condition


class Outcome(StrEnum):
    MET = "met"
    FAILED = "NOT MET"
    ESTIMATED = "estimate only"
    UNCHECKED = "not checked"


class Check(NamedTuple):
    title: str
    figure: str
    limit: str
    outcome: Outcome


def checklist(plan: Assessment) -> list[Check]:
    limits, condition = limits_in_force(plan.project), plan.condition
    unknown = Check(
        "GM, list, trim and strength",
        "unknown",
        "",
        Outcome.FAILED if _count(plan, "displacement") else Outcome.UNCHECKED,
    )
    ship = (
        [*_floating(plan, limits, condition), *criteria_checks(plan), *_hull(plan, limits)] if condition else [unknown]
    )
    return [*ship, *_cargo(plan)]


def _count(plan: Assessment, *rules: str) -> int:
    return sum(violation.rule in rules for violation in plan.violations)


def _of_ship(plan: Assessment, title: str, figure: str, limit: str, failed: bool) -> Check:
    if not limit:
        return Check(title, figure, "none given", Outcome.UNCHECKED)
    return Check(
        title,
        figure,
        limit,
        Outcome.FAILED
        if failed and not plan.project.vessel.stability_estimated
        else Outcome.ESTIMATED
        if plan.gm_estimated
        else Outcome.MET,
    )


def _band(lowest: str, highest: str) -> str:
    return (
        f"{lowest} to {highest}"
        if lowest and highest
        else f"at least {lowest}"
        if lowest
        else f"at most {highest}" * bool(highest)
    )


def _metres(value: float | None) -> str:
    return "" if value is None else f"{value:.2f} m"


def _floating(plan: Assessment, limits: Limits, condition: Condition) -> Iterator[Check]:
    guess, table = " (estimated)" * (plan.estimated and not plan.gm_estimated), condition.hydrostatics
    gm_band = _band(_metres(required_gm(limits, condition.draught)), _metres(limits.max_gm))
    gm = f"{condition.gm:.2f} m" + ", unstable" * (condition.gm <= 0)
    yield _of_ship(plan, "GM", gm, gm_band, bool(_count(plan, "gm_low", "gm_high")))
    heel = "unstable" if condition.list_deg is None else list_words(condition.list_deg)
    most = "" if limits.max_list_deg is None else f"at most {limits.max_list_deg:g}°"
    yield _of_ship(plan, "List", heel, most, bool(_count(plan, "list")) or condition.list_deg is None)
    trims = ("" if trim is None else trim_words(trim) for trim in (limits.min_trim, limits.max_trim))
    yield _of_ship(plan, "Trim", trim_words(condition.trim) + guess, _band(*trims), bool(_count(plan, "trim")))
    draughts = f"{condition.draught_fore:.2f} m fwd, {condition.draught_aft:.2f} m aft{guess}"
    yield _of_ship(plan, "Draught", draughts, _band("", _metres(limits.max_draught)), bool(_count(plan, "draught")))
    if window := _band(_metres(table.min_lcg), _metres(table.max_lcg)):
        yield _of_ship(plan, "LCG", _metres(condition.weight.lcg), window, bool(_count(plan, "lcg_window")))
    if limits.max_tcg is not None:
        yield _of_ship(
            plan, "TCG", f"{condition.weight.tcg:.3f} m", f"within {limits.max_tcg:g} m", bool(_count(plan, "tcg"))
        )


def criteria_checks(plan: Assessment) -> Iterator[Check]:
    if (curve := plan.loading.righting) is None or not limits_in_force(plan.project).intact_criteria:
        yield Check(
            "GZ curve (IMO criteria)", "no cross curves for this displacement" * (curve is None), "", Outcome.UNCHECKED
        )
        return
    for each in curve.criteria():
        decimals, unit = {"m·rad": 3, "m": 2, "°": 0}[each.unit], f"{' ' * (each.unit != '°')}{each.unit}"
        figure = f"{each.value:.{decimals}f}{unit} (margin {each.margin:+.{decimals}f})"
        yield _of_ship(plan, each.title, figure, f"at least {each.least:.{decimals}f}{unit}", each.margin < -SLACK)


def _hull(plan: Assessment, limits: Limits) -> Iterator[Check]:
    used, blind, bridge, during = (
        plan.loading.strength_used,
        plan.loading.blind_distances,
        plan.project.vessel.bridge,
        plan.loading.during,
    )
    for at, (title, rule) in enumerate((("Shear force", "shear"), ("Bending moment", "bending"))):
        figure, limit = (f"{100 * used[at]:.0f} % of the limit", "at most 100 %") if used else ("", "")
        yield _of_ship(plan, title, figure, limit, bool(_count(plan, rule)))
    figure, limit = (
        ("", "")
        if blind is None or bridge is None
        else (f"{max(blind.max(), 0):,.0f} m hidden by cargo", f"at most {bridge.max_blind:g} m")
    )
    yield _of_ship(plan, "View from the bridge", figure, limit, bool(_count(plan, "line_of_sight")))
    if during and len(during.gm) > 1 and limits.max_list_loading_deg is not None:
        figure = (
            f"list up to {np.abs(np.nan_to_num(during.list_deg)).max():.1f}°, GM down to {np.nanmin(during.gm):.2f} m"
        )
        limit = f"{limits.max_list_loading_deg:g}°, {LEAST_GM_IN_PORT:g} m"
        yield _of_ship(plan, "While loading", figure, limit, bool(_count(plan, "loading_list", "loading_gm")))


def _cargo(plan: Assessment) -> Iterator[Check]:
    project, guessed = plan.project, plan.project.vessel.estimated
    cells = ("no_such_cell", "cell_taken", "cell_length", "unsupported", "uneven_support", "twenty_on_forty")
    for title, rules, guess in (
        (
            "Cells, lengths and support",
            (*cells, "lone_twenty", "heavy_on_light", "arrival_moved", "bay_kept"),
            Estimate.CELLS,
        ),
        ("Stack weights", ("stack_weight",), Estimate.STACK_WEIGHTS),
        ("Stack heights", ("stack_height",), Estimate.STACK_HEIGHTS),
        ("Reefer plugs", ("reefer_plug",), Estimate.CELLS),
        ("Dangerous goods, by class", ("segregation",), None),
        ("Out-of-gauge cargo", ("over_height", "lost_cell"), None),
        ("Loading order", ("loading_order",), None),
    ):
        faults, doubts = _count(plan, *rules), sum(doubt.rule in rules for doubt in plan.doubts)
        outcome = Outcome.FAILED if faults else Outcome.ESTIMATED if doubts or guess in guessed else Outcome.MET
        figure = counted(faults, "fault") + f", {counted(doubts, 'doubt')}" * bool(doubts)
        yield Check(title, figure, "none", outcome if project.vessel.stacks else Outcome.UNCHECKED)
    aboard = project.stowage.aboard
    left = {
        "ashore": plan.unplaced,
        "to discharge": int((project.inbound & aboard).sum()),
        "by class only": int((project.cargo.nominal & aboard).sum()),
        "unread": len(project.unread),
    }
    figure = ", ".join(f"{count:,} {state}" for state, count in left.items() if count)
    yield Check(
        "Every box is planned", figure or f"{aboard.sum():,} on board", "", Outcome.FAILED if figure else Outcome.MET
    )
