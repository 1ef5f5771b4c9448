"""A believable yard for boxes that have none."""

from collections import defaultdict
from itertools import count, product
from string import ascii_uppercase

import numpy as np

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.values import Ints
from stowplanner.model.yard.yard import Block, OtherBox, Yard, other_id

ROWS, TIERS = 6, 5
# Terminals leave room in every bay for digging.
BOXES_A_BAY = 21
OTHER_SHIPS = 0.2
OUT_OF_PLACE = 0.15


def generated_yard(cargo: Cargo, boxes: Ints, rng: np.random.Generator) -> Yard:
    """Stack `boxes` as export cargo arrives by road: mostly by length and port, in no order of weight.

    Other ships' boxes take a fifth of the places. Most of them came earlier, and so lie low.
    """
    groups: dict[tuple[bool, bool, str], list[int]] = defaultdict(list)
    ports = sorted({cargo[box].discharge_port for box in boxes.tolist()})
    for box in boxes.tolist():
        port = ports[rng.integers(len(ports))] if rng.random() < OUT_OF_PLACE else cargo[box].discharge_port
        reefer = cargo[box].live_reefer
        groups[reefer, cargo[box].length > 20, "" if reefer else port].append(box)
    others: list[OtherBox] = []
    bays: list[list[int]] = []
    for (_, long, _), members in sorted(groups.items()):
        strangers = [other_id(len(others) + n) for n in range(round(len(members) * OTHER_SHIPS / (1 - OTHER_SHIPS)))]
        others += [OtherBox(40 if long else 20)] * len(strangers)
        mixed = np.array(members + strangers)
        arrived = rng.random(len(mixed)) - np.where(mixed < 0, 0.55, 0)
        occupants = mixed[np.argsort(arrived)].tolist()
        needed = -(-len(occupants) // BOXES_A_BAY)
        bays += [occupants[start::needed] for start in range(needed)]
    if not bays:
        return Yard()
    block_count = max(1, round(len(bays) ** 0.5 / 1.4))
    names = ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
    blocks = tuple(Block(next(names), -(-len(bays) // block_count), ROWS, TIERS) for _ in range(block_count))
    grid = Yard.vacant_grid(blocks)
    for bay, occupants in enumerate(bays):
        heights = [0] * ROWS
        for occupant, chance in zip(occupants, rng.random((len(occupants), ROWS)), strict=True):
            row = int(np.argmin(heights + 2.5 * chance + 99 * np.equal(heights, TIERS)))
            grid[bay * ROWS + row, heights[row]] = occupant
            heights[row] += 1
    return Yard(blocks, grid, tuple(others), generated=True)
