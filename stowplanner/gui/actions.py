"""Everything in the menus and the toolbar, as data."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu


class Command(NamedTuple):
    """`menu` is a path such as "&File/&Export". A line stands above a `divided` one; `edits` is off in a review."""

    name: str
    menu: str
    title: str
    run: Callable[[], object]
    keys: Sequence[str] = ()
    icon: str = ""
    enabled: Callable[[], object] = lambda: True
    checked: Callable[[], bool] | None = None
    divided: bool = False
    edits: bool = False


class Actions:
    def __init__(self, window: QMainWindow, commands: Sequence[Command]) -> None:
        self._window, self.commands = window, commands
        self._menus: dict[str, QMenu] = {}
        self._actions: dict[str, QAction] = {}
        for command in commands:
            if command.divided:
                self.menu(command.menu).addSeparator()
            action = self._actions[command.name] = QAction(command.title, window, checkable=command.checked is not None)
            action.setShortcuts([QKeySequence(keys) for keys in command.keys])
            action.setIconVisibleInMenu(False)
            action.triggered.connect(lambda _=False, run=command.run: run())
            self.menu(command.menu).addAction(action)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def menu(self, path: str) -> QMenu:
        if path not in self._menus:
            parent, _, title = path.rpartition("/")
            self._menus[path] = (self.menu(parent) if parent else self._window.menuBar()).addMenu(title)
        return self._menus[path]

    def refresh(self, reviewing: bool) -> None:
        for command in self.commands:
            self[command.name].setEnabled(bool(command.enabled()) and not (reviewing and command.edits))
            if command.checked:
                self[command.name].setChecked(command.checked())
