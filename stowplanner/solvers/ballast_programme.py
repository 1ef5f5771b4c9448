"""The mixed-integer programme that fills the ballast tanks, for limits that have been linearised."""

import numpy as np

from stowplanner.model.ship.vessel import FULL_SHARE, Tank
from stowplanner.model.values import Floats

_NODES = 200
_PRICE_OF_BREACH = 1e6
# Of a tonne that stays ashore, in tonnes pumped.
_PRICE_OF_CARGO = 30.0
# A tank's vertical moment is a parabola in its filling, and lies under its chords between these fillings.
_KNOTS = np.array([0, 0.3, 0.65, 1.0])


def best_filling(
    tanks: list[Tank],
    by_tonne: Floats,
    by_moment: Floats,
    needed: Floats,
    wanted: Floats,
    room: tuple[float, float],
    cargo: Floats,
) -> Floats | None:
    """Tonnes in each tank, as near `wanted` as gives each margin what is `needed`, with a total within `room`.

    `cargo` has the tonnes of some lots that may stay ashore if no water will do. After the tanks' columns,
    `by_tonne` and the answer have one for the tonnes of each lot that stay.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    count, limits, capacity = len(tanks), len(needed), np.array([tank.capacity for tank in tanks])
    # Unknowns: each tank's filling, full, slack, vertical moment and tonnes pumped; each limit's breach; and the share
    # of each lot that stays.
    blocks = np.eye(5 * count + limits + len(cargo))
    filling, full, slack, moment, pumped = (blocks[at * count : (at + 1) * count] for at in range(5))
    breach, left = np.split(blocks[5 * count :], [limits])
    water, ashore = capacity[:, None] * filling, cargo[:, None] * left
    tonnes = np.vstack([water, ashore])
    surfaces = np.array([max([row.free_surface for row in tank.soundings] or [tank.free_surface]) for tank in tanks])
    rise = capacity @ moment + surfaces @ slack
    moments = np.array([[share * tank.holding(share * tank.capacity).vcg for share in _KNOTS] for tank in tanks])
    rules = [
        LinearConstraint(by_tonne @ tonnes + np.outer(by_moment, rise) + breach, needed, np.inf),
        LinearConstraint(filling - full, 0, np.inf),
        LinearConstraint(filling - full - (FULL_SHARE - 0.01) * slack, -np.inf, 0),
        LinearConstraint(full + slack, 0, 1),
        LinearConstraint(pumped - water, -wanted, np.inf),
        LinearConstraint(pumped + water, wanted, np.inf),
        LinearConstraint(water.sum(axis=0) - ashore.sum(axis=0), *room),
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
    shares = binary + filling.sum(axis=0) + left.sum(axis=0)
    result = milp(
        pumped.sum(axis=0)
        + _PRICE_OF_BREACH * breach.sum(axis=0)
        + slack.sum(axis=0)
        + _PRICE_OF_CARGO * ashore.sum(axis=0),
        constraints=rules,
        integrality=binary,
        bounds=Bounds(np.where(moment.sum(axis=0), -np.inf, 0), np.where(shares, 1, np.inf)),
        options={"node_limit": _NODES, "mip_rel_gap": 0.02},
    )
    return None if result.x is None else np.minimum((tonnes @ result.x).round(1), np.append(capacity, cargo)).clip(0)
