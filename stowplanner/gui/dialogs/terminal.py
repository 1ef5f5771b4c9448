"""Small forms: the quay cranes, and the class that cells are painted with."""

from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from stowplanner.gui.style.widgets import combo_box, dialog_buttons
from stowplanner.model.cargo.container import Container
from stowplanner.model.project import Project
from stowplanner.model.settings import Cranes

_SIZE_TYPES = ("22G1", "42G1", "45G1", "L5G1", "22R1", "45R1")


class _Form(QDialog):
    def __init__(self, parent: QWidget, title: str, rows: dict[str, QWidget]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        form = QFormLayout(self)
        for label, editor in rows.items():
            form.addRow(label, editor)
        buttons = dialog_buttons(self, "Ok", "Cancel")
        form.addRow(buttons)

    def agreed(self) -> bool:
        answer = bool(self.exec())
        self.deleteLater()
        return answer


def ask_cranes(parent: QWidget, cranes: Cranes) -> Cranes | None:
    count = QSpinBox(maximum=20, value=cranes.count)
    count.setSpecialValueText("To suit the call")
    gap, seconds, speed = (
        QDoubleSpinBox(minimum=0.01, maximum=9999, value=value, suffix=unit)
        for value, unit in ((cranes.gap, " m"), (cranes.seconds_a_move, " s"), (cranes.speed, " m/s"))
    )
    rows: dict[str, QWidget] = {"&Cranes": count, "Least &distance": gap, "A &move takes": seconds, "&Travel": speed}
    editors = {"gap": gap, "seconds_a_move": seconds, "speed": speed}
    # The editors round what they show, so only the figures that were changed are read back.
    shown = {name: editor.value() for name, editor in editors.items()}
    if not _Form(parent, "Quay cranes", rows).agreed():
        return None
    changed = {name: editor.value() for name, editor in editors.items() if editor.value() != shown[name]}
    return replace(cranes, count=count.value(), **changed)


def ask_class(parent: QWidget, project: Project, like: Container | None) -> Container | None:
    """Offers the class of the box `like`."""
    voyage, known = project.voyage, sorted({box.size_type for box in project.cargo if not box.feet} | {*_SIZE_TYPES})
    port = combo_box("Discharge port", voyage.later_ports())
    size, load = combo_box("Size and type", known), combo_box("Load", ("Full", "Empty"))
    mass = QDoubleSpinBox(minimum=0.1, maximum=100, value=like.mass if like else 15, decimals=1, suffix=" t")
    port.setCurrentText(like.discharge_port if like else "")
    size.setCurrentText(like.size_type if like else "42G1")
    load.setCurrentIndex(bool(like and like.empty))
    if not _Form(
        parent, "Paint cells with a class", {"&Port": port, "&Type": size, "&Load": load, "&Mass": mass}
    ).agreed():
        return None
    code, empty = size.currentText(), bool(load.currentIndex())
    live = code[2:3] == "R" and not empty
    return Container(code, mass.value(), port.currentText(), empty=empty, live_reefer=live, nominal=True)
