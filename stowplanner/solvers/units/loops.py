"""Simulated annealing on which bay each unit goes to."""

import math
from typing import NamedTuple

from stowplanner.solvers.jit.by_reference import by_reference
from stowplanner.solvers.jit.compiler import Array, entry, inline, kernel
from stowplanner.solvers.jit.rng import below, uniform


@by_reference
class Ship(NamedTuple):
    """The four prices are for a reshuffled pair, and for a unit of vertical, trimming and hogging moment."""

    weight: Array
    port: Array
    key: Array
    start: Array
    lever: Array
    reshuffle: float
    height: float
    trim: float
    spread: float
    random: Array


@kernel
def stack_bay(ship: Ship, placed: Array, bay: int) -> tuple[float, float]:
    """Put a bay's units in order. Returns its cost and its trimming moment."""
    first, end, cost, load = ship.start[bay], ship.start[bay + 1], 0.0, 0.0
    for at in range(first + 1, end):
        unit, to = placed[at], at
        while to > first and ship.key[placed[to - 1]] < ship.key[unit]:
            placed[to] = placed[to - 1]
            to -= 1
        placed[to] = unit
    for at in range(first, end):
        unit = placed[at]
        load += ship.weight[unit]
        cost += ship.height * ship.weight[unit] * (at - first)
        for lower in range(first, at):
            cost += ship.reshuffle * (ship.port[placed[lower]] < ship.port[unit])
    return cost + ship.spread * abs(ship.lever[bay]) * load, ship.lever[bay] * load


@inline
def _exchange(ship: Ship, placed: Array, bay: int, out: int, into: int) -> tuple[float, float]:
    for at in range(ship.start[bay], ship.start[bay + 1]):
        placed[at] = into if placed[at] == out else placed[at]
    return stack_bay(ship, placed, bay)


@entry
def anneal(ship: Ship, placed: Array, bay_of: Array, bay_totals: Array, moves: int, temperature: float) -> None:
    """`bay_totals[bay]` holds its cost and its trimming moment."""
    moment = 0.0
    for bay in range(len(ship.lever)):
        bay_totals[bay, 0], bay_totals[bay, 1] = stack_bay(ship, placed, bay)
        moment += bay_totals[bay, 1]
    for _ in range(moves):
        here, there = below(ship.random, len(placed)), below(ship.random, len(placed))
        one, other, a, b = bay_of[here], bay_of[there], placed[here], placed[there]
        if one == other:
            continue
        first, second = _exchange(ship, placed, one, a, b), _exchange(ship, placed, other, b, a)
        turned = moment + first[1] + second[1] - bay_totals[one, 1] - bay_totals[other, 1]
        rise = (
            first[0] + second[0] - bay_totals[one, 0] - bay_totals[other, 0] + ship.trim * (abs(turned) - abs(moment))
        )
        if rise <= -temperature * math.log(uniform(ship.random)):
            bay_totals[one, 0], bay_totals[one, 1], bay_totals[other, 0], bay_totals[other, 1] = *first, *second
            moment = turned
        else:
            _exchange(ship, placed, one, b, a)
            _exchange(ship, placed, other, a, b)
