"""Where the panels go. A review and an exercise each have a layout of their own, and leave the planner's as it was."""

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QMainWindow

from stowplanner.gui.docks.panels import Panels
from stowplanner.gui.state.workspace import Workspace

_VERSION = 2
# In a lower window, panels share tabs so that the bay keeps its room.
_ROOMY_HEIGHT = 900
_REPORTS = ("Sequence", "Stability", "Lashing", "Summary", "Changes", "Differences", "Comments")
# Each use of the window, as the panels that have no place in it.
_PLANNING = ("Training",)
_REVIEW = ("Training", "Load list", "Yard", "Solver", "Trade-offs", "Tanks", "Changes")
_EXERCISE = ("Solver", "Trade-offs", "Changes", "Differences")


def stored_bytes(preferences: QSettings, key: str) -> QByteArray:
    value = preferences.value(key)
    return value if isinstance(value, QByteArray) else QByteArray()


class Arrangement:
    def __init__(self, window: QMainWindow, panels: Panels, workspace: Workspace, preferences: QSettings) -> None:
        self._window, self._panels, self._workspace, self._preferences = window, panels, workspace, preferences
        self._barred: tuple[str, ...] | None = None

    def follow_use(self) -> None:
        workspace, panels = self._workspace, self._panels
        barred: tuple[str, ...] = _PLANNING
        if workspace.reviewing:
            barred = _REVIEW
        elif workspace.training:
            project, barred = workspace.document.project, _EXERCISE
            if not project.settings.may_ballast:
                barred += ("Tanks",)
            if not project.yard.blocks:
                barred += ("Yard",)
        if barred == self._barred:
            return
        self.remember()
        self._barred = barred
        self.reset()
        if barred == _PLANNING:
            self._window.restoreState(stored_bytes(self._preferences, "docks"), _VERSION)
            panels.splitter.restoreState(stored_bytes(self._preferences, "splitter"))
        panels.ship_tabs.setCurrentWidget(panels.verdict if workspace.reviewing else panels.bay)

    def remember(self) -> None:
        if self._barred == _PLANNING:
            self._preferences.setValue("docks", self._window.saveState(_VERSION))
            self._preferences.setValue("splitter", self._panels.splitter.saveState())

    def reset(self) -> None:
        window, docks, areas = self._window, self._panels.docks, Qt.DockWidgetArea
        roomy, barred = window.height() >= _ROOMY_HEIGHT, self._barred or _PLANNING
        for dock in docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        for title in ("Training", "Load list"):
            window.addDockWidget(areas.LeftDockWidgetArea, docks[title])
        window.addDockWidget(areas.BottomDockWidgetArea, docks["Yard"])
        for title in ("Gauges", "Solver"):
            window.addDockWidget(areas.RightDockWidgetArea, docks[title])
        for first, second in (("Solver", "Trade-offs"), ("Yard", "Problems")):
            if roomy:
                window.splitDockWidget(docks[first], docks[second], Qt.Orientation.Vertical)
            else:
                window.tabifyDockWidget(docks[first], docks[second])
        window.tabifyDockWidget(docks["Load list"], docks["Tanks"])
        for title in _REPORTS:
            window.tabifyDockWidget(docks["Problems"], docks[title])
        for title, dock in docks.items():
            dock.setVisible(title not in barred)
            dock.toggleViewAction().setEnabled(title not in barred)
        for title in ("Load list", "Problems", "Yard", "Solver"):
            docks[title].raise_()
        widths = {"Load list": 412, "Gauges": 360} if roomy else {"Load list": 268, "Gauges": 280}
        heights = {"Yard": 175, "Problems": 165, "Solver": 240, "Trade-offs": 440} if roomy else {"Yard": 170}
        if "Yard" in barred:
            heights = {"Problems": 220 if roomy else 150}
        if "Training" not in barred:
            widths["Load list"] = max(widths["Load list"], 340)
            heights |= {"Training": 460, "Load list": 460 if roomy else 240}
        for sizes, direction in ((widths, Qt.Orientation.Horizontal), (heights, Qt.Orientation.Vertical)):
            shown = {docks[title]: size for title, size in sizes.items() if title not in barred}
            window.resizeDocks(list(shown), list(shown.values()), direction)
        self._panels.splitter.setSizes([110 if roomy else 72, 600])
        self._panels.yard.setSizes([620, 380])
