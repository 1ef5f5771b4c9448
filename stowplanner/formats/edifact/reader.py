"""Reading a BAPLIE, MOVINS or COPRAR message."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from stowplanner.formats.edifact.equipment import GENERATOR, port_of, read_box
from stowplanner.formats.edifact.syntax import Message, as_text, messages, parsed
from stowplanner.formats.entries import Entry, Listing, Role, is_real_number, note_oddities
from stowplanner.formats.source import MOST_BOXES, Source
from stowplanner.model.ship.position import ASHORE, parse_position

# The keys under which a box or a project keeps its segments, to be written back in the same kind of message.
BAPLIE_1, BAPLIE_2, BAPLIE_3, MOVINS, COPRAR = "BAPLIE 1", "BAPLIE 2", "BAPLIE 3", "MOVINS", "COPRAR"
ENVELOPE, HEADER_PORT, EMPTY_CELLS, CELL_REMARKS = "UNB", "header port", "cells without a box", "cell remarks"

_DISCHARGE_ORDERS = ("43", "118")


class _Group(NamedTuple):
    """One box's segments. `remarks` are those of its cell, and `handling` is the MOVINS block that it is in."""

    number: int
    cell: str
    segments: list[str]
    remarks: list[str]
    handling: str


def grammar(message: Message) -> str:
    if message.kind != "BAPLIE":
        return message.kind
    release, guide = message.header.code(2, 2), message.header.code(2, 4)
    if guide.startswith("SMDG3") or (not guide.startswith(("SMDG1", "SMDG2")) and "UNS+D" in message.segments[:100]):
        return BAPLIE_3
    return BAPLIE_1 if guide.startswith("SMDG1") or release == "911" else BAPLIE_2


def readable_messages(source: Source) -> list[Message]:
    found = messages(source)
    usable = [message for message in found if message.kind in ("BAPLIE", MOVINS, COPRAR)]
    if not usable:
        raise source.error(f"is a {found[0].kind or 'nameless'} message; BAPLIE, MOVINS and COPRAR can be read")
    return usable


def description(message: Message) -> str:
    listing = _with_header(Listing(Source(Path(), b""), Role.ADDITION), _header(message))
    boxes = sum(each.startswith("EQD") for each in message.segments)
    return ", ".join(filter(None, [message.kind, listing.ship, listing.port, f"{boxes:,} boxes"]))


def read_edifact(source: Source, choice: int | None) -> list[Listing]:
    """The chosen message, counting from 1. With no choice, the first; or all, if all are load orders."""
    found = readable_messages(source)
    if choice is not None and not 1 <= choice <= len(found):
        raise source.error(f"has {len(found)} messages, and no message {choice}")
    if choice is None and all(message.kind == COPRAR for message in found):
        return [_listing(source, message) for message in found]
    if choice is None and len(found) > 1:
        others = "; ".join(f"{number}: {description(message)}" for number, message in enumerate(found[:9], 1))
        source.note(f"holds {len(found)} messages ({others}). The first is read; --message chooses another.")
    return [_listing(source, found[(choice or 1) - 1])]


def _header(message: Message) -> list[str]:
    ends = ("LOC+147", "EQD", "UNS", "HAN")
    return message.segments[: next((at for at, each in enumerate(message.segments) if each.startswith(ends)), None)]


def _with_header(listing: Listing, header: list[str]) -> Listing:
    places: dict[str, str] = {}
    for each in map(parsed, header):
        if each(0) == "LOC":
            places.setdefault(each(1), port_of(each))
        elif each(0) == "RFF" and each.code(1) == "VM":
            listing.call_sign = each(1, 1)
        elif each(0) == "TDT" and not listing.ship:
            # Version 1.5 has the ship in element 4.
            at = 8 if any(each(8, part) for part in (0, 3)) else 4
            listing.ship = each(at, 3)
            if len(each(at)) == 7 and each(at).isdigit():
                listing.imo = each(at)
            else:
                listing.call_sign = each(at)
    listing.port = places.get("5") or places.get("9") or places.get("11") or ""
    listing.next_port = places.get("61", "")
    return listing


def _groups(message: Message, first: int, kind: str) -> Iterator[_Group]:
    """In BAPLIE 1 and 2 a box's details come before its EQD, and in the other messages after it."""
    opener = "EQD" if kind == COPRAR else "LOC+147"
    segments = message.segments
    starts = [at for at in range(first, len(segments)) if segments[at].startswith(opener)]
    if kind == COPRAR:
        starts[1:] = [at for at in starts[1:] if not segments[at].startswith(GENERATOR)]
    handling = next(
        (parsed(each).code(1) for each in segments[first : starts[0] if starts else 0] if each.startswith("HAN")), "LOA"
    )
    totals = "'CNT" in "'".join(segments[: starts[-1] if starts else 0])
    for start, end in zip(starts, [*starts[1:], len(segments)], strict=False):
        own, number = segments[start:end], message.start + start
        if totals or end == len(segments):
            own = [each for each in own if not each.startswith("CNT")]
        if kind == COPRAR:
            yield _Group(number, next((parsed(each)(2) for each in own if each.startswith("LOC+147")), ""), own, [], "")
            continue
        cell, own, following = parsed(own[0])(2), own[1:], handling
        while kind == MOVINS and own and own[-1].startswith("HAN"):
            following = parsed(own.pop()).code(1)
        units = [at for at, each in enumerate(own) if each.startswith("EQD")]
        units[1:] = [at for at in units[1:] if not own[at].startswith(GENERATOR)]
        if kind == BAPLIE_3:
            remarks, bounds = own[: units[0] if units else None], units
        else:
            remarks, bounds = [] if units else own, [0, *units[1:]][: len(units)]
        if not units:
            yield _Group(number, cell, [], remarks, handling)
        for at, (begin, stop) in enumerate(zip(bounds, [*bounds[1:], len(own)], strict=False)):
            # A further EQD in a cell of version 2 has no details of its own, and shares the first one's ports.
            ports = [each for each in own[: units[0]] if each.startswith("LOC")] if at and kind != BAPLIE_3 else []
            yield _Group(number, cell, ports + own[begin:stop], remarks if at == 0 else [], handling)
        handling = following


def _listing(source: Source, message: Message) -> Listing:
    kind, header = grammar(message), _header(message)
    listing = _with_header(Listing(source, Role.WHOLE_SHIP if message.kind == "BAPLIE" else Role.ADDITION), header)
    listing.kept = {
        kind: as_text(header),
        HEADER_PORT: listing.port,
        ENVELOPE: as_text(filter(None, [message.envelope])),
    }
    document = next((parsed(each) for each in header if each.startswith("BGM")), parsed("BGM"))
    discharging = kind == COPRAR and document(1) in _DISCHARGE_ORDERS
    if document(3) in ("1", "2", "3", "4") or document(1) == "659":
        source.note("is a part of a plan, or a change to an earlier message, and is read as if it stood alone.")
    if sum(each.startswith("EQD") for each in message.segments) > MOST_BOXES:
        raise source.error(f"has more than the limit of {MOST_BOXES:,} boxes")
    load_port = listing.port if kind in (COPRAR, MOVINS) else ""
    ports = ("", listing.port) if discharging else (load_port, "")
    empty_cells = []
    for count, group in enumerate(_groups(message, len(header), kind)):
        if count % 500 == 0:
            source.advance((group.number - message.start) / len(message.segments))
        if group.segments:
            listing.entries += _entries(listing, group, kind, ports, discharging)
        else:
            empty_cells += [f"LOC+147+{group.cell}", *group.remarks]
            if any(each.startswith("MEA") for each in group.remarks):
                listing.unread.append(
                    f"{source.path.name}, segment {group.number}: cell {group.cell} has a mass but no EQD"
                )
    listing.kept[f"{kind} {EMPTY_CELLS}"] = as_text(empty_cells)
    if listing.role == Role.WHOLE_SHIP and listing.entries and not any(entry.position for entry in listing.entries):
        listing.role = Role.ADDITION
    note_oddities(listing)
    return listing


def _entries(listing: Listing, group: _Group, kind: str, ports: tuple[str, str], discharging: bool) -> list[Entry]:
    source, place, position = listing.source, f"segment {group.number}", ASHORE
    note = partial(source.note, place=place)
    if group.cell.strip("0"):
        try:
            position = parse_position(group.cell)
        except ValueError:
            note("the stowage position is not bay-row-tier, so the box has no cell.")
    box = read_box(group.segments, position, kind, ports, note)
    if group.remarks:
        box = replace(box, kept=box.kept | {CELL_REMARKS: as_text(group.remarks)})
    loading = (kind == MOVINS and group.handling == "LOA") or (kind == COPRAR and not discharging)
    if kind == MOVINS and loading and position and not is_real_number(box.number):
        box = replace(box, nominal=True)
    if kind == MOVINS and group.handling not in ("LOA", "DIS"):
        note(f"the instruction HAN+{group.handling} is not carried out; its boxes are taken to be on board.")
    count = next((parsed(each)(1) for each in group.segments if each[:3] == "EQN"), "1")
    if not (count.isascii() and count.isdigit() and len(count) < 7 and len(listing.entries) + int(count) <= MOST_BOXES):
        raise source.error(f"'{count}' is not a count of boxes within the limit of {MOST_BOXES:,}", place)
    many = 1 if position or is_real_number(box.number) else max(int(count), 1)
    return [Entry(place, box, position, ASHORE if loading else position)] * many
