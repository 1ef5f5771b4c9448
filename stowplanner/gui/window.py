"""The main window, which only puts the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow, QMenu, QToolBar

from stowplanner.gui.actions import Actions
from stowplanner.gui.box_record import tooltip
from stowplanner.gui.carrying import Carrier
from stowplanner.gui.colouring import ColourBy
from stowplanner.gui.commands import commands
from stowplanner.gui.filing import Filing
from stowplanner.gui.finder import Finder
from stowplanner.gui.panels import Panels
from stowplanner.gui.runs import Runs
from stowplanner.gui.ship_library import kept_ships
from stowplanner.gui.status import Status
from stowplanner.gui.targets import Load
from stowplanner.gui.theme import DARK, LIGHT, THEMES, Theme, icon, palette, style_sheet
from stowplanner.gui.views.port_bar import PortBar
from stowplanner.gui.widgets import combo_box
from stowplanner.gui.workspace import Workspace
from stowplanner.model.project import Project

_LAYOUT_VERSION = 1


class MainWindow(QMainWindow):
    def __init__(self, project: Project, path: Path | None, preferences: QSettings, recovery: Path) -> None:
        super().__init__()
        self._preferences, self._laid_out, self._review_began = preferences, False, 0
        self.workspace = workspace = Workspace(project, self)
        self.carrier, self.runs = Carrier(workspace, self), Runs(workspace, self)
        self.filing = Filing(self, workspace, self.runs, preferences, recovery)
        self.panels = Panels(self, workspace, self.carrier, self.runs)
        self.finder, self.status, self.port_bar = Finder(workspace), Status(workspace), PortBar(workspace)
        self.setStatusBar(self.status)
        self.commands = Actions(self, commands(self))
        self.commands.menu("&View/&Panels").addActions([dock.toggleViewAction() for dock in self.panels.docks.values()])
        self._ships = QMenu("Open a &kept ship", self)
        self.commands.menu("&File").insertMenu(self.commands.menu("&File").actions()[1], self._ships)
        self._ships.aboutToShow.connect(self._list_kept_ships)
        self._add_toolbars()
        self.setAcceptDrops(True)
        self.panels.differences.choose.clicked.connect(self.compare)
        document = workspace.document
        document.path = path
        for signal in (workspace.shown_changed, workspace.selection_changed, self.runs.changed, document.renamed):
            signal.connect(self._refresh)
        document.history.cleanChanged.connect(self._refresh)
        document.history.indexChanged.connect(self._refresh)
        self.panels.load_list.table.carry_asked.connect(self.carry_selection)
        system = DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        self._apply(THEMES.get(str(preferences.value("theme")), system))
        if not self.restoreGeometry(self._remembered("geometry")):
            self.resize(self.screen().availableSize() * 0.92)
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _remembered(self, key: str) -> QByteArray:
        value = self._preferences.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def _add_toolbars(self) -> None:
        self.colour_by = combo_box("Colour by", ColourBy)
        self.colour_by.textActivated.connect(lambda text: self.workspace.set_look(colour_by=ColourBy(text)))
        self.tools, ports = QToolBar("Toolbar", movable=False), QToolBar("Port bar", movable=False)
        for bar in (self.tools, ports):
            bar.setObjectName(bar.windowTitle())
        self.tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tools.setIconSize(QSize(18, 18))
        for group in (("open", "save"), ("undo", "redo"), (QLabel(" Colour by "), self.colour_by), ("solve", "sweep")):
            for item in group:
                if isinstance(item, str):
                    self.tools.addAction(self.commands[item])
                else:
                    self.tools.addWidget(item)
            self.tools.addSeparator()
        self.tools.addWidget(self.finder)
        ports.addWidget(self.port_bar)
        self.addToolBar(self.tools)
        self.addToolBarBreak()
        self.addToolBar(ports)

    def set_theme(self, theme: Theme) -> None:
        self._preferences.setValue("theme", theme.name)
        self._apply(theme)

    def _apply(self, theme: Theme) -> None:
        QApplication.setPalette(palette(theme))
        self.setStyleSheet(style_sheet(theme))
        for command in self.commands.commands:
            if command.icon:
                self.commands[command.name].setIcon(icon(command.icon, theme))
        self.workspace.set_look(theme)

    def _refresh(self) -> None:
        document = self.workspace.document
        self.commands.refresh(self.workspace.reviewing)
        for name, step in (("undo", document.history.undoText()), ("redo", document.history.redoText())):
            self.commands[name].setIconText(name.capitalize())
            self.commands[name].setText(f"&{name.capitalize()}" + f": {step.replace('&', '&&')}" * bool(step))
            self.commands[name].setToolTip(tooltip(name.capitalize(), [("", step)]))
        self.colour_by.setCurrentText(self.workspace.colouring.by)
        names = dict.fromkeys(
            filter(None, (document.project.vessel.name, "Review" * self.workspace.reviewing, "stowplanner"))
        )
        self.setWindowTitle(" – ".join([f"{document.title}[*]", *names]))
        self.setWindowModified(document.unsaved)

    def _list_kept_ships(self) -> None:
        self._ships.clear()
        for path in kept_ships():
            self._ships.addAction(path.stem, partial(self.filing.open, [path]))
        if self._ships.isEmpty():
            self._ships.addAction("None yet: see Voyage > Ship").setEnabled(False)

    def compare(self) -> None:
        if chosen := self.filing.choose_other_plan():
            self.panels.bring_up("Differences")
            self.panels.differences.compare_with(*chosen)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        # Opening may ask questions, and the program that the files came from must not be kept waiting.
        QTimer.singleShot(0, self, partial(self.filing.open, paths))

    def set_reviewing(self, reviewing: bool) -> None:
        """A review has a layout of its own, and leaves the planner's as it was."""
        if reviewing == self.workspace.reviewing or (reviewing and not self.filing.may_drop_proposal()):
            self._refresh()
            return
        self.runs.abandon()
        self.workspace.reviewing, self._review_began = reviewing, self.workspace.document.history.index()
        if reviewing:
            self._remember_layout()
        self.panels.arrange()
        if not reviewing:
            self.restoreState(self._remembered("docks"), _LAYOUT_VERSION)
        self.panels.ship_tabs.setCurrentWidget(self.panels.verdict if reviewing else self.panels.bay)
        self.workspace.propose(None)

    def may_undo(self) -> bool:
        """In a review, only what was done in it: its comments."""
        history = self.workspace.document.history
        return history.index() > self._review_began * self.workspace.reviewing

    def may_redo(self) -> bool:
        history = self.workspace.document.history
        return history.canRedo() and (not self.workspace.reviewing or "comment" in history.redoText().lower())

    def _remember_layout(self) -> None:
        self._preferences.setValue("docks", self.saveState(_LAYOUT_VERSION))
        self._preferences.setValue("splitter", self.panels.splitter.saveState())

    def focus_ship(self) -> None:
        self.panels.ship_tabs.setCurrentWidget(self.panels.ship)
        self.panels.ship.setFocus()
        self.panels.ship.step(0, 0)

    def carry_selection(self) -> None:
        if self.carrier.pick_up(Load(self.workspace.selection, from_yard=False)):
            self.focus_ship()
            self.workspace.told.emit(
                "Arrows choose a cell, Ctrl+Left and Ctrl+Right a bay. Enter sets down, Escape puts back."
            )

    def showEvent(self, event: QShowEvent) -> None:
        if not self._laid_out:
            self._laid_out = True
            self.panels.arrange()
            self.restoreState(self._remembered("docks"), _LAYOUT_VERSION)
            self.panels.splitter.restoreState(self._remembered("splitter"))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_leave():
            event.ignore()
            return
        self.carrier.cancel()
        self.runs.abandon()
        self.filing.autosave.finish()
        self._preferences.setValue("geometry", self.saveGeometry())
        if not self.workspace.reviewing:
            self._remember_layout()
        event.accept()
