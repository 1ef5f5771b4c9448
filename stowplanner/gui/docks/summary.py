"""What is on board for each port."""

from typing import Any, NamedTuple

from PySide6.QtCore import Qt

from stowplanner.gui.docks.table import Column, Table
from stowplanner.gui.workspace import Workspace

_FIGURES = (
    "Boxes",
    "TEU",
    "Tonnes",
    "20 ft",
    "40 ft",
    "45 ft",
    "Reefers",
    "Empties",
    "Loaded here",
    "Ashore",
    "Restows",
)
_TOTAL = "Total"


class PortRow(NamedTuple):
    port: str
    figures: list[float]


def _column(index: int, title: str) -> Column:
    return Column(title, max(len(title), 7), lambda row: f"{row.figures[index]:,.0f}", lambda row: row.figures[index])


class Summary(Table[PortRow]):
    def __init__(self, workspace: Workspace) -> None:
        columns = [Column("Port", 9, lambda row: row.port), *(_column(*each) for each in enumerate(_FIGURES))]
        super().__init__(workspace, "Summary", columns)
        self.horizontalHeader().setStretchLastSection(False)

    def find_rows(self) -> list[PortRow]:
        project = self.workspace.project
        cargo, aboard, voyage = project.cargo, project.stowage.aboard, project.voyage
        on_board = (aboard, cargo.length // 20, cargo.mass, *(cargo.length == length for length in (20, 40, 45)))
        by_box = [aboard * figure for figure in (*on_board, cargo.live_reefer, cargo.empty, ~project.came)]
        by_box += [project.unplaced, self.workspace.shown.restowed.boxes]
        labels = [*map(voyage.label, range(voyage.current, len(voyage.calls))), "Other"]
        rows = [
            PortRow(label, [float(figure[project.calls_away == away].sum()) for figure in by_box])
            for away, label in enumerate(labels)
        ]
        total = PortRow(_TOTAL, [float(figure.sum()) for figure in by_box])
        return [*self.in_order([row for row in rows if any(row.figures)]), total]

    def style_of(self, row: PortRow, column: int, role: int) -> Any:
        return self.bold() if role == Qt.ItemDataRole.FontRole and row is self.rows_model.rows[-1] else None
