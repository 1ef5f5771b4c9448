"""The fewest rehandles in a given number of stacks, by taking a few boxes out and putting them back.

A box goes back by the fewest rides that cross no other. There is always a way, since a ride of one leg crosses none.
"""

import math
from typing import NamedTuple

from stowplanner.solvers.jit.compiler import Array, entry, inline, kernel
from stowplanner.solvers.jit.rng import below, uniform

ON, MOST_TAKEN = -1, 24
_TEMPERATURE, _TAKEN_SHARE = 0.2, 0.6


class Hold(NamedTuple):
    origin: Array
    destination: Array
    boards: Array
    """By [box, port]: the stack that the box goes into there, or ON if it stays where it is."""
    rides: Array
    """How many, by [stack, first port, last port]."""
    ends: Array
    """By [stack, port], as bits: the last ports of the rides from there."""
    reach: Array
    """By [stack, port], as bits: the ports that a new ride from there could go to."""
    load: Array
    path: Array
    """By [2, port]: the rides still needed from there, and the port where the first ends."""
    taken: Array
    saved: Array
    random: Array


@kernel
def _survey(hold: Hold, stack: int, height: int) -> None:
    ports, buried, room = hold.ends.shape[1], 0, 0
    for port in range(ports - 2, -1, -1):
        room = room | 2 << port if hold.load[stack, port] < height else 0
        hold.reach[stack, port] = room & ~buried
        within = hold.ends[stack, port]
        for shift in (1, 2, 4, 8, 16, 32):
            within |= within >> shift
        buried |= within >> 1 & -(2 << port)
    beneath = 0
    for port in range(ports - 1):
        beneath &= -(2 << port)
        if beneath:
            hold.reach[stack, port] &= 2 * (beneath & -beneath) - 1
        beneath |= hold.ends[stack, port]


@kernel
def _book(hold: Hold, box: int, sign: int, height: int) -> int:
    """Enter a box's rides, or with −1 strike them out. Returns its rehandles."""
    last, count = hold.destination[box], -1
    for first in range(last - 1, hold.origin[box] - 1, -1):
        stack = hold.boards[box, first]
        if stack != ON:
            hold.rides[stack, first, last] += sign
            hold.ends[stack, first] = (
                hold.ends[stack, first] & ~(1 << last) | (hold.rides[stack, first, last] > 0) << last
            )
            for leg in range(first, last):
                hold.load[stack, leg] += sign
            _survey(hold, stack, height)
            last, count = first, count + 1
    return count


@kernel
def _route(hold: Hold, box: int) -> None:
    start, end, stacks = hold.origin[box], hold.destination[box], len(hold.reach)
    hold.path[0, end] = 0
    for port in range(end - 1, start - 1, -1):
        reach, ties = 0, 0
        for stack in range(stacks):
            reach |= hold.reach[stack, port]
        hold.path[0, port], hold.boards[box, port] = 1000, ON
        for off in range(port + 1, end + 1):
            needed = hold.path[0, off] + 1
            if reach >> off & 1 and needed <= hold.path[0, port]:
                ties = 1 if needed < hold.path[0, port] else ties + 1
                if uniform(hold.random) * ties < 1:
                    hold.path[0, port], hold.path[1, port] = needed, off
    while start < end:
        off, best = hold.path[1, start], -1.0
        for stack in range(stacks):
            # A stack where rides begin or end at the same ports loses least by one more.
            if hold.reach[stack, start] >> off & 1:
                fit = uniform(hold.random) + (hold.ends[stack, start] != 0) + (hold.load[stack, off - 1] > 0) * 0.5
                if fit > best:
                    hold.boards[box, start], best = stack, fit
        start = off


@inline
def _stack_at(hold: Hold, box: int, leg: int) -> int:
    while hold.boards[box, leg] == ON:
        leg -= 1
    return int(hold.boards[box, leg])


@inline
def _choose(hold: Hold) -> int:
    """A box, if one is soon found then a rehandled one, and some that are in a few stacks while it is on board."""
    boxes, stacks, seed = len(hold.origin), len(hold.reach), 0
    for _ in range(1 + boxes * below(hold.random, 2)):
        seed = below(hold.random, boxes)
        if _stack_at(hold, seed, hold.destination[seed] - 1) != hold.boards[seed, hold.origin[seed]]:
            break
    start, end = hold.origin[seed], hold.destination[seed]
    leg = start + below(hold.random, end - start)
    own, other, third = _stack_at(hold, seed, leg), below(hold.random, stacks), below(hold.random, 2 * stacks)
    hold.taken[0], count, offset, share = seed, 1, below(hold.random, boxes), _TAKEN_SHARE * uniform(hold.random) + 0.2
    for at in range(boxes):
        box = (at + offset) % boxes
        if box != seed and count < MOST_TAKEN and hold.origin[box] < end and hold.destination[box] > start:
            stack = _stack_at(hold, box, min(max(leg, hold.origin[box]), hold.destination[box] - 1))
            if (stack == own or stack == other or stack == third) and uniform(hold.random) < share:  # noqa: SIM109
                swap = below(hold.random, count + 1)
                hold.taken[count], hold.taken[swap] = hold.taken[swap], box
                count += 1
    return count


@entry
def board_all(hold: Hold, height: int) -> int:
    """Book the boxes that have stacks, then find some for the others. Returns the rehandles."""
    total = 0
    for stack in range(len(hold.reach)):
        _survey(hold, stack, height)
    for waiting in (False, True):
        for box in range(len(hold.origin)):
            if (hold.boards[box, hold.origin[box]] == ON) == waiting:
                if waiting:
                    _route(hold, box)
                total += _book(hold, box, 1, height)
    return total


@entry
def improve(hold: Hold, height: int, total: int, best: int, steps: int) -> tuple[int, int]:
    """Stops as soon as there are fewer rehandles than `best`. Returns their number, and the steps that are left."""
    while steps and total >= best:
        count, rise, steps = _choose(hold), 0, steps - 1
        for at in range(count):
            rise -= _book(hold, hold.taken[at], -1, height)
            for port in range(hold.saved.shape[1]):
                hold.saved[at, port] = hold.boards[hold.taken[at], port]
        for at in range(count):
            _route(hold, hold.taken[at])
            rise += _book(hold, hold.taken[at], 1, height)
        if rise <= -_TEMPERATURE * math.log(uniform(hold.random)):
            total += rise
            continue
        for at in range(count):
            _book(hold, hold.taken[at], -1, height)
            for port in range(hold.saved.shape[1]):
                hold.boards[hold.taken[at], port] = hold.saved[at, port]
            _book(hold, hold.taken[at], 1, height)
    return total, steps
