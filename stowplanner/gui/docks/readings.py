"""What each gauge says, in figures and in words."""

from typing import NamedTuple

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.loading_condition import limits_in_force
from stowplanner.assess.text.verdict import Standing
from stowplanner.model.settings import Rules
from stowplanner.model.ship.vessel import Estimate


class Reading(NamedTuple):
    """`standing` is None where there is no limit to judge by."""

    value: float | None
    figure: str
    words: str
    standing: Standing | None = None
    estimated: bool = False


def _unknown(plan: Assessment) -> Reading:
    if plan.weight and plan.project.vessel.hydrostatics:
        return Reading(None, "–", "outside the tables", Standing.FAULTY)
    return Reading(None, "–", "no ship data")


def _breaks(plan: Assessment, *rules: str) -> bool:
    return any(violation.rule in rules for violation in (*plan.violations, *plan.doubts))


def gm_reading(plan: Assessment) -> Reading:
    if plan.gm_m is None:
        return _unknown(plan)
    if plan.gm_m <= 0 or _breaks(plan, "gm_low", "gm_high", "intact_stability"):
        words = "unstable" if plan.gm_m <= 0 else "too stiff" if _breaks(plan, "gm_high") else "too low"
        standing: Standing | None = (
            Standing.OPEN if plan.project.vessel.stability_estimated and plan.gm_m > 0 else Standing.FAULTY
        )
    elif plan.project.vessel.stability_estimated:
        words, standing = "not to be relied on", Standing.OPEN
    elif plan.project.settings.rules == Rules.BENCHMARK:
        words, standing = "not checked", None
    else:
        words, standing = "within limits", Standing.DONE
    return Reading(plan.gm_m, f"{plan.gm_m:.2f} m", words, standing, plan.gm_estimated)


def _judged(plan: Assessment, words: str, limited: bool, *rules: str) -> tuple[str, Standing | None]:
    if _breaks(plan, *rules):
        return f"{words}, over limit", Standing.OPEN if plan.project.vessel.stability_estimated else Standing.FAULTY
    return (f"{words}, OK", Standing.DONE) if limited and not plan.project.vessel.stability_estimated else (words, None)


def list_reading(plan: Assessment) -> Reading:
    if plan.condition is None:
        return _unknown(plan)
    if (degrees := plan.list_deg) is None:
        return Reading(None, "–", "unstable", Standing.FAULTY, plan.gm_estimated)
    limits = limits_in_force(plan.project)
    side = "upright" if abs(degrees) < 0.005 else "starboard" if degrees > 0 else "port"
    judged = _judged(plan, side, limits.max_list_deg is not None or limits.max_tcg is not None, "list", "tcg")
    return Reading(degrees, f"{abs(degrees):.2f}°", *judged, plan.gm_estimated)


def trim_reading(plan: Assessment) -> Reading:
    if plan.condition is None:
        return _unknown(plan)
    trim, limits = plan.condition.trim, limits_in_force(plan.project)
    end = "even keel" if abs(trim) < 0.005 else "by the head" if trim > 0 else "by the stern"
    limited = (limits.min_trim, limits.max_trim, plan.condition.hydrostatics.min_lcg) != (None, None, None)
    return Reading(
        trim, f"{abs(trim):.2f} m", *_judged(plan, end, limited, "trim", "lcg_window", "draught"), plan.estimated
    )


def rehandles_reading(plan: Assessment) -> Reading:
    if plan.yard_rehandles is None:
        return Reading(None, "–", "no yard data")
    words = "generated yard" if plan.project.yard.generated else f"blockers {plan.project.settings.blockers}"
    return Reading(plan.yard_rehandles, f"{plan.yard_rehandles:,}", words)


def restows_reading(plan: Assessment) -> Reading:
    if plan.restows is None:
        return Reading(None, "–", "no ship data")
    return Reading(
        plan.restows,
        f"{plan.restows:,}",
        "here and later",
        estimated=Estimate.HATCH_COVERS in plan.project.vessel.estimated,
    )
