"""The least ballast that brings a ship within its limits.

The limits are linearised about a filling, and a mixed-integer programme gives a better one: it has each tank's water,
and whether the tank is full or slack, since a slack tank has a free surface. That is repeated until it settles, and the
evaluator checks each answer.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.limits import Band, ShipLimits
from stowplanner.assess.loading_condition import LoadingCondition, signed_masses
from stowplanner.assess.rules import ship as ship_rules
from stowplanner.assess.rules.ship import while_loading
from stowplanner.assess.rules.table import TABLE, limits_in_force
from stowplanner.model.moves.order import moves_of
from stowplanner.model.project import Project
from stowplanner.model.ship.vessel import SEA_WATER, MassItem, Tank
from stowplanner.model.values import Floats
from stowplanner.naval.condition import Condition, floating_condition, total
from stowplanner.naval.gz_curve import least_gm, righting
from stowplanner.naval.strength import spread, strength, strength_limits
from stowplanner.naval.visibility import highest_tops
from stowplanner.solvers.ballast_programme import best_filling

# What the violations of the ship as a whole are called: those of the rules in the package `rules.ship`.
SHIP_RULES = frozenset(
    name for rule, _ in TABLE if rule.check.__module__.startswith(ship_rules.__name__) for name in rule.broken_when
)
_ROUNDS = 7
# Each margin is scaled so that 1 is a sizeable breach. The programme keeps this far inside, further each round.
_SAFETY = 0.002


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


class _Trial(NamedTuple):
    """`shortfall` is how far the ship is outside its limits for sailing."""

    suggestion: Suggestion
    may_sail: bool
    shortfall: float
    fill: Floats


def ballast_tanks(project: Project) -> list[Tank]:
    return [tank for tank in project.vessel.tanks if tank.ballast and project.settings.conventions.uses_tanks]


def without_ballast(project: Project) -> Project:
    tanks = ballast_tanks(project)
    return _filled(project, tanks, np.zeros(len(tanks)))


def suggest_ballast(
    project: Project, *, least_change: bool = False, cancelled: Callable[[], bool] = lambda: False
) -> Suggestion:
    """The least water, or with `least_change` the least pumping from the tanks as they are. Raises ValueError."""
    tanks = ballast_tanks(project)
    if not tanks or not project.vessel.hydrostatics:
        raise ValueError("the ship has no ballast tanks that may be used")
    now = np.array([min(project.plan.tanks.get(tank.name, 0.0), tank.capacity) for tank in tanks])
    wanted = now if least_change else np.zeros(len(tanks))
    dry = without_ballast(project)
    minds_loading = limits_in_force(project).loading_list.given and len(moves_of(project)) > 0
    ship = _Ship(dry, tanks, minds_loading=minds_loading)
    tried = [ship.judged(fill) for fill in (now, wanted)]
    if tried[1].suggestion.remaining:
        tried += _trials(ship, now, wanted, cancelled)
    if minds_loading and all(trial.suggestion.remaining for trial in tried):
        # No filling suits both the loading and the voyage, and the voyage comes first.
        tried += _trials(_Ship(dry, tanks, minds_loading=False), now, wanted, cancelled)

    def rank(trial: _Trial) -> tuple[bool, float, int, float]:
        pumped = float(np.abs(trial.fill - wanted).sum())
        return not trial.may_sail, trial.shortfall, len(trial.suggestion.remaining), pumped

    return min(tried, key=rank).suggestion


def _trials(ship: "_Ship", fill: Floats, wanted: Floats, cancelled: Callable[[], bool]) -> Iterator[_Trial]:
    for turn in range(_ROUNDS):
        if cancelled() or (better := ship.improved(fill, wanted, _SAFETY * (1 + turn))) is None:
            return
        yield (trial := ship.judged(better))
        within_limits = not trial.suggestion.remaining if ship.minds_loading else trial.may_sail
        if within_limits and np.abs(better - fill).sum() < 0.05 * better.sum() + 1:
            return
        fill = better


def _heel_band(list_deg: Band, gm: float) -> Band:
    """The TCG that keeps the list within a band."""
    most = np.tan(np.radians(list_deg.most)) * max(gm, 0.1) if list_deg.given else np.inf
    return Band(-most, most)


def _filled(project: Project, tanks: list[Tank], fill: Floats) -> Project:
    contents: Mapping[str, float] = {
        **project.plan.tanks,
        **dict(zip((tank.name for tank in tanks), fill.tolist(), strict=True)),
    }
    return project.with_plan(replace(project.plan, tanks={name: mass for name, mass in contents.items() if mass}))


class _Ship:
    """A project without its ballast, and its margins as a function of what is added."""

    def __init__(self, project: Project, tanks: list[Tank], *, minds_loading: bool) -> None:
        self._project, self._tanks, self._dry = project, tanks, LoadingCondition(project)
        self._capacity, self.minds_loading = np.array([tank.capacity for tank in tanks]), minds_loading
        self._added = signed_masses(project, moves_of(project)).sum(axis=0)

    def judged(self, fill: Floats) -> _Trial:
        found = evaluate(_filled(self._project, self._tanks, fill))
        broken = [each for each in (*found.violations, *found.doubts) if each.rule in SHIP_RULES]
        on_sailing = [each for each in broken if each.rule not in while_loading.RULE.broken_when]
        # One that names a box is for the loading order to mend.
        in_port = [each for each in broken if each.rule in while_loading.RULE.broken_when and not each.boxes]
        items = self._items(fill)
        margins = self._margins(items, self._least_gm(items), loading=False) if on_sailing else np.zeros(1)
        shortfall = np.inf if margins is None else -float(np.minimum(margins, 0).sum())
        remaining = tuple(each.message for each in (*on_sailing, *in_port))
        return _Trial(Suggestion(found, float(fill.sum()), remaining), not on_sailing, shortfall, fill)

    def _loading_bands(self, end: Condition, limits: ShipLimits) -> Iterator[tuple[float, Band, float]]:
        """GM and TCG before the first move and after the last, each with its band and scale."""
        mass, across, up = (end.weight.mass * np.array([1, end.weight.tcg, end.kg_fluid]) - self._added).tolist()
        table = self._project.vessel.hydrostatics
        entered = [end.in_sea_water * mass / end.weight.mass, end.in_sea_water]
        km_start, km_end = np.interp(entered, [row.displacement for row in table], [row.km for row in table])
        gm_start = end.hydrostatics.km + km_start - km_end - up / mass
        for gm, tcg in ((gm_start, across / mass), (end.gm, end.weight.tcg)):
            yield gm, limits.loading_gm, 1.0
            yield tcg, _heel_band(limits.loading_list, gm), 0.05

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

    def _margins(self, added: list[MassItem], for_criteria: float | None, *, loading: bool) -> Floats | None:
        """One for each side of each limit, negative where it is broken. None outside the tables."""
        vessel = self._project.vessel
        if (condition := self._condition(added)) is None:
            return None
        weight, gm = condition.weight, condition.gm
        limits = limits_in_force(self._project, condition.draught, condition.hydrostatics)
        bands = [
            (gm, limits.gm, 1.0),
            (gm, Band() if for_criteria is None else Band(for_criteria), 1.0),
            (weight.tcg, _heel_band(limits.list, gm), 0.05),
            (weight.tcg, limits.tcg, 0.05),
            (condition.trim, limits.trim, 2.0),
            (condition.draught_fore, limits.draught, 1.0),
            (condition.draught_aft, limits.draught, 1.0),
            (weight.lcg, limits.lcg, 1.0),
        ]
        if loading:
            bands += self._loading_bands(condition, limits)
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

    def _water_range(self) -> tuple[float, float]:
        """The least and the most water with which the ship is within its tables."""
        dry, share = sum(item.mass for item in self._dry.masses), self._project.settings.density / SEA_WATER
        table = self._project.vessel.hydrostatics
        return table[0].displacement * share - dry + 5, table[-1].displacement * share - dry - 5

    def improved(self, fill: Floats, wanted: Floats, safety: float) -> Floats | None:
        least, most = self._water_range()
        if not least <= fill.sum() <= most:
            fill = self._capacity * np.clip(np.clip(fill.sum(), least, most) / self._capacity.sum(), 0, 1)
        items = self._items(fill)
        for_criteria = self._least_gm(items)
        if (here := self._margins(items, for_criteria, loading=self.minds_loading)) is None:
            return None

        def slope(item: MassItem) -> Floats:
            there = self._margins([*items, item], for_criteria, loading=self.minds_loading)
            return np.zeros(len(here)) if there is None else there - here

        # Water is added at the keel; its height, like a free surface, then acts as a rise of G.
        by_tonne = np.array(
            [slope(MassItem("", 1.0, tank.lcg, tank.tcg, 0.0, 0.0, tank.length)) for tank in self._tanks]
        ).T
        by_moment = slope(MassItem("", 0.0, 0.0, 0.0, 0.0, 1.0))
        moment = sum(item.mass * item.vcg + item.free_surface for item in items)
        needed = safety - here + by_tonne @ fill + by_moment * moment
        return best_filling(self._tanks, by_tonne, by_moment, needed, wanted, (least, most))
