"""The list of moves as a table."""

from collections.abc import Iterator, Sequence

from stowplanner.assess.text.move_table import listed_moves
from stowplanner.model.project import Project
from stowplanner.model.ship.position import position_text

_TITLES = "move,kind,container,bay,cover,from_cell,to_cell,crane,start_s,end_s,lift"


def move_rows(project: Project) -> Iterator[Sequence[str | int | float | None]]:
    yield _TITLES.split(",")
    for move in listed_moves(project):
        lift = ["twin"] if move.twin else []
        if move.dual_cycle:
            lift.append("dual cycle")
        yield [
            move.number,
            move.kind.value,
            "" if move.box is None else project.cargo[move.box].number,
            move.bay,
            move.cover,
            position_text(move.from_cell),
            position_text(move.to_cell),
            move.crane,
            move.start_s,
            move.end_s,
            ", ".join(lift),
        ]
