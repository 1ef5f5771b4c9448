"""Gaps in a front. Where it is straight or hollow no weights lead between two of its plans, but a GM target does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.objective import prices, terms
from stowplanner.model.settings import AIMS, Weights

_NARROWEST = 0.003
# GM is priced at this many times what it costs across the gap: enough to reach the target, but not by just any means.
_URGE, _SECOND_URGE = 1.3, 2.0
# A plan in a gap must save at least this share of what a straight line across it promises.
_LEAST_SAVING = 0.5


class Gap(NamedTuple):
    """Between two plans. The aims other than GM are priced by `weights`, under which the higher plan is the best."""

    low: Assessment
    high: Assessment
    weights: Weights
    earlier_tries: int = 0
    """Here, and in the gaps that this is a part of."""
    urge: float = _URGE

    @property
    def precedence(self) -> tuple[int, float]:
        """Every gap is tried once before any is tried again, from the highest GM down."""
        return self.earlier_tries, -_gm(self.high)

    @property
    def width(self) -> float:
        return _gm(self.high) - _gm(self.low)

    @property
    def slope(self) -> float:
        """What a metre of GM costs in the other aims."""
        return self._saving(self.low) / self.width

    def _saving(self, plan: Assessment) -> float:
        amounts = np.subtract(terms(self.high, self.weights), terms(plan, self.weights))
        return float(amounts @ prices(plan.project, self.weights)._replace(gm=0.0))

    def aimed_at_the_middle(self) -> Weights:
        aims = {aim: getattr(self.weights, aim) for aim in AIMS}
        aims["gm"] *= self.urge * self.slope / prices(self.low.project, self.weights).gm
        scaled = {aim: round(100 * weight / max(aims.values()), 1) for aim, weight in aims.items()}
        target = round(_gm(self.low) + self.width / 2, 3)
        return replace(self.weights, name=f"At GM {target:.3f} m", gm_target=target, **scaled)

    def is_filled_by(self, plan: Assessment) -> bool:
        """Not by a plan that has merely thrown GM away, nor by one that breaks more rules or leaves more ashore."""
        below = _gm(self.high) - _gm(plan)
        inside = 0.1 < below / self.width < 0.9 and _faults(plan) <= _faults(self.high)
        return inside and self._saving(plan) >= _LEAST_SAVING * self.slope * below

    def split_at(self, plan: Assessment) -> list["Gap"]:
        parts = (Gap(*ends, self.weights, self.earlier_tries + 1) for ends in ((self.low, plan), (plan, self.high)))
        return [part for part in parts if part.width > _NARROWEST and part.slope > 0]

    def retries(self) -> list["Gap"]:
        return [self._replace(urge=_SECOND_URGE)] if self.urge < _SECOND_URGE else []


def _gm(plan: Assessment) -> float:
    return plan.gm_m or 0.0


def _faults(plan: Assessment) -> tuple[int, int]:
    return len(plan.violations), plan.unplaced


def gaps_in(plans: Sequence[Assessment], sets: Sequence[Weights]) -> list[Gap]:
    """From each set's best plan down to the one that would be best next, if GM counted for less and less."""
    fewest = min(map(_faults, plans))
    if not (plans := [plan for plan in plans if _faults(plan) == fewest and _gm(plan) > 0]):
        return []
    gm, found = np.array([_gm(plan) for plan in plans]), dict[tuple[int, int], Gap]()
    amounts = {
        trim: np.array([terms(plan, Weights(trim_target=trim)) for plan in plans])
        for trim in {weights.trim_target for weights in sets}
    }
    for weights in sets:
        if weights.gm and weights.gm_target is None:
            price = prices(plans[0].project, weights)
            others = amounts[weights.trim_target] @ price._replace(gm=0.0)
            high = int(np.argmin(others - price.gm * gm))
            widths = gm[high] - gm
            slopes = (others[high] - others) / np.where(widths > _NARROWEST, widths, np.inf)
            if slopes[low := int(slopes.argmax())] > 0:
                found.setdefault((low, high), Gap(plans[low], plans[high], weights))
    return list(found.values())
