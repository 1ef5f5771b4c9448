"""Adding the boxes of a file to a project."""

import re
from collections import Counter

import numpy as np
from msgspec.structs import replace

from stowplanner.assess.rotation_guess import ports_in_order
from stowplanner.formats.entries import UNKNOWN_PORT, Entry, Listing, Role, is_real_number
from stowplanner.formats.lists.load_list import FOR_SHIP
from stowplanner.formats.ships.inferred import inferred_vessel, with_likeliest_covers
from stowplanner.formats.ships.vessel_file import given_data, with_ship_data
from stowplanner.formats.source import MOST_BOXES
from stowplanner.formats.yard_merging import merged_yard
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.edits.box_edits import Refused
from stowplanner.model.edits.later_calls import at_next_call
from stowplanner.model.edits.rotation_edits import GUESSED_ORDER
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.stowage.plan import Plan
from stowplanner.model.values import require
from stowplanner.model.voyage.voyage import MOST_CALLS, UNNAMED, Voyage


def with_listing(project: Project, listing: Listing) -> Project:
    try:
        if listing.role == Role.ADDITION:
            project = _at_load_port(project, listing)
        return _merged(project, listing)
    except (ValueError, Refused) as error:
        raise listing.source.error(str(error)) from error


def _load_port(listing: Listing) -> str:
    ports = Counter(entry.box.load_port for entry in listing.entries if not entry.arrival and entry.box.load_port)
    return listing.port or next((port for port, _ in ports.most_common(1)), "")


def _at_load_port(project: Project, listing: Listing) -> Project:
    """A BAPLIE tells how the ship left its last port. A load list for the next one means that it has arrived there."""
    port, voyage = _load_port(listing), project.voyage
    on_arrival = (
        project.came.any() and not project.to_load.any() and not any(entry.arrival for entry in listing.entries)
    )
    if on_arrival and port != voyage.port and voyage.calls[voyage.current + 1 :][:1] == (port,):
        listing.source.note(f"is for {port}, so the ship has been moved on from {voyage.port} to that call.")
        return at_next_call(project)
    if port and voyage.port not in (port, UNNAMED) and len(project.cargo) and listing.role == Role.ADDITION:
        listing.source.note(f"is for loading at {port}, but the ship is at {voyage.port}. {GUESSED_ORDER}")
    return project


def _merged(project: Project, listing: Listing) -> Project:
    whole = listing.role == Role.WHOLE_SHIP
    entries, strangers = ([] if whole else _entries(project)), None
    if whole:
        entries += listing.entries
    elif listing.role == Role.INVENTORY or _lists_other_ships(project, listing):
        strangers = _add_inventory(project, entries, listing)
    else:
        _add_boxes(entries, listing)
    require(len(entries) <= MOST_BOXES, f"makes more than the limit of {MOST_BOXES:,} boxes")
    position, arrival, sequence, crane = (
        np.array([getattr(entry, name) for entry in entries], np.int32)
        for name in ("position", "arrival", "sequence", "crane")
    )
    locked = np.array([entry.locked for entry in entries], np.bool_) & (position != ASHORE)
    reasons = {box: entry.reason for box, entry in enumerate(entries) if entry.reason and not entry.position}
    name = listing.source.path.name
    merged = project.changed(
        cargo=Cargo(entry.box for entry in entries),
        arrival=arrival,
        plan=Plan(position, sequence, crane, locked, reasons, project.plan.tanks),
        yard=merged_yard(project.yard, listing.source, entries, strangers),
        alternatives=(),
        kept=listing.kept if whole and listing.kept else {**listing.kept, **project.kept},
        # A corrected file takes the place of its earlier self.
        unread=(*(line for line in project.unread if not whole and not line.startswith(f"{name},")), *listing.unread),
    )
    merged = _with_voyage(_with_ship(merged, listing), listing, fresh=whole or not len(project.cargo))
    if not project.vessel.stacks and merged.vessel.stacks:
        merged = with_likeliest_covers(merged)
    in_order = ((sequence > 0) == merged.worked).all() and len(set(sequence.tolist()) - {0}) == merged.worked.sum()
    return merged if in_order else replanned(merged, position)


def _entries(project: Project) -> list[Entry]:
    plan = project.plan
    return [
        Entry(
            place=project.cargo.name(box),
            box=container,
            position=int(plan.position[box]),
            arrival=int(project.arrival[box]),
            sequence=int(plan.sequence[box]),
            crane=int(plan.crane[box]),
            locked=bool(plan.locked[box]),
            reason=plan.reasons.get(box, ""),
            yard=project.yard.place_of(box),
        )
        for box, container in enumerate(project.cargo)
    ]


def _by_number(entries: list[Entry]) -> dict[str, int]:
    return {entry.box.number: box for box, entry in enumerate(entries) if is_real_number(entry.box.number)}


def _add_boxes(entries: list[Entry], listing: Listing) -> None:
    """A box that the project knows by its number is updated, and keeps its cell unless it is given another."""
    known, note = _by_number(entries), listing.source.note
    came_in = {entry.arrival for entry in entries} - {ASHORE}
    # In a table, cells without a loading order are those of boxes on board, unless the ship's cargo is known already.
    lists_the_ship = not listing.kept and not came_in
    for entry in listing.entries:
        box = known.pop(entry.box.number, None)
        if lists_the_ship and box is None and not entry.sequence:
            entry = entry._replace(arrival=entry.position)
        if box is None:
            if entry.arrival not in came_in or is_real_number(entry.box.number):
                entries.append(entry)
        elif entries[box].arrival and entry.position and not entry.arrival:
            entries[box] = entries[box]._replace(position=entry.position, sequence=entry.sequence)
        elif entries[box].arrival:
            if not entry.arrival and entry.box.discharge_port != listing.port:
                note("is on board already, and is left as it is.", entry.box.number)
        else:
            placed = entry if entry.position else entries[box]
            entries[box] = placed._replace(place=entry.place, box=entry.box, yard=entry.yard or entries[box].yard)


def _lists_other_ships(project: Project, listing: Listing) -> bool:
    ships = {entry.box.kept.get(FOR_SHIP, "").upper() for entry in listing.entries if entry.yard} - {""}
    return len(ships) > 1 and project.vessel.name.upper() in ships


def _add_inventory(project: Project, entries: list[Entry], listing: Listing) -> list[Entry]:
    """Give the boxes to load their places, and return all the other boxes."""
    if listing.role != Role.INVENTORY:
        ours = [
            entry
            for entry in listing.entries
            if entry.box.kept.get(FOR_SHIP, "").upper() == project.vessel.name.upper()
        ]
        _add_boxes(entries, Listing(listing.source, Role.ADDITION, ours))
        listing.source.note(
            f"{len(listing.entries) - len(ours):,} boxes are for other ships, and only stand in the yard."
        )
        listing.entries, everything = ours, listing.entries
    else:
        everything = listing.entries
    entries[:] = [entry._replace(yard=None) for entry in entries]
    known, strangers = _by_number(entries), []
    for entry in everything:
        if (box := known.get(entry.box.number)) is not None and not entries[box].arrival:
            entries[box] = entries[box]._replace(place=entry.place, yard=entry.yard)
        else:
            strangers.append(entry)
    require(
        len(strangers) < len(everything),
        "is a yard inventory, but has none of the boxes to load; open the load list first",
    )
    return strangers


def _with_ship(project: Project, listing: Listing) -> Project:
    """Name the ship after the file, and infer its cells if no profile gives them."""
    vessel = project.vessel
    inferring = not vessel.stacks or (Estimate.CELLS in vessel.estimated and project.stowage.astray.any())
    placed = [
        (int(cell), box)
        for cells in (project.arrival, project.plan.position)
        for cell, box in zip(cells, project.cargo, strict=True)
        if cell
    ]
    if inferring and (inferred := inferred_vessel(vessel.name, dict(reversed(placed)).items())):
        vessel = with_ship_data(inferred, given_data(vessel)) if vessel.stacks else inferred
    elif vessel.stacks and placed and project.stowage.astray.sum() > len(placed) / 20:
        listing.source.note(
            f"{project.stowage.astray.sum():,} boxes are in cells that {vessel.name} lacks. Is it the right ship?"
        )
    if listing.ship and (
        not vessel.name or (listing.role == Role.WHOLE_SHIP and not vessel.imo and not vessel.call_sign)
    ):
        vessel = replace(vessel, name=listing.ship, call_sign=listing.call_sign, imo=listing.imo)
    return project if vessel is project.vessel else project.changed(vessel=vessel)


def _with_voyage(project: Project, listing: Listing, fresh: bool) -> Project:
    """Ports that the rotation lacks are added at its end: the header's next port, then as the stow suggests."""
    if listing.role == Role.INVENTORY:
        return project
    voyage, note = project.voyage, listing.source.note
    stated = {entry.box.discharge_port: entry.calls_away for entry in listing.entries}
    here = next((port for port, away in stated.items() if away == 0), "") or _load_port(listing)
    if fresh and voyage.calls_until(here, True) is not None and listing.port:
        voyage = Voyage(
            voyage.calls, voyage.calls.index(here, voyage.current) if here in voyage.calls else voyage.current
        )
    elif voyage.calls == (UNNAMED,) or (
        fresh and here != voyage.port and all(voyage.calls_until(port, True) is None for port in stated)
    ):
        voyage = Voyage((here or UNNAMED,))
    unknown = [port for port in stated if port != UNKNOWN_PORT and voyage.calls_until(port, True) is None]
    told = len(voyage.calls) == 1 and None not in [stated[port] for port in unknown]
    calls = list(voyage.calls)
    if len(calls) == 1 and listing.next_port not in ("", voyage.port):
        calls.append(listing.next_port)
    unknown = [port for port in unknown if port not in calls]
    if told:
        unknown.sort(key=lambda port: stated[port] or 0)
    elif unknown:
        unknown = ports_in_order(project, unknown, after=calls[-1])
    for port in sorted(unknown, key=lambda port: _second_call(port) in (*unknown, *calls)):
        calls.append(_second_call(port) if _second_call(port) in calls else port)
    if len(calls) > MOST_CALLS:
        note(f"names more than {MOST_CALLS} ports; the boxes for the others are taken to leave last.")
    if unknown and not told and len(calls) > 2:
        how = (
            "inferred from how the boxes are stacked" if any(entry.position for entry in listing.entries) else "a guess"
        )
        note(f"the order of {', '.join(unknown[:MOST_CALLS])} is {how}. {GUESSED_ORDER}")
    project = project.changed(voyage=Voyage(tuple(calls[:MOST_CALLS]), voyage.current))
    if staying := int((project.inbound & ~project.came).sum()):
        note(f"{staying:,} boxes are for {project.voyage.port} itself and not on board, so they are not planned.")
    return project


def _second_call(port: str) -> str:
    """DEHAM, for DEHAM2."""
    return port[:-1] if re.fullmatch(r"[A-Z]{5}2", port) else ""
