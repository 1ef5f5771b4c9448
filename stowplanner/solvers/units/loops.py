"""The group-coded genetic algorithm, and simulated annealing, on which bay each unit goes to."""

import math
from typing import NamedTuple

import numpy as np

from stowplanner.solvers.jit.compiler import Array, entry, inline, kernel
from stowplanner.solvers.jit.rng import below, roulette, uniform

_CROSSOVER, _MUTATION = 0.9, 0.1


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
def _stack(ship: Ship, placed: Array, bay: int) -> tuple[float, float]:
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
def _cost(ship: Ship, placed: Array) -> float:
    cost = moment = 0.0
    for bay in range(len(ship.lever)):
        own, turning = _stack(ship, placed, bay)
        cost, moment = cost + own, moment + turning
    return cost + ship.trim * abs(moment)


@inline
def _cross(ship: Ship, mother: Array, father: Array, child: Array, place: Array) -> None:
    """Take a run of the father's bays; each unit that is then there twice gives way to one that is missing."""
    one, other = below(ship.random, len(ship.lever) + 1), below(ship.random, len(ship.lever) + 1)
    for at in range(len(child)):
        place[mother[at]] = at
    for at in range(ship.start[min(one, other)], ship.start[max(one, other)]):
        there, ousted = place[father[at]], child[at]
        child[at], child[there] = father[at], ousted
        place[father[at]], place[ousted] = at, there


@inline
def _deal_again(ship: Ship, child: Array) -> None:
    one, other = below(ship.random, len(ship.lever)), below(ship.random, len(ship.lever))
    size = ship.start[one + 1] - ship.start[one]
    for at in range(size * (one != other)):
        pick = at + below(ship.random, size - at + ship.start[other + 1] - ship.start[other])
        here, there = ship.start[one] + at, ship.start[one] + pick if pick < size else ship.start[other] + pick - size
        child[here], child[there] = child[there], child[here]


@inline
def _swap_neighbours(ship: Ship, child: Array) -> None:
    bay = below(ship.random, len(ship.lever) - 1)
    first, second, end = ship.start[bay], ship.start[bay + 1], ship.start[min(bay + 2, len(ship.lever))]
    for at in range(min(second - first, end - second)):
        child[first + at], child[second + at] = child[second + at], child[first + at]


@entry
def evolve(ship: Ship, both: Array, costs: Array, odds: Array, place: Array, generations: int) -> None:
    """`both[0]` is the population, and `both[1]` room for the next."""
    old, young = both[0], both[1]
    for generation in range(generations + 1):
        for one in range(len(old)):
            costs[one] = _cost(ship, old[one])
        if generation == generations:
            return
        best, total = np.argmin(costs), 0.0
        # Fitness falls off with the cost, on the scale of the population's own spread.
        scale = max(costs.mean() - costs[best], 1e-12) / 8
        for one in range(len(old)):
            total += math.exp((costs[best] - costs[one]) / scale)
            odds[one] = total
        for one in range(len(old)):
            mother = old[roulette(ship.random, odds) if one else best]
            for at in range(len(mother)):
                young[one, at] = mother[at]
            if one and uniform(ship.random) < _CROSSOVER:
                _cross(ship, mother, old[roulette(ship.random, odds)], young[one], place)
                _deal_again(ship, young[one])
            if one and uniform(ship.random) < _MUTATION:
                _swap_neighbours(ship, young[one])
        for one in range(len(old)):
            for at in range(old.shape[1]):
                old[one, at] = young[one, at]


@inline
def _exchange(ship: Ship, placed: Array, bay: int, out: int, into: int) -> tuple[float, float]:
    for at in range(ship.start[bay], ship.start[bay + 1]):
        placed[at] = into if placed[at] == out else placed[at]
    return _stack(ship, placed, bay)


@entry
def anneal(ship: Ship, placed: Array, bay_of: Array, books: Array, moves: int, temperature: float) -> None:
    """`books[bay]` holds its cost and its trimming moment."""
    moment = 0.0
    for bay in range(len(ship.lever)):
        books[bay, 0], books[bay, 1] = _stack(ship, placed, bay)
        moment += books[bay, 1]
    for _ in range(moves):
        here, there = below(ship.random, len(placed)), below(ship.random, len(placed))
        one, other, a, b = bay_of[here], bay_of[there], placed[here], placed[there]
        if one == other:
            continue
        first, second = _exchange(ship, placed, one, a, b), _exchange(ship, placed, other, b, a)
        turned = moment + first[1] + second[1] - books[one, 1] - books[other, 1]
        rise = first[0] + second[0] - books[one, 0] - books[other, 0] + ship.trim * (abs(turned) - abs(moment))
        if rise <= -temperature * math.log(uniform(ship.random)):
            books[one, 0], books[one, 1], books[other, 0], books[other, 1] = *first, *second
            moment = turned
        else:
            _exchange(ship, placed, one, b, a)
            _exchange(ship, placed, other, a, b)
