"""The table of commands."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtWidgets import QWidget

from stowplanner.catalogue import titles
from stowplanner.examples.generated_calls import definitions
from stowplanner.formats.benchmark.instance import is_from_instance
from stowplanner.gui.commands.actions import Command
from stowplanner.gui.commands.terminal_commands import edit_cranes, keep_bays, paint
from stowplanner.gui.commands.training_commands import hand_in, leave, save_as_exercise
from stowplanner.gui.commands.voyage_commands import edit_rotation, edit_ship, make_forecast, sail_on
from stowplanner.gui.dialogs.capacity import CapacityDialog
from stowplanner.gui.dialogs.help import ShortcutsDialog, about
from stowplanner.gui.dialogs.key import KeyDialog
from stowplanner.gui.drag.targets import Load, Shore, Target, WholeBay
from stowplanner.gui.style.colouring import ColourBy
from stowplanner.gui.style.theme import DARK, LIGHT
from stowplanner.gui.views.paper_plots import stacking_strategy
from stowplanner.gui.views.plot_view import PlotsDialog
from stowplanner.model.edits import box_edits
from stowplanner.model.edits.discharge import discharged
from stowplanner.saving import FORMATS
from stowplanner.solvers.ballasting import ballast_tanks
from stowplanner.training.exercise_edits import at_start
from stowplanner.training.exercises import lessons

if TYPE_CHECKING:
    from stowplanner.gui.shell.window import MainWindow


_STOWING = {"carry", "fill", "unplan", "discharge", "hint", "restart", "hand in", "leave"}
_SPOILING = {
    *("lock", "unlock", "solve", "sweep", "accept", "weight sets", "dismiss", "ship", "rotation", "sail", "ballast"),
    *("cranes", "paint", "keep", "forecast"),
}


def commands(window: "MainWindow") -> list[Command]:
    menus = _file, _edit, _view, _plan, _voyage, _training, _help
    return [
        command._replace(edits=command.name in _STOWING | _SPOILING, spoils=command.name in _SPOILING)
        for menu in menus
        for command in menu(window)
    ]


def _file(window: "MainWindow") -> Iterator[Command]:
    file_menu, menu = window.file_menu, "&File"
    yield Command("open", menu, "&Open…", file_menu.choose_and_open, ["Ctrl+O"], "open")
    for name, title in (each for each in titles().items() if each[0] not in lessons()):
        folder, text = ("", name.capitalize()) if name in definitions() else ("/From the &papers", f"{name}: {title}")
        yield Command(
            f"example {name}", f"{menu}/Open an e&xample{folder}", text, partial(file_menu.open_example, name)
        )
    yield Command("save", menu, "&Save", file_menu.save, ["Ctrl+S"], "save", divided=True)
    yield Command("save as", menu, "Save &as…", file_menu.save_as, ["Ctrl+Shift+S"])
    for name, kind in FORMATS.items():
        if name not in ("stow", "baplie"):
            usable = (lambda: is_from_instance(window.workspace.project)) if name == "benchmark" else lambda: True
            yield Command(
                f"export {name}", f"{menu}/&Export", f"{kind.title}…", partial(file_menu.export, name), enabled=usable
            )
    yield Command("print", menu, "&Print…", file_menu.print_plan, ["Ctrl+P"])
    yield Command("quit", menu, "&Quit", window.close, ["Ctrl+Q"], divided=True)


def _edit(window: "MainWindow") -> Iterator[Command]:
    workspace, history, menu = window.workspace, window.workspace.document.history, "&Edit"

    def selected() -> bool:
        return bool(workspace.selection)

    def drop_on(target: Target) -> None:
        window.drag.drop_at_once(Load(workspace.selection, from_yard=False), target)

    def lock(locked: bool) -> None:
        workspace.edit(
            "Lock" if locked else "Unlock", lambda project: box_edits.set_locked(project, workspace.selection, locked)
        )

    def select_bay() -> None:
        project = workspace.project
        in_bays = np.append(np.isin(project.layout.bay, list(workspace.chosen_bays)), False)
        workspace.select(np.flatnonzero(in_bays[project.stowage.stack]).tolist())

    yield Command("undo", menu, "&Undo", history.undo, ["Ctrl+Z"], "undo", window.may_undo)
    yield Command("redo", menu, "&Redo", history.redo, ["Ctrl+Shift+Z", "Ctrl+Y"], "redo", window.may_redo)
    yield Command(
        "carry", menu, "&Pick up the selection", window.carry_selection, ["Ctrl+X"], enabled=selected, divided=True
    )
    yield Command(
        "fill",
        menu,
        "Stow it in this &bay",
        lambda: drop_on(WholeBay(workspace.bay)),
        ["Ctrl+B"],
        enabled=lambda: selected() and workspace.project.vessel.bays,
    )
    yield Command("unplan", menu, "&Take it out of the ship", lambda: drop_on(Shore()), ["Del"], enabled=selected)
    yield Command("lock", menu, "&Lock", partial(lock, True), ["Ctrl+L"], enabled=selected)
    yield Command("unlock", menu, "U&nlock", partial(lock, False), ["Ctrl+Shift+L"], enabled=selected)
    yield Command("select bay", menu, "Select &all in the chosen bays", select_bay, ["Ctrl+A"], divided=True)
    yield Command(
        "select none", menu, "&Clear the selection", lambda: workspace.select(()), ["Ctrl+Shift+A"], enabled=selected
    )
    yield Command("find", menu, "&Find a box or cell", window.search_field.begin, ["Ctrl+F"])


def _view(window: "MainWindow") -> Iterator[Command]:
    workspace, panels, menu = window.workspace, window.panels, "&View"

    def change_bay(step: int, also: bool = False) -> None:
        workspace.go_to_bay(workspace.bay + step, also=also)
        if window.drag.load and panels.ship.hasFocus():
            panels.ship.step(0, 0)

    def focus(title: str, widget: QWidget) -> None:
        panels.bring_up(title)
        widget.setFocus()

    def coloured_by(choice: ColourBy) -> bool:
        return workspace.colouring.by == choice

    for choice in ColourBy:
        run = partial(workspace.set_look, colour_by=choice)
        yield Command(f"colour {choice}", f"{menu}/&Colour by", choice, run, checked=partial(coloured_by, choice))
    yield Command(
        "dark",
        menu,
        "&Dark theme",
        lambda: window.set_theme(LIGHT if workspace.theme is DARK else DARK),
        checked=lambda: workspace.theme is DARK,
    )
    yield Command("bay forward", menu, "Next bay &forward", partial(change_bay, -1), ["Ctrl+Right"], divided=True)
    yield Command("bay aft", menu, "Next bay &aft", partial(change_bay, 1), ["Ctrl+Left"])
    yield Command(
        "add bay", menu, "Choose the next bay aft as &well", partial(change_bay, 1, True), ["Ctrl+Shift+Left"]
    )
    yield Command(
        "all bays",
        menu,
        "One bay or all &bays",
        lambda: panels.ship_tabs.setCurrentIndex(int(panels.ship_tabs.currentIndex() == 0)),
        ["F4"],
    )
    yield Command("zoom in", menu, "Zoom &in", lambda: panels.ship.zoom(1.4), ["Ctrl++", "Ctrl+="])
    yield Command("zoom out", menu, "Zoom &out", lambda: panels.ship.zoom(1 / 1.4), ["Ctrl+-"])
    yield Command("zoom fit", menu, "Zoom to fi&t", lambda: panels.ship.fit(), ["Ctrl+0"])
    yield Command(
        "to list", f"{menu}/&Go to", "&Load list", partial(focus, "Load list", panels.load_list.table), ["Ctrl+1"]
    )
    yield Command("to ship", f"{menu}/&Go to", "&Ship", window.focus_ship, ["Ctrl+2"])
    yield Command("to yard", f"{menu}/&Go to", "&Yard", partial(focus, "Yard", panels.yard_section), ["Ctrl+3"])
    yield Command("to problems", f"{menu}/&Go to", "&Problems", partial(focus, "Problems", panels.problems), ["Ctrl+4"])
    yield Command(
        "verdict", f"{menu}/&Go to", "&Verdict", partial(panels.ship_tabs.setCurrentWidget, panels.verdict), ["Ctrl+5"]
    )
    yield Command(
        "comment", f"{menu}/&Go to", "&Comments", partial(focus, "Comments", panels.comments.text), ["Ctrl+M"]
    )
    yield Command(
        "review",
        menu,
        "Re&view mode",
        lambda: window.set_reviewing(not workspace.reviewing),
        ["Ctrl+R"],
        checked=lambda: workspace.reviewing,
        divided=True,
    )
    yield Command("reset layout", menu, "&Reset the layout", window.arrangement.reset, divided=True)


def _plan(window: "MainWindow") -> Iterator[Command]:
    workspace, panels, runs, menu = window.workspace, window.panels, window.runs, "&Plan"

    def idle() -> bool:
        return not runs.busy

    def decidable() -> bool:
        return workspace.proposal is not None and (runs.sweeping or not runs.busy)

    def sweep() -> None:
        panels.bring_up("Trade-offs")
        panels.trade_offs.start_or_stop()

    yield Command("solve", menu, "&Auto-stow", panels.solver.start_or_stop, ["F5"], "solve", idle)
    yield Command("sweep", menu, "&Trade-offs", sweep, ["F6"], "sweep", idle)
    yield Command("stop", menu, "&Stop", runs.stop, ["Shift+F5"], enabled=lambda: runs.busy)
    yield Command("accept", menu, "A&ccept the proposal", runs.accept, ["Ctrl+Return"], enabled=decidable, divided=True)
    yield Command("discard", menu, "&Discard the proposal", runs.discard, ["Ctrl+Backspace"], enabled=decidable)
    yield Command(
        "turn",
        menu,
        "Show the &proposal",
        lambda: workspace.show_proposal(not workspace.previewing),
        ["F7"],
        enabled=lambda: workspace.proposal,
        checked=lambda: workspace.previewing,
    )
    yield Command("weight sets", menu, "&Weight sets…", panels.trade_offs.edit_sets, divided=True)
    yield Command(
        "by gm", menu, "The sweep by rising &GM", panels.trade_offs.show_by_gm, enabled=lambda: runs.alternatives
    )
    yield Command(
        "strategy",
        menu,
        "Stacking &units against α/β",
        lambda: PlotsDialog(window, workspace, "Stacking units", stacking_strategy(workspace.document.project)).show(),
        enabled=lambda: workspace.project.vessel.bays,
    )
    yield Command("cranes", menu, "&Quay cranes…", partial(edit_cranes, window, workspace), divided=True)
    for name, text, run in (
        ("paint", "Pa&int cells with a class…", paint),
        ("keep", "&Keep these bays for a port…", keep_bays),
    ):
        yield Command(name, menu, text, partial(run, window, workspace), enabled=lambda: workspace.project.vessel.bays)
    yield Command(
        "ballast",
        menu,
        "Suggest &ballast",
        panels.tanks.ask_for_ballast,
        enabled=lambda: workspace.project.vessel.hydrostatics and ballast_tanks(workspace.project),
    )
    yield Command("compare", menu, "C&ompare with another plan…", window.compare)
    yield Command(
        "dismiss",
        menu,
        "Dismiss the &notes on the input",
        partial(workspace.edit, "Dismiss the notes", lambda project: project.changed(notes=(), unread=())),
        enabled=lambda: workspace.project.notes or workspace.project.unread,
    )


def _voyage(window: "MainWindow") -> Iterator[Command]:
    workspace, menu = window.workspace, "V&oyage"

    def look(step: int) -> None:
        voyage = workspace.document.project.voyage
        workspace.look_at_call(min((workspace.later_call or voyage.current) + step, len(voyage.calls) - 1))

    yield Command(
        "ship", menu, "&Ship…", partial(edit_ship, window, workspace), enabled=lambda: workspace.project.vessel.stacks
    )
    yield Command("rotation", menu, "Port &rotation…", partial(edit_rotation, window, workspace))
    yield Command(
        "discharge",
        menu,
        "&Discharge this port's boxes",
        partial(workspace.edit, "Discharge", discharged),
        enabled=lambda: (workspace.project.inbound & workspace.project.stowage.aboard).any(),
        divided=True,
    )
    yield Command(
        "sail", menu, "Discharge and move on to the &next call", partial(sail_on, window, workspace), ["Ctrl+Shift+N"]
    )
    yield Command("capacity", menu, "&Capacity…", lambda: CapacityDialog(window, workspace).show(), divided=True)
    yield Command(
        "forecast",
        menu,
        "&Forecast…",
        partial(make_forecast, window, workspace),
        enabled=lambda: workspace.project.vessel.bays,
    )
    yield Command("later call", menu, "Look at a &later call", partial(look, 1), ["Ctrl+]"], divided=True)
    yield Command("earlier call", menu, "Look at an &earlier call", partial(look, -1), ["Ctrl+["])


def _training(window: "MainWindow") -> Iterator[Command]:
    workspace, file_menu, menu = window.workspace, window.file_menu, "&Training"

    def training() -> bool:
        return workspace.training

    for number, (name, lesson) in enumerate(lessons().items(), 1):
        yield Command(name, f"{menu}/&Exercises", f"&{number}  {lesson.title}", partial(file_menu.open_example, name))
    for name, text, run, keys in (
        ("hint", "&Hint", window.panels.training.give_hint, ["F2"]),
        ("restart", "Start &again", partial(workspace.edit, "Start again", at_start), []),
        ("hand in", "Hand &in…", partial(hand_in, window, workspace, file_menu), []),
        ("leave", "&Leave the exercise, keeping the plan", partial(leave, workspace, file_menu), []),
    ):
        yield Command(name, menu, text, run, keys, enabled=training, divided=name == "hint")
    yield Command(
        "make exercise",
        menu,
        "&Save the project as an exercise…",
        partial(save_as_exercise, window, workspace, file_menu),
        enabled=lambda: workspace.project.vessel.bays and not workspace.training,
        divided=True,
    )


def _help(window: "MainWindow") -> Iterator[Command]:
    menu = "&Help"
    yield Command("key", menu, "&Marks and mouse", lambda: KeyDialog(window, window.workspace.theme).show(), ["F1"])
    yield Command(
        "shortcuts", menu, "&Shortcuts", lambda: ShortcutsDialog(window, window.commands.commands).show(), ["Ctrl+F1"]
    )
    yield Command("about", menu, "&About stowplanner", partial(about, window), divided=True)
