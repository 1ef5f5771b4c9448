"""Adding a load list to a project."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from stowplanner.formats.load_list import Entry, LoadList
from stowplanner.model.container import Cargo
from stowplanner.model.loading_order import replanned
from stowplanner.model.plan import Plan
from stowplanner.model.position import ASHORE
from stowplanner.model.project import Project
from stowplanner.model.rotation import GUESSED_ORDER
from stowplanner.model.voyage import UNNAMED, Voyage
from stowplanner.model.yard import VACANT, Block, OtherBox, Yard, YardPlace, other_id


def with_load_list(project: Project, listed: LoadList) -> Project:
    """A list with boxes that came with the ship is the whole cargo. Any other adds boxes, or updates them by number."""
    whole = any(entry.arrival for entry in listed.entries)
    entries = [] if whole else _entries(project)
    numbers = Counter(entry.box.number for entry in (*entries, *listed.entries))
    known = {entry.box.number: box for box, entry in enumerate(entries) if entry.box.number}
    for entry in listed.entries:
        box = known.get(entry.box.number) if numbers[entry.box.number] == 2 else None
        if box is None:
            entries.append(entry)
        elif entries[box].arrival:
            raise listed.source.error(f"{entry.box.number} is already on board", f"line {entry.line}")
        else:
            placed = entry if entry.position else entries[box]
            entries[box] = placed._replace(line=entry.line, box=entry.box, yard=entry.yard or entries[box].yard)
    position, arrival, sequence, crane = (
        np.array([getattr(entry, name) for entry in entries], np.int32)
        for name in ("position", "arrival", "sequence", "crane")
    )
    locked = np.array([entry.locked for entry in entries], np.bool_) & (position != ASHORE)
    reasons = {box: entry.reason for box, entry in enumerate(entries) if entry.reason and not entry.position}
    try:
        voyage, notes = _voyage(project, listed, whole)
        merged = project.changed(
            cargo=Cargo(entry.box for entry in entries),
            arrival=arrival,
            plan=Plan(position, sequence, crane, locked, reasons),
            voyage=voyage,
            yard=_yard(project, listed, entries),
            alternatives=(),
            notes=(*project.notes, *listed.notes, *notes),
        )
    except ValueError as error:
        raise listed.source.error(str(error)) from error
    in_order = ((sequence > 0) == merged.worked).all() and len(set(sequence.tolist()) - {0}) == merged.worked.sum()
    return merged if in_order else replanned(merged, position)


def _entries(project: Project) -> list[Entry]:
    plan = project.plan
    return [
        Entry(
            line=0,
            box=container,
            position=int(plan.position[box]),
            arrival=int(project.arrival[box]),
            sequence=int(plan.sequence[box]),
            crane=int(plan.crane[box]),
            locked=bool(plan.locked[box]),
            reason=plan.reasons.get(box, ""),
            yard=project.yard.place_of(box),
            calls_away=None,
        )
        for box, container in enumerate(project.cargo)
    ]


def _voyage(project: Project, listed: LoadList, whole: bool) -> tuple[Voyage, list[str]]:
    voyage, entries = project.voyage, listed.entries
    ports = {entry.box.discharge_port: entry.calls_away for entry in entries}
    if voyage.calls == (UNNAMED,) or (whole and all(voyage.calls_until(port, True) is None for port in ports)):
        here = Counter(entry.box.load_port for entry in entries if not entry.arrival).most_common(1)
        due = [port for port, away in ports.items() if away == 0]
        voyage = Voyage((due[0] if due else here[0][0] if here and here[0][0] else UNNAMED,))
    unknown = [port for port in ports if voyage.calls_until(port, True) is None]
    unknown.sort(key=lambda port: ports[port] or 0)
    notes = []
    if unknown and (len(voyage.calls) > 1 or any(ports[port] is None for port in unknown)):
        notes.append(f"{listed.source.path.name}: {', '.join(unknown)} {GUESSED_ORDER}")
    return Voyage((*voyage.calls, *unknown), voyage.current), notes


def _yard(project: Project, listed: LoadList, entries: Sequence[Entry]) -> Yard:
    """The places that the list gives, in the project's yard if that is the same one, or else in a new one."""
    old = project.yard
    ours: dict[YardPlace, int] = {}
    for box, entry in enumerate(entries):
        if entry.yard and ours.setdefault(entry.yard, box) != box:
            raise listed.source.error(f"another box already stands at {entry.yard}", f"line {entry.line}")
    if not ours:
        return Yard()
    others = {old.place(*spot): old.others[other_id(held)] for held, spot in old.spots.items() if held < 0}
    unchanged = {old.place(*spot) for held, spot in old.spots.items() if held >= 0}
    same_yard = not unchanged.isdisjoint(ours) and others.keys().isdisjoint(ours)
    sizes = {block.name: (block.bays, block.rows, block.tiers) for block in old.blocks if same_yard}
    for place in ours:
        bays, rows, tiers = map(max, sizes.get(place.block, place[1:]), place[1:])
        sizes[place.block] = bays, rows, tiers
    blocks = tuple(Block(name, *size) for name, size in sorted(sizes.items(), key=lambda entry: (len(entry[0]), entry)))
    empty = Yard(blocks, Yard.vacant_grid(blocks))
    grid = empty.grid.copy()
    strangers: list[OtherBox] = []
    for place, box in ours.items():
        grid[empty.spot_at(place)] = box
    for place, other in others.items() if same_yard else ():
        grid[empty.spot_at(place)] = other_id(len(strangers))
        strangers.append(other)
    # Whatever a listed box stands on must be there, though the list does not name it.
    below_something = np.logical_or.accumulate((grid != VACANT)[:, ::-1], axis=1)[:, ::-1]
    for stack, tier in zip(*np.nonzero(below_something & (grid == VACANT)), strict=True):
        box = grid[stack].max()
        grid[stack, tier] = other_id(len(strangers))
        strangers.append(OtherBox(entries[box].box.length if box >= 0 else 40))
    return replace(empty, grid=grid, others=tuple(strangers), generated=old.generated and same_yard)
