"""The masses and moments behind the gauges, so that a figure can be checked."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from stowplanner.assess.ship_limits import list_words, trim_words
from stowplanner.gui.docks.table import Column, Table
from stowplanner.gui.workspace import Workspace
from stowplanner.model.vessel import MassItem


class MassTable(Table[MassItem]):
    def __init__(self, workspace: Workspace) -> None:
        columns = [
            Column("Item", 26, lambda item: item.name),
            Column("Mass, t", 10, lambda item: f"{item.mass:,.1f}", lambda item: item.mass),
            Column("LCG, m", 8, lambda item: f"{item.lcg:z.2f}", lambda item: item.lcg),
            Column("TCG, m", 8, lambda item: f"{item.tcg:z.3f}", lambda item: item.tcg),
            Column("VCG, m", 8, lambda item: f"{item.vcg:z.2f}", lambda item: item.vcg),
        ]
        super().__init__(workspace, "Masses", columns)

    def find_rows(self) -> list[MassItem]:
        shown = self.workspace.shown
        return [*self.in_order(shown.masses), *([shown.weight] if shown.weight else [])]

    def style_of(self, row: MassItem, column: int, role: int) -> Any:
        return self.bold() if role == Qt.ItemDataRole.FontRole and row is self.workspace.shown.weight else None


class ConditionTable(Table[tuple[str, str]]):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace, "Condition", [Column("Figure", 9, lambda row: row[0]), Column("Working", 30, lambda row: row[1])]
        )

    def find_rows(self) -> list[tuple[str, str]]:
        shown = self.workspace.shown
        if (condition := shown.condition) is None:
            return [("Unknown", "The ship has no hydrostatic table for this displacement")]
        weight, table = condition.weight, condition.hydrostatics
        stability, draughts = (" (estimated)" * flag for flag in (shown.gm_estimated, shown.estimated))
        heel = (
            "unstable"
            if condition.list_deg is None
            else f"{list_words(condition.list_deg)}{stability} = atan(TCG / GM)"
        )
        return [
            ("GM", f"{condition.gm:.2f} m{stability} = KM {table.km:.2f} − KG {weight.vcg:.2f}"),
            ("List", heel),
            ("Trim", f"{trim_words(condition.trim)}{draughts} = Δ × (LCG − LCB) / (100 × MCT)"),
            ("Draughts", f"{condition.draught_fore:.2f} m forward, {condition.draught_aft:.2f} m aft{draughts}"),
            ("Table", f"LCB {table.lcb:.2f} m, LCF {table.lcf:.2f} m, MCT {table.mct:,.0f} t·m/cm{draughts}"),
            ("Axes", "LCG forward of amidships, TCG to starboard, VCG above the keel"),
        ]


class Stability(QSplitter):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.masses, self.condition = MassTable(workspace), ConditionTable(workspace)
        self.addWidget(self.masses)
        self.addWidget(self.condition)
