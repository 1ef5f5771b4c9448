"""Which call a file is for, and the ports that it adds to the rotation."""

import re
from collections import Counter
from collections.abc import Iterable

from msgspec.structs import replace

from stowplanner.assess.rotation_guess import ports_in_order
from stowplanner.formats.entries import (
    HEADER_PORT,
    UNKNOWN_PORT,
    Entry,
    Listing,
    Role,
    is_real_number,
)
from stowplanner.formats.merging.pre_stow import waits_for
from stowplanner.model.edits.later_calls import at_next_call
from stowplanner.model.edits.rotation_edits import GUESSED_ORDER
from stowplanner.model.project import Project
from stowplanner.model.voyage.voyage import MOST_CALLS, UNNAMED, Voyage, is_optional


def load_port_of(listing: Listing) -> str:
    ports = Counter(entry.box.load_port for entry in listing.entries if not entry.arrival and entry.box.load_port)
    return listing.port or next((port for port, _ in ports.most_common(1)), "")


def has_sailed(project: Project) -> bool:
    """A bay plan with boxes loaded at its own port, and none for that port, shows the ship after it left."""
    port = project.voyage.port
    loaded_here = any(box.load_port == port for box, came in zip(project.cargo, project.came, strict=True) if came)
    return project.kept.get(HEADER_PORT) == port and loaded_here and not (project.inbound & project.came).any()


def _new_boxes(project: Project, listing: Listing) -> list[Entry]:
    known = {box.number for box in project.cargo if is_real_number(box.number)}
    return [
        entry
        for entry in listing.entries
        if entry.box.number not in known and not entry.arrival and "size_type" not in entry.assumed
    ]


def at_load_port(project: Project, listing: Listing) -> Project:
    """A BAPLIE tells how the ship left its last port. A load list for the next one means that it has arrived there."""
    port, voyage, source = load_port_of(listing), project.voyage, listing.source
    following = next(iter(voyage.calls[voyage.current + 1 :]), None)
    lists_the_ship = listing.message in ("", "BAPLIE") and any(entry.arrival for entry in listing.entries)
    may_move = project.came.any() and not project.to_load.any() and not lists_the_ship
    new = _new_boxes(project, listing)
    # Nothing is loaded at a port for that same port, unless the ship calls there again.
    possible = following in voyage.calls[voyage.current + 2 :] or all(e.box.discharge_port != following for e in new)
    if not port and may_move and new and following and possible and has_sailed(project):
        port = "" if waits_for(project, (entry.box for entry in new)) else following
    if may_move and port != voyage.port and port == following:
        source.note(f"is for {port}, so the ship has been moved on from {voyage.port} to that call.")
        moved = at_next_call(project)
        if project.plan.locked.any():
            source.note(f"the locks that were set at {voyage.port} have been lifted.")
        return moved
    updates_cargo = not listing.message and not new
    if port and voyage.port not in (port, UNNAMED) and len(project.cargo) and not (updates_cargo or lists_the_ship):
        work = "discharge" if listing.discharging else "loading"
        source.note(f"is for {work} at {port}, but the ship is at {voyage.port}. {GUESSED_ORDER}")
    return project


def give_load_port(entries: list[Entry], named: Iterable[int], listing: Listing, port: str) -> None:
    """New boxes to load that name no load port are for the call being planned."""
    if port == UNNAMED or listing.discharging:
        return
    for at in named:
        entry = entries[at]
        if entry.origin is None and not (entry.box.load_port or entry.arrival or entry.box.discharge_port == port):
            entries[at] = entry._replace(box=replace(entry.box, load_port=port))
            listing.source.note(f"boxes with no load port are taken to be loaded at {port}, the call being planned.")


def with_voyage(project: Project, listing: Listing, fresh: bool) -> Project:
    """Ports that the rotation lacks are added at its end: the header's next port, then as the stow suggests."""
    if listing.role == Role.INVENTORY:
        return project
    voyage, note = project.voyage, listing.source.note
    stated = {entry.box.discharge_port: entry.calls_away for entry in listing.entries}
    for port in sorted(filter(is_optional, stated)):
        del stated[port]
        note(f"{port} is an optional port; its boxes stay on board until they are given a port.")
    here = next((port for port, away in stated.items() if away == 0), "") or load_port_of(listing)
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
    if len(calls) == 1 and listing.next_port not in ("", voyage.port) and not is_optional(listing.next_port):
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
