"""Changing the order of the ports."""

from collections.abc import Sequence

from stowplanner.model.project import Project
from stowplanner.model.values import require
from stowplanner.model.voyage import UNNAMED, Voyage

# Ends a note that a given rotation makes untrue.
GUESSED_ORDER = "not in the rotation, and taken to come last in that order."


def with_rotation(project: Project, ports: Sequence[str]) -> Project:
    """The calls in the given order. The current port stays current, and goes first if it is not named."""
    calls = tuple(port.strip().upper() for port in ports if port.strip())
    require(bool(calls), "the rotation names no port")
    here = "" if project.voyage.port == UNNAMED else project.voyage.port
    if here and here not in calls:
        calls = (here, *calls)
    voyage = Voyage(calls, calls.index(here) if here else 0)
    for port in sorted({box.discharge_port for box in project.cargo}):
        require(
            voyage.calls_until(port, True) is not None,
            f"there are boxes for {port}, which is not in the rotation after {voyage.port}",
        )
    notes = tuple(note for note in project.notes if not note.endswith(GUESSED_ORDER))
    return project.changed(voyage=voyage, notes=notes)
