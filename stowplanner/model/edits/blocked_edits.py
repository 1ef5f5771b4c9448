"""Blocking and freeing cells by hand."""

from collections.abc import Iterable

from msgspec.structs import replace

from stowplanner.model.project import Project
from stowplanner.model.ship.layout import Slot
from stowplanner.model.stowage.blocked_cells import BlockedCell


def _positions(project: Project, slots: Iterable[Slot]) -> set[int]:
    return {int(project.layout.position[slot.stack, slot.level, slot.half]) for slot in slots} - {0}


def block(project: Project, slots: Iterable[Slot]) -> Project:
    """A box that is in one of the slots stays there, and is listed as a problem."""
    fresh = _positions(project, slots) - {half for cell in project.blocked_now for half in cell.halves}
    return project.changed(blocked=(*project.blocked, *map(BlockedCell, sorted(fresh)))) if fresh else project


def free(project: Project, slots: Iterable[Slot]) -> Project:
    """Of a 40 ft cell, the half that is not named stays blocked."""
    freed, left = _positions(project, slots), list[BlockedCell]()
    for cell in project.blocked:
        if freed.isdisjoint(cell.halves):
            left.append(cell)
        else:
            left += [replace(cell, position=half) for half in cell.halves if half not in freed]
    return project if tuple(left) == project.blocked else project.changed(blocked=tuple(left))
