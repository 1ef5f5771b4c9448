"""Putting the yard positions that a list gives into a project's yard."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stowplanner.formats.entries import Entry
from stowplanner.formats.source import Source
from stowplanner.model.yard.yard import VACANT, Block, OtherBox, Yard, YardPlace, other_id


def merged_yard(
    old: Yard, source: Source, entries: Sequence[Entry], strangers: Sequence[Entry] | None, dropped: Sequence[Entry]
) -> Yard:
    """`entries` are the cargo. Without `strangers`, other ships' boxes stay if this is still the same yard.

    Boxes that are `dropped` from the cargo go on standing where they stood.
    """
    held: dict[YardPlace, int | OtherBox] = {}
    for index, entry in enumerate([*entries, *(strangers or ())]):
        occupant = index if index < len(entries) else OtherBox(entry.box.slot_length, entry.box.number)
        if entry.yard and held.setdefault(entry.yard, occupant) is not occupant:
            source.note("another box already stands at this yard position, so it is left out.", entry.place)
    left = {entry.yard: OtherBox(entry.box.slot_length, entry.box.number) for entry in dropped if entry.yard}
    if not held:
        return Yard()
    others = {old.place(*spot): old.others[other_id(occupant)] for occupant, spot in old.spots.items() if occupant < 0}
    ours_before = {old.place(*spot) for occupant, spot in old.spots.items() if occupant >= 0}
    same_yard = (
        strangers is None and not ours_before.isdisjoint(held) and not (old.generated and held.keys() & others.keys())
    )
    if same_yard:
        held = {**others, **left, **held}
    sizes = {block.name: (block.bays, block.rows, block.tiers) for block in old.blocks if same_yard}
    for place in held:
        bays, rows, tiers = map(max, sizes.get(place.block, place[1:]), place[1:])
        sizes[place.block] = bays, rows, tiers
    blocks = tuple(Block(name, *size) for name, size in sorted(sizes.items(), key=lambda entry: (len(entry[0]), entry)))
    empty = Yard(blocks, Yard.vacant_grid(blocks))
    grid = empty.grid.copy()
    other_boxes: list[OtherBox] = []
    for place, occupant in held.items():
        grid[empty.spot_at(place)] = occupant if isinstance(occupant, int) else other_id(len(other_boxes))
        other_boxes += [occupant] if isinstance(occupant, OtherBox) else []
    # Whatever a listed box stands on must be there, though the list does not name it.
    below_something = np.logical_or.accumulate((grid != VACANT)[:, ::-1], axis=1)[:, ::-1]
    for stack, tier in zip(*np.nonzero(below_something & (grid == VACANT)), strict=True):
        box = grid[stack].max()
        grid[stack, tier] = other_id(len(other_boxes))
        other_boxes.append(OtherBox(entries[box].box.slot_length if box >= 0 else 40))
    if strangers is None and not same_yard:
        source.note("gives the yard positions of its own boxes only; other boxes on top of them are not counted.")
    return replace(empty, grid=grid, others=tuple(other_boxes), generated=old.generated and same_yard)
