"""Changing the cargo that is expected, and the rotation table."""

from collections.abc import Iterable
from dataclasses import replace

import msgspec
import numpy as np

from stowplanner.model.booked import booked_boxes, bookings_by_call
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import Container
from stowplanner.model.edits.box_edits import Refused, lift_out
from stowplanner.model.edits.calls_ahead import call_at, with_call
from stowplanner.model.edits.preplan_edits import with_cargo
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.position import ASHORE
from stowplanner.model.stowage.plan import Plan
from stowplanner.model.values import Bools
from stowplanner.model.voyage.calls import Booking, PortCall


def has_real_list(call: Project) -> bool:
    """Whether real boxes join the ship at this call. In a bay plan from after it, they are on board already."""
    cargo = call.cargo
    if (~call.came & ~call.inbound & ~cargo.booked & ~cargo.nominal).any():
        return True
    first_visit = call.voyage.port not in call.voyage.calls[: call.voyage.current]
    sailing = np.flatnonzero(call.came & ~call.inbound & ~cargo.booked).tolist()
    return first_visit and any(cargo[box].load_port == call.voyage.port for box in sailing)


def _without(call: Project, dropped: Bools) -> Project:
    """Those above them are lowered if they can be, and otherwise wait ashore."""
    free = call.with_plan(replace(call.plan, locked=call.plan.locked & ~dropped))
    try:
        call = lift_out(free, np.flatnonzero(dropped & call.stowage.aboard).tolist())
    except Refused:
        call = replanned(free, np.where(call.stowage.with_those_above(dropped), ASHORE, call.plan.position))
    kept, old, index = np.flatnonzero(~dropped), call.plan, np.cumsum(~dropped) - 1
    reasons = {int(index[box]): why for box, why in old.reasons.items() if not dropped[box]}
    columns = old.position[kept], old.sequence[kept], old.crane[kept], old.locked[kept]
    grid = call.yard.grid.copy()
    grid[grid >= 0] = index[grid[grid >= 0]]
    return call.changed(
        cargo=Cargo().joined(call.cargo, kept),
        arrival=call.arrival[kept],
        plan=Plan(*columns, reasons, old.tanks, {}, old.other_moves),
        yard=replace(call.yard, grid=grid),
        alternatives=(),
    )


def with_own_bookings(call: Project) -> Project:
    """The call with a box for each that is booked there, unless it has a real list. Planned ones keep their cells."""
    own = np.flatnonzero(call.cargo.booked & ~call.came)
    bookings = bookings_by_call(call).get(call.voyage.current, [])
    if not (bookings or len(own)):
        return call
    # Those with a cell are the last to be dropped.
    earlier = [call.cargo[box] for box in own[np.argsort(~call.stowage.aboard[own], kind="stable")].tolist()]
    label = call.voyage.label(call.voyage.current)
    boxes = list(booked_boxes(label, [] if has_real_list(call) else bookings, earlier))
    wanted, known = {box.number for box in boxes}, {box.number for box in earlier}
    dropped = np.zeros(len(call.cargo), np.bool_)
    dropped[own] = [call.cargo[box].number not in wanted for box in own.tolist()]
    call = _without(call, dropped) if dropped.any() else call
    new = [box for box in boxes if box.number not in known]
    return with_cargo(call, Cargo([*call.cargo, *new])) if new else call


def with_bookings(project: Project, bookings: Iterable[Booking]) -> Project:
    """They replace the bookings that the project had."""
    project = with_own_bookings(project.changed(bookings=tuple(bookings)))
    for at in range(project.voyage.current + 1, len(project.voyage.calls)):
        if project.later_call(at) and (call := with_own_bookings(call_at(project, at))) is not call_at(project, at):
            project = with_call(project, call)
    return project


def with_list_for(project: Project, at: int, boxes: Iterable[Container]) -> Project:
    """More real boxes for a call. They replace its bookings."""
    call = call_at(project, at)
    return with_call(project, with_own_bookings(with_cargo(call, Cargo([*call.cargo, *boxes]))))


def with_port_calls(project: Project, ports: Iterable[PortCall]) -> Project:
    """They replace the rotation table. What it says of the call being planned goes into the settings."""
    project = project.changed(ports=tuple(ports))
    here = msgspec.structs.asdict(project.port_call(project.voyage.current))
    given = {name: here[name] for name in ("cranes", "water_density", "max_draught") if here[name] is not None}
    return project.with_settings(**given)
