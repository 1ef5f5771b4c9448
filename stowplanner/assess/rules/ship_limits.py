"""The rules of the ship as a whole."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from stowplanner.assess.loading_condition import LoadingCondition, limits_in_force, required_gm
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.words import amount, list_words, trim_words
from stowplanner.model.ship.vessel import SEA_WATER, Limits
from stowplanner.model.values import SLACK
from stowplanner.naval.condition import Condition

LEAST_GM_IN_PORT = 0.15
# Degrees by which a ship that already lists may go further while the first boxes set it right.
_ONE_BOX = 0.5


def ship_violations(loading: LoadingCondition) -> list[Violation]:
    project, weight, condition, limits = (
        loading.project,
        loading.weight,
        loading.condition,
        limits_in_force(loading.project),
    )
    if condition is not None:
        found = [*_stability(limits, condition), *_criteria(limits, loading), *_centre(limits, condition)]
        found += [*_strength(loading), *_sight(loading), *_during_loading(limits, loading)]
    elif weight is not None and project.vessel.hydrostatics:
        share = project.settings.density / SEA_WATER
        lowest, highest = (project.vessel.hydrostatics[end].displacement * share for end in (0, -1))
        message = (
            f"Displacement {weight.mass:,.0f} t is outside the hydrostatic table ({lowest:,.0f} to {highest:,.0f} t), "
            "so GM, list and trim are unknown"
        )
        found = [Violation("displacement", message, max(lowest - weight.mass, weight.mass - highest), "t")]
    else:
        return []
    untouched = np.array_equal(project.plan.position, project.arrival)
    return [replace(violation, on_arrival=untouched, guessed=project.vessel.stability_estimated) for violation in found]


def _outside(value: float, lowest: float | None, highest: float | None) -> float:
    """How far above (positive) or below (negative) its band a value is; zero within it."""
    if lowest is not None and value < lowest - SLACK:
        return value - lowest
    if highest is not None and value > highest + SLACK:
        return value - highest
    return 0.0


def _stability(limits: Limits, condition: Condition) -> Iterator[Violation]:
    gm = condition.gm
    if (off := _outside(gm, required_gm(limits, condition.draught), limits.max_gm)) < 0:
        unstable = "The ship is unstable: " if gm <= 0 else ""
        yield Violation(
            "gm_low", f"{unstable}GM {gm:.2f} m is {amount(-off, 2)} m under the required {gm - off:.2f} m", -off, "m"
        )
    elif off > 0:
        message = f"GM {gm:.2f} m is {amount(off, 2)} m over the {limits.max_gm:g} m limit: the ship will roll hard"
        yield Violation("gm_high", message, off, "m")
    if condition.list_deg is not None and (off := _outside(abs(condition.list_deg), None, limits.max_list_deg)):
        message = f"List {list_words(condition.list_deg)} is {amount(off, 2)}° over the {limits.max_list_deg:g}° limit"
        yield Violation("list", message, off, "°")
    if off := _outside(condition.trim, limits.min_trim, limits.max_trim):
        limit = trim_words(condition.trim - off)
        yield Violation(
            "trim",
            f"Trim {trim_words(condition.trim)} is {amount(abs(off), 2)} m past the limit, {limit}",
            abs(off),
            "m",
        )
    if off := _outside(deepest := max(condition.draught_fore, condition.draught_aft), None, limits.max_draught):
        yield Violation(
            "draught",
            f"Draught {deepest:.2f} m is {amount(off, 2)} m over the {limits.max_draught:g} m limit",
            off,
            "m",
        )


def _criteria(limits: Limits, loading: LoadingCondition) -> Iterator[Violation]:
    if not limits.intact_criteria or loading.righting is None:
        return
    *of_the_curve, of_gm = loading.righting.criteria()
    for criterion in (*of_the_curve, *[of_gm] * ((limits.min_gm or 0) < of_gm.least)):
        if criterion.margin < -SLACK:
            unit = f"{' ' * (criterion.unit != '°')}{criterion.unit}"
            short = amount(-criterion.margin, 3)
            message = f"{criterion.title} is {short}{unit} under the IMO minimum of {criterion.least:g}{unit}"
            yield Violation("intact_stability", message, -criterion.margin, criterion.unit)


def _centre(limits: Limits, condition: Condition) -> Iterator[Violation]:
    weight, table = condition.weight, condition.hydrostatics
    if off := _outside(weight.lcg, table.min_lcg, table.max_lcg):
        message = f"The centre of gravity is {amount(abs(off), 2)} m {'forward' if off > 0 else 'aft'} of its window"
        yield Violation("lcg_window", message, abs(off), "m")
    if off := _outside(abs(weight.tcg), None, limits.max_tcg):
        side = "starboard" if weight.tcg > 0 else "port"
        message = f"The centre of gravity is {amount(off, 2)} m further to {side} than the {limits.max_tcg:g} m allowed"
        yield Violation("tcg", message, off, "m")


def _strength(loading: LoadingCondition) -> Iterator[Violation]:
    vessel, layout = loading.project.vessel, loading.project.layout
    if loading.strength is None or not layout.count:
        return
    for station, shear, bending in zip(vessel.stations, *loading.strength, strict=True):
        for rule, title, load, limit, unit in (
            ("shear", "shear force", shear, station.max_shear if shear > 0 else -station.min_shear, "t"),
            ("bending", "bending moment", bending, station.max_bending, "t·m"),
        ):
            if (over := abs(float(load)) - limit) > SLACK * limit:
                stack = int(np.abs(layout.lcg[:, -1] - station.lcg).argmin())
                excess = f"{amount(over, 0)} {unit} over its {limit:,.0f} {unit} limit"
                message = f"Near bay {vessel.stacks[stack].bay:02}: {title} is {excess}"
                yield Violation(rule, message, over, unit, (int(layout.position[stack].max()),))


def _sight(loading: LoadingCondition) -> Iterator[Violation]:
    project, blind, bridge = loading.project, loading.blind_distances, loading.project.vessel.bridge
    if blind is None or bridge is None:
        return
    hiding = np.flatnonzero(blind > bridge.max_blind + SLACK)
    for bay in np.unique(project.layout.bay[hiding]).tolist():
        stacks = hiding[project.layout.bay[hiding] == bay]
        boxes = [int(project.stowage.in_stack(stack)[-1]) for stack in stacks if project.stowage.stack_height[stack]]
        worst = float(blind[stacks].max())
        hidden = "all the sea ahead" if np.isinf(worst) else f"{worst:,.0f} m of sea ahead"
        number = project.vessel.bays[bay].number
        message = f"Bay {number:02} hides {hidden} from the bridge; the limit is {bridge.max_blind:g} m"
        cells = tuple(project.plan.position[boxes].tolist())
        yield Violation("line_of_sight", message, min(worst - bridge.max_blind, 9999), "m", cells, tuple(boxes))


def _during_loading(limits: Limits, loading: LoadingCondition) -> Iterator[Violation]:
    """The order is not blamed for what the ship has before the first box or after the last."""
    if limits.max_list_loading_deg is None or (during := loading.during) is None or len(during.gm) < 3:
        return
    plan, heel = loading.project.plan, np.abs(np.nan_to_num(during.list_deg))
    gm = np.nan_to_num(during.gm, nan=np.inf)
    for rule, over, unit, words in (
        (
            "loading_list",
            heel - max(limits.max_list_loading_deg, heel[0] + _ONE_BOX, heel[-1]),
            "°",
            "the list reaches {:.1f}°",
        ),
        ("loading_gm", min(LEAST_GM_IN_PORT, gm[0], gm[-1]) - gm, "m", "GM falls to {:.2f} m"),
    ):
        if over[worst := int(over.argmax())] > SLACK:
            box = int(np.argsort(plan.sequence, kind="stable")[worst - len(gm)])
            reached = words.format((heel if unit == "°" else gm)[worst])
            excess = f"{amount(over[worst], 2)}{' ' * (unit == 'm')}{unit}"
            message = f"While loading, {reached} at box {worst:,} of the order, {excess} past the limit"
            yield Violation(rule, message, float(over[worst]), unit, (int(plan.position[box]),), (box,))
