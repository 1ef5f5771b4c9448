"""Qt's small widgets, set up the way this window uses them."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QLayout,
    QPushButton,
    QSpinBox,
    QSplitter,
    QWidget,
)

_Layout = TypeVar("_Layout", bound=QLayout)


def snug(layout: _Layout, left: int = 0, right: int = 0) -> _Layout:
    layout.setSpacing(4)
    layout.setContentsMargins(left, 0, right, 0)
    return layout


def beside(left: QWidget, right: QWidget) -> QSplitter:
    """The left one starts with three fifths of the width."""
    splitter = QSplitter(childrenCollapsible=False)
    splitter.addWidget(left)
    splitter.addWidget(right)
    splitter.setSizes([3000, 2000])
    return splitter


def plain_label(text: str = "") -> QLabel:
    """A label that takes nothing for markup, and so may show what a file said."""
    return QLabel(text, textFormat=Qt.TextFormat.PlainText)


def combo_box(name: str, items: Iterable[str] = ()) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(list(items))
    return box


def method_box(ours: Mapping[str, str], published: Mapping[str, str]) -> QComboBox:
    """Titles by name, which is each item's data. The papers' methods come below ours, under a heading."""
    box = combo_box("Method")
    box.setModel(model := QStandardItemModel(box))
    for name, title in ours.items():
        box.addItem(title, name)
    heading, bold = QStandardItem("From the papers"), box.font()
    bold.setBold(True)
    heading.setFont(bold)
    heading.setFlags(Qt.ItemFlag.NoItemFlags)
    model.appendRow(heading)
    for name, title in published.items():
        box.addItem(title, name)
    box.setMaxVisibleItems(box.count())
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
