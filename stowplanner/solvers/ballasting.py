"""The least ballast that brings a ship within its limits.

The limits are linearised about a filling, and a mixed-integer programme gives a better one: it has each tank's water,
and whether the tank is full or slack, since a slack tank has a free surface. That is repeated until it settles, and the
evaluator has the last word.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.limits import Band
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules.table import limits_in_force
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import FULL_SHARE, SEA_WATER, MassItem, Tank
from stowplanner.model.values import Floats
from stowplanner.naval.condition import Condition, floating_condition, total
from stowplanner.naval.gz_curve import least_gm, righting
from stowplanner.naval.strength import spread, strength, strength_limits
from stowplanner.naval.visibility import highest_tops

SHIP_RULES = (
    "displacement",
    "gm_low",
    "gm_high",
    "intact_stability",
    "list",
    "trim",
    "draught",
    "lcg_window",
    "tcg",
    "shear",
    "bending",
    "line_of_sight",
)
_ROUNDS, _NODES = 7, 200
# Each margin is scaled so that 1 is a sizeable breach. The programme keeps this far inside, further each round.
_SAFETY = 0.002
_PRICE_OF_BREACH = 1e6
# A tank's vertical moment is a parabola in its filling, and lies under its chords between these fillings.
_KNOTS = np.array([0, 0.3, 0.65, 1.0])


class Suggestion(NamedTuple):
    """The best filling found. `remaining` are the limits that it still breaks."""

    assessment: Assessment
    tonnes: float
    remaining: tuple[str, ...]

    @property
    def words(self) -> str:
        if self.remaining:
            return f"No ballast was found that brings the ship within its limits. At best: {self.remaining[0]}."
        return (
            f"{self.tonnes:,.0f} t of ballast brings the ship within its limits."
            if self.tonnes
            else "The ship needs no ballast."
        )


def ballast_tanks(project: Project) -> list[Tank]:
    return [tank for tank in project.vessel.tanks if tank.ballast and project.settings.conventions.uses_tanks]


def suggest_ballast(
    project: Project, *, least_change: bool = False, cancelled: Callable[[], bool] = lambda: False
) -> Suggestion:
    """The least water, or with `least_change` the least pumping from the tanks as they are. Raises ValueError."""
    tanks = ballast_tanks(project)
    if not tanks or not project.vessel.hydrostatics:
        raise ValueError("the ship has no ballast tanks that may be used")
    now = np.array([min(project.plan.tanks.get(tank.name, 0.0), tank.capacity) for tank in tanks])
    wanted = now if least_change else np.zeros(len(tanks))
    ship = _Ship(_filled(project, tanks, np.zeros(len(tanks))), tanks)
    tried = [ship.judged(fill) for fill in (now, wanted)]
    fill = now
    for turn in range(_ROUNDS):
        if (
            cancelled()
            or not tried[1][0].remaining
            or (better := ship.improved(fill, wanted, _SAFETY * (1 + turn))) is None
        ):
            break
        tried.append(ship.judged(better))
        if not tried[-1][0].remaining and np.abs(better - fill).sum() < 0.05 * better.sum() + 1:
            break
        fill = better
    return min(tried, key=lambda trial: (bool(trial[0].remaining), trial[1], np.abs(trial[2] - wanted).sum()))[0]


def _filled(project: Project, tanks: list[Tank], fill: Floats) -> Project:
    contents: Mapping[str, float] = {
        **project.plan.tanks,
        **dict(zip((tank.name for tank in tanks), fill.tolist(), strict=True)),
    }
    return project.with_plan(replace(project.plan, tanks={name: mass for name, mass in contents.items() if mass}))


class _Ship:
    """A project without its ballast, and its margins as a function of what is added."""

    def __init__(self, project: Project, tanks: list[Tank]) -> None:
        self._project, self._tanks, self._dry = project, tanks, LoadingCondition(project)
        self._capacity = np.array([tank.capacity for tank in tanks])

    def judged(self, fill: Floats) -> tuple[Suggestion, float, Floats]:
        """Also how far outside its limits the ship is."""
        found = evaluate(_filled(self._project, self._tanks, fill))
        remaining = tuple(each.message for each in (*found.violations, *found.doubts) if each.rule in SHIP_RULES)
        items = self._items(fill)
        margins = self._margins(items, self._least_gm(items)) if remaining else np.zeros(1)
        return (
            Suggestion(found, float(fill.sum()), remaining),
            np.inf if margins is None else -float(np.minimum(margins, 0).sum()),
            fill,
        )

    def _items(self, fill: Floats) -> list[MassItem]:
        return [tank.holding(mass) for tank, mass in zip(self._tanks, fill.tolist(), strict=True) if mass]

    def _condition(self, added: list[MassItem]) -> Condition | None:
        return floating_condition(
            self._project.vessel, total("", [*self._dry.masses, *added]), self._project.settings.density
        )

    def _least_gm(self, added: list[MassItem]) -> float | None:
        condition = self._condition(added)
        curve = (
            righting(self._project.vessel, condition)
            if condition and self._project.vessel.limits.intact_criteria
            else None
        )
        return least_gm(curve) if curve else None

    def _margins(self, added: list[MassItem], for_criteria: float | None) -> Floats | None:
        """One for each side of each limit, negative where it is broken. None outside the tables."""
        vessel = self._project.vessel
        if (condition := self._condition(added)) is None:
            return None
        weight, gm = condition.weight, condition.gm
        limits = limits_in_force(self._project, condition.draught, condition.hydrostatics)
        tcg = np.tan(np.radians(limits.list.most)) * max(gm, 0.1) if limits.list.given else np.inf
        bands = [
            (gm, limits.gm, 1.0),
            (gm, Band() if for_criteria is None else Band(for_criteria), 1.0),
            (weight.tcg, Band(-tcg, tcg), 0.05),
            (weight.tcg, limits.tcg, 0.05),
            (condition.trim, limits.trim, 2.0),
            (condition.draught_fore, limits.draught, 1.0),
            (condition.draught_aft, limits.draught, 1.0),
            (weight.lcg, limits.lcg, 1.0),
        ]
        margins = [
            sign * (value - end) / scale
            for value, band, scale in bands
            for sign, end in zip((1, -1), band, strict=True)
            if np.isfinite(end)
        ]
        if loads := strength(vessel, condition.in_sea_water, self._dry.station_masses + spread(vessel, added)):
            low, high, bending = strength_limits(vessel)
            margins += [
                *(1 - loads.shear / low),
                *(1 - loads.shear / high),
                *(1 - loads.bending / bending),
                *(1 + loads.bending / bending),
            ]
        if vessel.bridge:
            x, tops = self._dry.fore_edges
            margins.append(
                min(
                    float(
                        (highest_tops(vessel.bridge, condition.draught, condition.trim / vessel.length, x) - tops).min()
                    ),
                    99,
                )
                / 3
            )
        return np.array(margins)

    def _room(self) -> tuple[float, float]:
        """The least and the most water with which the ship is within its tables."""
        dry, share = sum(item.mass for item in self._dry.masses), self._project.settings.density / SEA_WATER
        table = self._project.vessel.hydrostatics
        return table[0].displacement * share - dry + 5, table[-1].displacement * share - dry - 5

    def improved(self, fill: Floats, wanted: Floats, safety: float) -> Floats | None:
        least, most = self._room()
        if not least <= fill.sum() <= most:
            fill = self._capacity * np.clip(np.clip(fill.sum(), least, most) / self._capacity.sum(), 0, 1)
        items = self._items(fill)
        for_criteria = self._least_gm(items)
        if (here := self._margins(items, for_criteria)) is None:
            return None

        def slope(item: MassItem) -> Floats:
            there = self._margins([*items, item], for_criteria)
            return np.zeros(len(here)) if there is None else there - here

        # Water is added at the keel; its height, like a free surface, then acts as a rise of G.
        by_tonne = np.array(
            [slope(MassItem("", 1.0, tank.lcg, tank.tcg, 0.0, 0.0, tank.length)) for tank in self._tanks]
        ).T
        by_moment = slope(MassItem("", 0.0, 0.0, 0.0, 0.0, 1.0))
        moment = sum(item.mass * item.vcg + item.free_surface for item in items)
        needed = safety - here + by_tonne @ fill + by_moment * moment
        return self._solve(by_tonne, by_moment, needed, wanted, (least, most))

    def _solve(
        self, by_tonne: Floats, by_moment: Floats, needed: Floats, wanted: Floats, room: tuple[float, float]
    ) -> Floats | None:
        from scipy.optimize import Bounds, LinearConstraint, milp

        count, limits, capacity = len(self._tanks), len(needed), self._capacity
        # Unknowns: each tank's filling, full, slack, vertical moment and tonnes pumped; then each limit's breach.
        blocks = np.eye(5 * count + limits)
        filling, full, slack, moment, pumped = (blocks[at * count : (at + 1) * count] for at in range(5))
        breach, water = blocks[5 * count :], capacity[:, None] * filling
        surfaces = np.array([tank.free_surface for tank in self._tanks])
        rise = capacity @ moment + surfaces @ slack
        moments = np.array(
            [[share * tank.holding(share * tank.capacity).vcg for share in _KNOTS] for tank in self._tanks]
        )
        rules = [
            LinearConstraint(by_tonne @ water + np.outer(by_moment, rise) + breach, needed, np.inf),
            LinearConstraint(filling - full, 0, np.inf),
            LinearConstraint(filling - full - (FULL_SHARE - 0.01) * slack, -np.inf, 0),
            LinearConstraint(full + slack, 0, 1),
            LinearConstraint(pumped - water, -wanted, np.inf),
            LinearConstraint(pumped + water, wanted, np.inf),
            LinearConstraint(water.sum(axis=0), *room),
            # Too much GM is not to be cured with a moment or a free surface that is not there.
            LinearConstraint(moment - moments[:, -1:] * filling, -np.inf, 0),
            LinearConstraint(slack - 100 * filling, -np.inf, 0),
        ]
        for knot in range(len(_KNOTS) - 1):
            chord = (moments[:, knot + 1] - moments[:, knot]) / (_KNOTS[knot + 1] - _KNOTS[knot])
            rules.append(
                LinearConstraint(moment - chord[:, None] * filling, moments[:, knot] - chord * _KNOTS[knot], np.inf)
            )
        binary = (full + slack).sum(axis=0)
        result = milp(
            pumped.sum(axis=0) + _PRICE_OF_BREACH * breach.sum(axis=0) + slack.sum(axis=0),
            constraints=rules,
            integrality=binary,
            bounds=Bounds(np.where(moment.sum(axis=0), -np.inf, 0), np.where(binary + filling.sum(axis=0), 1, np.inf)),
            options={"node_limit": _NODES, "mip_rel_gap": 0.02},
        )
        return None if result.x is None else np.minimum((water @ result.x).round(1), capacity).clip(0)
