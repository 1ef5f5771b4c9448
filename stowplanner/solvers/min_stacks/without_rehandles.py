"""Fitting every box into a given number of stacks with no rehandle.

A box that is out goes into the stack where the boxes that it ejects weigh least. A trip grows heavier for as long as
one of its boxes is out, so the awkward ones end up in, and the easy ones move. Weights fade, or old ones would
soon drown the new.
"""

from typing import NamedTuple

from stowplanner.solvers.jit.compiler import Array, entry, inline
from stowplanner.solvers.jit.rng import below, uniform

_NEVER, _STEPS_REMEMBERED = 1e18, 200


class Hold(NamedTuple):
    """Lists keep their length in element 0."""

    origin: Array
    destination: Array
    members: Array
    load: Array
    """By [stack, leg]."""
    weight: Array
    """By [origin, destination]."""
    out: Array
    ejected: Array
    spare: Array
    """By leg."""
    random: Array


@inline
def _eject(hold: Hold, box: int, first: int, last: int) -> float:
    hold.ejected[0] += 1
    hold.ejected[hold.ejected[0]] = box
    for leg in range(max(first, hold.origin[box]), min(last, hold.destination[box])):
        hold.spare[leg] += 1
    return float(hold.weight[hold.origin[box], hold.destination[box]])


@inline
def _price(hold: Hold, stack: int, first: int, last: int, height: int, most: float) -> float:
    """What it costs to put the trip into the stack; `hold.ejected` lists the boxes."""
    members, price = hold.members[stack], 0.0
    hold.ejected[0] = 0
    for leg in range(first, last):
        hold.spare[leg] = height - hold.load[stack, leg]
    for at in range(1, members[0] + 1):
        start, end = hold.origin[members[at]], hold.destination[members[at]]
        if start < first < end < last or first < start < last < end:
            price += _eject(hold, members[at], first, last)
            if price > most:
                return _NEVER
    for leg in range(first, last):
        if hold.spare[leg] == 0:
            best, lowest = -1, _NEVER
            for at in range(1, members[0] + 1):
                start, end = hold.origin[members[at]], hold.destination[members[at]]
                # No box on this leg has been ejected yet, or the leg would not be full.
                if start <= leg < end and (start != first or end != last):
                    movable_in = 0
                    for later in range(leg, min(end, last)):
                        movable_in += hold.spare[later] == 0
                    if hold.weight[start, end] / movable_in < lowest:
                        best, lowest = members[at], hold.weight[start, end] / movable_in
            if best < 0:
                return _NEVER
            price += _eject(hold, best, first, last)
            if price > most:
                return _NEVER
    return price


@inline
def _remove(items: Array, box: int) -> None:
    at = 1
    while items[at] != box:
        at += 1
    items[at] = items[items[0]]
    items[0] -= 1


@inline
def _pass(hold: Hold, box: int, stack: int, source: Array, target: Array, sign: int) -> None:
    _remove(source, box)
    target[0] += 1
    target[target[0]] = box
    for leg in range(hold.origin[box], hold.destination[box]):
        hold.load[stack, leg] += sign


@entry
def eject(hold: Hold, height: int, steps: int) -> None:
    for _ in range(steps):
        if hold.out[0] == 0:
            return
        box = hold.out[1 + below(hold.random, hold.out[0])]
        first, last, best, lowest, ties = hold.origin[box], hold.destination[box], -1, _NEVER / 2, 0
        for stack in range(len(hold.members)):
            price = _price(hold, stack, first, last, height, lowest)
            ties = 1 if price < lowest else ties + (price == lowest)
            if price <= lowest and uniform(hold.random) * ties < 1:
                best, lowest = stack, price
        if best >= 0:
            _price(hold, best, first, last, height, _NEVER)
            for at in range(1, hold.ejected[0] + 1):
                _pass(hold, hold.ejected[at], best, hold.members[best], hold.out, -1)
            _pass(hold, box, best, hold.out, hold.members[best], 1)
        for at in range(1, hold.out[0] + 1):
            hold.weight[hold.origin[hold.out[at]], hold.destination[hold.out[at]]] += 1
        if below(hold.random, _STEPS_REMEMBERED) == 0:
            for first in range(len(hold.weight)):
                for last in range(first, len(hold.weight)):
                    hold.weight[first, last] = (1 + hold.weight[first, last]) / 2
