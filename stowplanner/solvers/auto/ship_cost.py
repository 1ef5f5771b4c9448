"""The ship as a whole: what its condition costs, and how far it is outside its limits."""

import math

from stowplanner.assess.objective import LEAST_PRICED_GM
from stowplanner.solvers.auto.tables import Problem, State
from stowplanner.solvers.compiled import inline, kernel

# An excess is measured in boxes: about how many would have to move or stay ashore to mend it.
_TONNES_A_BOX = 20.0
_MOMENT_A_BOX = 200.0
_LENGTHWISE_MOMENT_A_BOX = 1000.0
# Any excess at all counts for this much, so that the search does not settle a hair outside a limit.
_LEAST_EXCESS = 0.1
# Outside the table no other limit can be checked, which must not make it look the better place to be.
_BEYOND_TABLE = 1e5


@inline
def _beyond(value: float, lowest: float, highest: float) -> float:
    return max(lowest - value, value - highest, 0.0)


@inline
def _strength_excess(problem: Problem, state: State, row: int, share: float) -> float:
    stations, excess = problem.stations, 0.0
    left_over = 0.0
    # The first pass finds the moment left over at the stern, which the second takes out.
    for second in (False, True):
        shear = bending = arm = 0.0
        for index in range(len(stations)):
            station = stations[index]
            bending += shear * (station.arm - arm)
            arm = station.arm
            buoyancy = (1 - share) * problem.buoyancy[row, index] + share * problem.buoyancy[row + 1, index]
            shear += state.station_mass[index] - buoyancy
            if second:
                excess += _beyond(shear, station.min_shear, station.max_shear) / _TONNES_A_BOX
                excess += max(abs(bending - left_over * arm) - station.max_bending, 0.0) / _LENGTHWISE_MOMENT_A_BOX
        left_over = bending / arm
    return excess


@kernel
def price_ship(problem: Problem, state: State) -> None:
    """Set the totals' `ship_cost` and `excess`."""
    totals, prices, aims, table = state.totals[0], problem.prices[0], problem.aims[0], problem.hydro
    totals.ship_cost = totals.excess = 0.0
    if prices.busiest_bays:
        busiest = 0
        for bay in range(len(problem.crowds_next_bay)):
            busiest = max(busiest, state.bay_moves[bay] + state.bay_moves[bay + 1] * problem.crowds_next_bay[bay])
        totals.ship_cost += prices.busiest_bays * busiest
    totals.ship_cost += prices.vertical_moment * totals.moment_z
    if len(table) == 0:
        return
    excess = _beyond(totals.mass, table[0].displacement, table[len(table) - 1].displacement) / _TONNES_A_BOX
    if excess > 0:
        # Beyond the table there is no condition to price.
        totals.excess = (excess + _BEYOND_TABLE) * aims.in_table
        return
    row = len(table) - 2
    while row > 0 and table[row].displacement > totals.mass:
        row -= 1
    lower, upper = table[row], table[row + 1]
    share = (totals.mass - lower.displacement) / (upper.displacement - lower.displacement)
    gm = lower.km + share * (upper.km - lower.km) - totals.moment_z / totals.mass
    lcg, tcg = totals.moment_x / totals.mass, abs(totals.moment_y) / totals.mass
    moment_a_metre = 100 * (lower.mct + share * (upper.mct - lower.mct))
    trim = totals.mass * (lcg - lower.lcb - share * (upper.lcb - lower.lcb)) / moment_a_metre
    if not aims.benchmark:
        totals.ship_cost += (
            prices.gm * (-gm if aims.highest_gm else abs(gm - aims.gm_target))
            + prices.list_deg * math.degrees(math.atan(tcg / max(gm, LEAST_PRICED_GM)))
            + prices.trim * abs(trim - aims.trim_target)
        )
    most_tcg = min(aims.max_tcg, aims.max_tan_list * max(gm, LEAST_PRICED_GM))
    min_lcg = lower.min_lcg + share * (upper.min_lcg - lower.min_lcg)
    max_lcg = lower.max_lcg + share * (upper.max_lcg - lower.max_lcg)
    excess += (_beyond(gm, aims.min_gm, aims.max_gm) + max(tcg - most_tcg, 0.0)) * totals.mass / _MOMENT_A_BOX
    excess += _beyond(trim, aims.min_trim, aims.max_trim) * moment_a_metre / _LENGTHWISE_MOMENT_A_BOX
    excess += _beyond(lcg, min_lcg, max_lcg) * totals.mass / _LENGTHWISE_MOMENT_A_BOX
    if len(problem.stations):
        excess += _strength_excess(problem, state, row, share)
    totals.excess = excess + _LEAST_EXCESS * (excess > 0)
