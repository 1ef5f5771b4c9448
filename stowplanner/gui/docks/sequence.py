"""The loading order."""

import numpy as np

from stowplanner.gui.carrying import Carrier
from stowplanner.gui.docks.box_table import BoxTable, Group, box_columns
from stowplanner.gui.docks.table import Column
from stowplanner.gui.workspace import Workspace


class SequenceTable(BoxTable):
    def __init__(self, workspace: Workspace, carrier: Carrier) -> None:
        columns = [
            Column("Order", 7, lambda box: f"{self._turn(box):,}", self._turn),
            *box_columns(workspace).values(),
            Column("Remark", 20, self._remark),
        ]
        super().__init__(workspace, carrier, "Loading order", columns)

    def _turn(self, box: int) -> int:
        return int(self.workspace.project.plan.sequence[box])

    def _remark(self, box: int) -> str:
        shown = self.workspace.shown
        if shown.project.came[box]:
            return "shifted on board"
        return f"dig out from under {shown.digging.on_top[box]}" if shown.digging and shown.digging.on_top[box] else ""

    def when_empty(self) -> str:
        return "Nothing is planned yet."

    def find_rows(self) -> list[int | Group]:
        sequence = self.workspace.project.plan.sequence
        order = np.argsort(sequence, kind="stable")
        return self.in_order(order[sequence[order] > 0].tolist())
