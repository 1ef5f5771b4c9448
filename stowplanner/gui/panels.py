"""The window's parts, and where they go by default."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSplitter, QTabWidget, QVBoxLayout, QWidget

from stowplanner.gui.banner import Banner
from stowplanner.gui.carrying import Carrier
from stowplanner.gui.docks.comments import Comments
from stowplanner.gui.docks.differences import Differences
from stowplanner.gui.docks.gauges import Gauges
from stowplanner.gui.docks.load_list import LoadList
from stowplanner.gui.docks.problems import Problems
from stowplanner.gui.docks.review import VerdictPage
from stowplanner.gui.docks.sequence import SequencePanel
from stowplanner.gui.docks.solver_panel import SolverPanel
from stowplanner.gui.docks.stability import Curves, Stability
from stowplanner.gui.docks.summary import Summary
from stowplanner.gui.docks.tanks import Tanks
from stowplanner.gui.docks.trade_offs import TradeOffs
from stowplanner.gui.runs import Runs
from stowplanner.gui.views.profile import ProfileView
from stowplanner.gui.views.ship_canvas import AllBaysView, BayView, ShipCanvas
from stowplanner.gui.views.yard_plan import YardPlan
from stowplanner.gui.views.yard_section import YardSection
from stowplanner.gui.widgets import snug
from stowplanner.gui.workspace import Workspace

# In a lower window, panels share tabs so that the bay keeps its room.
_ROOMY_HEIGHT = 900
_REPORTS = ("Problems", "Sequence", "Stability", "Summary", "Differences", "Comments")
# What changes the plan, and so has no place in a review.
_PLANNING = ("Load list", "Yard", "Solver", "Trade-offs", "Tanks")


class Panels:
    def __init__(self, window: QMainWindow, workspace: Workspace, carrier: Carrier, runs: Runs) -> None:
        self._window, self._workspace = window, workspace
        self.banner = Banner(workspace, runs)
        self.profile = ProfileView(workspace, carrier)
        self.bay, self.all_bays = BayView(workspace, carrier), AllBaysView(workspace, carrier)
        self.yard_plan, self.yard_section = YardPlan(workspace, carrier), YardSection(workspace, carrier)
        self.load_list = LoadList(workspace, carrier)
        self.gauges = Gauges(workspace, carrier)
        self.solver = SolverPanel(workspace, runs)
        self.trade_offs = TradeOffs(workspace, runs, self.solver)
        self.problems, self.sequence = Problems(workspace, carrier), SequencePanel(workspace, carrier)
        self.stability, self.summary = Stability(workspace), Summary(workspace)
        self.differences, self.comments = Differences(workspace), Comments(workspace)
        self.verdict, self.curves, self.tanks = VerdictPage(workspace), Curves(workspace), Tanks(workspace)
        self.tanks.tried.connect(self.gauges.show_trial)
        self.tanks.suggested.connect(partial(runs.offer, "Suggested ballast"))
        window.setCentralWidget(self._centre())
        self._yard = QSplitter(childrenCollapsible=False)
        self._yard.addWidget(self.yard_plan)
        self._yard.addWidget(self.yard_section)
        contents: dict[str, QWidget] = {
            "Load list": self.load_list,
            "Yard": self._yard,
            "Gauges": self.gauges,
            "Solver": self.solver,
            "Trade-offs": self.trade_offs,
            "Tanks": self.tanks,
            **dict(
                zip(
                    _REPORTS,
                    (self.problems, self.sequence, self.stability, self.summary, self.differences, self.comments),
                    strict=True,
                )
            ),
        }
        self.docks = {title: QDockWidget(title, window) for title in contents}
        for title, widget in contents.items():
            self.docks[title].setObjectName(title)
            self.docks[title].setWidget(widget)
            # Qt counts a panel behind another's tab as visible, and it would go on working for nobody.
            policy = widget.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            widget.setSizePolicy(policy)
            self.docks[title].visibilityChanged.connect(widget.setVisible)
        window.setCorner(Qt.Corner.BottomLeftCorner, Qt.DockWidgetArea.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.RightDockWidgetArea)
        window.setDockNestingEnabled(True)

    def _centre(self) -> QWidget:
        self.ship_tabs = QTabWidget(documentMode=True)
        self.ship_tabs.setTabPosition(QTabWidget.TabPosition.West)
        self.ship_tabs.addTab(self.bay, "Bay")
        self.ship_tabs.addTab(self.all_bays, "All bays")
        self.ship_tabs.addTab(self.curves, "Curves")
        self.ship_tabs.addTab(self.verdict, "Verdict")
        self.all_bays.opened.connect(lambda: self.ship_tabs.setCurrentWidget(self.bay))
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self.profile)
        self.splitter.addWidget(self.ship_tabs)
        self.splitter.setStretchFactor(1, 1)
        centre = QWidget()
        column = snug(QVBoxLayout(centre))
        column.addWidget(self.banner)
        column.addWidget(self.splitter, 1)
        return centre

    @property
    def ship(self) -> ShipCanvas:
        """Whichever drawing of the bays is on view."""
        return self.all_bays if self.ship_tabs.currentWidget() is self.all_bays else self.bay

    def bring_up(self, title: str) -> None:
        if self.docks[title].toggleViewAction().isEnabled():
            self.docks[title].show()
            self.docks[title].raise_()

    def arrange(self) -> None:
        window, docks, areas = self._window, self.docks, Qt.DockWidgetArea
        roomy = window.height() >= _ROOMY_HEIGHT
        for dock in docks.values():
            dock.setFloating(False)
            window.removeDockWidget(dock)
        window.addDockWidget(areas.LeftDockWidgetArea, docks["Load list"])
        window.addDockWidget(areas.BottomDockWidgetArea, docks["Yard"])
        for title in ("Gauges", "Solver"):
            window.addDockWidget(areas.RightDockWidgetArea, docks[title])
        for first, second in (("Solver", "Trade-offs"), ("Yard", "Problems")):
            if roomy:
                window.splitDockWidget(docks[first], docks[second], Qt.Orientation.Vertical)
            else:
                window.tabifyDockWidget(docks[first], docks[second])
        window.tabifyDockWidget(docks["Load list"], docks["Tanks"])
        for title in _REPORTS[1:]:
            window.tabifyDockWidget(docks["Problems"], docks[title])
        for title, dock in docks.items():
            allowed = not (self._workspace.reviewing and title in _PLANNING)
            dock.setVisible(allowed)
            dock.toggleViewAction().setEnabled(allowed)
        for title in ("Load list", "Problems", "Yard", "Solver"):
            docks[title].raise_()
        widths = {"Load list": 412, "Gauges": 360} if roomy else {"Load list": 268, "Gauges": 280}
        heights = {"Yard": 175, "Problems": 165, "Solver": 240, "Trade-offs": 440} if roomy else {"Yard": 170}
        if self._workspace.reviewing:
            heights = {"Problems": 220 if roomy else 150}
        for sizes, direction in ((widths, Qt.Orientation.Horizontal), (heights, Qt.Orientation.Vertical)):
            window.resizeDocks([docks[title] for title in sizes], list(sizes.values()), direction)
        self.splitter.setSizes([110 if roomy else 72, 600])
        self._yard.setSizes([620, 380])
