"""Qt's small widgets, set up the way this window uses them."""

from collections.abc import Iterable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLabel, QLayout, QPushButton, QSpinBox

_Layout = TypeVar("_Layout", bound=QLayout)


def snug(layout: _Layout, left: int = 0, right: int = 0) -> _Layout:
    layout.setSpacing(4)
    layout.setContentsMargins(left, 0, right, 0)
    return layout


def plain_label(text: str = "") -> QLabel:
    """A label that takes nothing for markup, and so may show what a file said."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText)


def combo_box(name: str, items: Iterable[str] = ()) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(list(items))
    return box


def primary_button(text: str) -> QPushButton:
    button = QPushButton(text)
    button.setProperty("primary", True)
    return button


def dialog_buttons(dialog: QDialog, *names: str) -> QDialogButtonBox:
    """Qt's standard buttons, such as "Ok", which accept or reject the dialog."""
    buttons = QDialogButtonBox()
    for name in names:
        buttons.addButton(QDialogButtonBox.StandardButton[name])
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def seconds_box() -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=36_000, suffix=" s")
    box.setAccessibleName("Time limit")
    box.setToolTip("Time limit")
    return box
