"""Changing what the planner says of boxes: handling codes, priority, and which reefers are certified safe."""

import re
from collections.abc import Collection, Iterable

from msgspec.structs import replace

from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import Container
from stowplanner.model.cargo.handling import ON_DECK, UNDER_DECK, boxes_by_code
from stowplanner.model.edits.box_edits import Refused
from stowplanner.model.project import Project


def with_handling(project: Project, boxes: Iterable[int], add: Collection[str], remove: Collection[str]) -> Project:
    """Give each box the codes `add` and take away those in `remove`. Its other codes stay. Raises Refused."""
    for code in add:
        if code not in boxes_by_code(project.cargo) and not re.fullmatch("[A-Z0-9]{1,3}", code):
            raise Refused(f"'{code}' is not a handling code, which has up to three capitals or digits")
    cargo = list(project.cargo)
    for box in boxes:
        cargo[box] = _changed(cargo[box], add, remove)
        if {ON_DECK, UNDER_DECK} <= set(cargo[box].handling) and cargo[box] != project.cargo[box]:
            raise Refused(f"{project.cargo.name(box)} cannot go both on deck and under deck")
    return project if tuple(cargo) == project.cargo.boxes else project.changed(cargo=Cargo(cargo))


def with_certified_reefers(project: Project, boxes: Iterable[int], certified: bool) -> Project:
    """Those of the boxes that are running reefers."""
    cargo = list(project.cargo)
    for box in boxes:
        cargo[box] = replace(cargo[box], certified_safe=certified and cargo[box].live_reefer)
    return project if tuple(cargo) == project.cargo.boxes else project.changed(cargo=Cargo(cargo))


def with_priority(project: Project, boxes: Iterable[int], priority: int) -> Project:
    """1 is the highest."""
    cargo = list(project.cargo)
    for box in boxes:
        cargo[box] = replace(cargo[box], priority=priority)
    return project if tuple(cargo) == project.cargo.boxes else project.changed(cargo=Cargo(cargo))


def _changed(box: Container, add: Collection[str], remove: Collection[str]) -> Container:
    codes = dict.fromkeys(code for code in (*box.handling, *add) if code not in remove)
    return replace(box, handling=tuple(codes))
