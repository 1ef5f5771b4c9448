"""What stands in the way of a move, found by working the list on paper."""

from collections import Counter
from collections.abc import Iterator

from stowplanner.model.moves.move_list import MoveList
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import AFT, FORE, WHOLE
from stowplanner.model.ship.position import position_text
from stowplanner.model.stowage.other_moves import Action

_HALVES = {FORE: (FORE,), AFT: (AFT,), WHOLE: (FORE, AFT)}


class _Ship:
    """Boxes are counted by level in each 20 ft column."""

    def __init__(self, project: Project) -> None:
        self._project, came = project, project.arrival_stowage
        self._columns = {(stack, half): Counter[int]() for stack in range(project.layout.count) for half in (FORE, AFT)}
        self._aboard, self._open = set(came.boxes.tolist()), set[int]()
        for stack, level, part in zip(
            *(each[came.boxes].tolist() for each in (came.stack, came.level, came.part)), strict=True
        ):
            for half in _HALVES[part]:
                self._columns[stack, half][level] += 1

    def move_cover(self, cover: int, off: bool) -> str:
        layout, was_open = self._project.layout, cover in self._open
        self._open = self._open | {cover} if off else self._open - {cover}
        if off == was_open or (not off and not was_open):
            return "the cover has not been taken off"
        for stack in layout.link_stack[(layout.link_cover == cover) & layout.on_deck[layout.link_stack]].tolist():
            if off and any(+self._columns[stack, half] for half in (FORE, AFT)):
                return f"boxes still stand on it, in row {self._project.vessel.stacks[stack].row:02}"
        return ""

    def move_box(self, box: int, off: bool) -> str:
        stowage = self._project.arrival_stowage if off else self._project.stowage
        stack, level, part = (each.item(box) for each in (stowage.stack, stowage.level, stowage.part))
        cause = self._cause(box, stack, level, part, off)
        for half in _HALVES[part]:
            self._columns[stack, half][level] += -1 if off else 1
        if off:
            self._aboard.discard(box)
        return cause

    def _cause(self, box: int, stack: int, level: int, part: int, off: bool) -> str:
        own = self._project.vessel.stacks[stack]
        for cover in own.covers:
            if (cover in self._open) == own.on_deck:
                return f"hatch cover {cover} is {'off' if own.on_deck else 'still on'}"
        if not off and box in self._aboard:
            return f"the box is still in {position_text(self._project.arrival[box])}"
        came = self._project.arrival_stowage
        for half in _HALVES[part]:
            column = +self._columns[stack, half]
            if max(column, default=0) > level:
                return "another box lies above it" if off else "a box lies above that cell"
            if not off and column[level] and came.grid[stack, level, half] in self._aboard:
                return f"{self._project.cargo.name(came.grid[stack, level, half])} is still in that cell"
        return ""


def hindrances(project: Project, moves: MoveList) -> Iterator[tuple[int, str]]:
    """Each row that cannot be worked when its turn comes, and why."""
    ship = _Ship(project)
    for row, (action, box, place) in enumerate(
        zip(moves.action.tolist(), moves.box.tolist(), moves.place.tolist(), strict=True)
    ):
        if box < 0:
            cause = ship.move_cover(place, action == Action.COVER_OFF)
        else:
            cause = ship.move_box(box, action == Action.LIFT_OFF)
        if cause:
            yield row, cause
