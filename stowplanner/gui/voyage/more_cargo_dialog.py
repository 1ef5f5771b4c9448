"""Asks how many more boxes of a kind the voyage can take, and what stops the next."""

from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QPushButton, QWidget

from stowplanner.gui.dialogs.progress import Cancelled, in_background
from stowplanner.gui.state.workspace import Workspace
from stowplanner.gui.style.widgets import combo_box, dialog_buttons, plain_label, primary_button
from stowplanner.model.project import Project
from stowplanner.model.voyage.calls import Booking
from stowplanner.solvers.more_cargo import MoreCargo, answer_words, more_cargo

TITLE = "How many more"
_KINDS = {
    "20 ft dry": "22G1",
    "40 ft dry": "42G1",
    "40 ft high cube": "45G1",
    "45 ft high cube": "L5G1",
    "20 ft reefer, running": "22R1",
    "40 ft high cube reefer, running": "45R1",
}


class MoreCargoDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self._project, voyage = project, project.voyage
        self._ports = [voyage.label(call) for call in range(voyage.current, len(voyage.calls))]
        self.answer: MoreCargo | None = None
        self.start, self.end = combo_box("From", self._ports[:-1]), combo_box("To")
        self.kind, self.mass = combo_box("Kind", _KINDS), QDoubleSpinBox(decimals=1, minimum=1, maximum=60, suffix=" t")
        self.kind.setCurrentIndex(2)
        self.mass.setValue(14)
        self.lines = [plain_label() for _ in range(3)]
        self.lines[0].setStyleSheet("font-size: 15px; font-weight: bold;")
        self.ask, self.book = primary_button("Work it out"), QPushButton("Book and load them", autoDefault=False)
        self._lay_out()
        self.start.currentIndexChanged.connect(self._offer_ends)
        for changed in (self.end.currentIndexChanged, self.kind.currentIndexChanged, self.mass.valueChanged):
            changed.connect(lambda _: self._show(None, []))
        self.ask.clicked.connect(self.work_out)
        self._offer_ends()

    def _lay_out(self) -> None:
        form, buttons = QFormLayout(self), dialog_buttons(self, "Close")
        for title, field in (
            ("&From", self.start),
            ("&To", self.end),
            ("&Kind", self.kind),
            ("&Each weighs", self.mass),
        ):
            form.addRow(title, field)
        for line in self.lines:
            line.setWordWrap(True)
            form.addRow(line)
        buttons.addButton(self.ask, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(self.book, QDialogButtonBox.ButtonRole.AcceptRole)
        self.ask.setDefault(True)
        form.addRow(buttons)
        self.resize(520, 330)

    def _offer_ends(self) -> None:
        chosen = self.end.currentText()
        self.end.clear()
        self.end.addItems(self._ports[self.start.currentIndex() + 1 :])
        self.end.setCurrentText(chosen)
        self._show(None, [])

    def _show(self, answer: MoreCargo | None, words: list[str]) -> None:
        self.answer = answer
        for line, text in zip(self.lines, words or ["", "", ""], strict=True):
            line.setText(text)
        self.book.setEnabled(bool(answer and answer.count))

    def work_out(self) -> None:
        code = _KINDS[self.kind.currentText()]
        kind = Booking(self.start.currentText(), self.end.currentText(), code, self.mass.value(), 0, code[2] == "R")
        try:
            found = in_background(self, "Loading them", lambda at: more_cargo(self._project, kind, partial(at, None)))
            self._show(found, answer_words(found))
        except (ValueError, Cancelled) as error:
            self._show(None, ["", f"No answer: {str(error) or 'stopped'}.", ""])


def ask_how_many_more(window: QWidget, workspace: Workspace) -> None:
    calls = workspace.document.calls
    if len(calls.indices) < 2:
        workspace.told.emit("The rotation has no later call. Add one under Voyage > Port rotation.")
        return
    dialog = MoreCargoDialog(window, calls.whole)
    if dialog.exec() and dialog.answer and dialog.answer.voyage and workspace.may_edit():
        # A sweep may have ended while the dialog was open.
        if workspace.document.calls is calls:
            workspace.document.commit_voyage(f"Book {dialog.answer.count:,} more", dialog.answer.voyage)
        else:
            workspace.told.emit("The voyage has changed meanwhile, so nothing was booked. Ask again.")
    dialog.deleteLater()
