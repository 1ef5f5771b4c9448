"""What each block holds, and the room that each port has for its load list. All in TEU."""

from typing import NamedTuple

import numpy as np

from stowplanner.model.block_orders import allowed_calls
from stowplanner.model.project import Project
from stowplanner.model.ship.blocks import blocks_of
from stowplanner.model.values import Ints, remembered
from stowplanner.model.voyage.voyage import MOST_CALLS


class BlockLoads(NamedTuple):
    """Calls are counted as `Project.calls_away` counts them."""

    capacity: Ints
    """By block."""
    stayed: Ints
    """By [block, call]: the boxes that are where they came."""
    loaded: Ints
    """By [block, call]: the boxes that are put there at this call."""


class PortRoom(NamedTuple):
    """Room is slots that are not blocked and that no box stays in. Stack limits may leave less."""

    port: str
    call: int
    to_load: int
    given: int | None
    """In the blocks given to the port and the bays kept for it; None if there are none."""
    shared: int
    """The part of `given` that other ports are given too."""
    allowed: int
    """Wherever the port may go."""


def _teu(project: Project) -> Ints:
    return np.where(project.cargo.length > 20, 2, 1)


@remembered
def block_loads(project: Project) -> BlockLoads:
    blocks, stowage = blocks_of(project.layout), project.stowage
    count, boxes = len(blocks.first_stack), stowage.boxes[~stowage.doubled[stowage.boxes]]
    held = np.zeros((2, count, MOST_CALLS + 1), np.int64)
    places = project.worked[boxes].astype(np.int64), blocks.of_stack[stowage.stack[boxes]], project.calls_away[boxes]
    np.add.at(held, places, _teu(project)[boxes])
    capacity = np.bincount(blocks.of_stack, project.layout.has_half.sum(axis=(1, 2)), count).astype(np.int64)
    return BlockLoads(capacity, held[0], held[1])


@remembered
def port_rooms(project: Project) -> list[PortRoom]:
    """For each later call."""
    layout, (allowed, given) = project.layout, allowed_calls(project)
    stays = project.came & ~project.worked & ~project.inbound
    room = (layout.has_half & ~project.blocked_slots & ~project.stowage.by_slot(stays, False)).sum(axis=(1, 2))
    needs_room = project.to_load | (project.came & project.worked)
    to_load = np.bincount(project.calls_away, _teu(project) * needs_room, MOST_CALLS + 1)
    kept, rooms = project.kept_for[layout.bay] >= 0, []
    for call, port in enumerate(project.voyage.later_ports(), 1):
        may_go = (allowed >> call & 1) > 0
        own = may_go & (kept | (given > 0))
        rooms.append(
            PortRoom(
                port,
                call,
                int(to_load[call]),
                given=int(room[own].sum()) if own.any() else None,
                shared=int(room[own & (allowed != 1 << call)].sum()),
                allowed=int(room[may_go].sum()),
            )
        )
    return rooms
