"""Changing the order of the ports."""

from collections.abc import Sequence

import numpy as np

from stowplanner.model.edits.block_order_edits import without_stale_orders
from stowplanner.model.project import Project
from stowplanner.model.values import require
from stowplanner.model.voyage.voyage import UNNAMED, Voyage, is_optional

# Notes that end with this are removed once the planner gives a rotation.
GUESSED_ORDER = "Check the rotation."


def with_rotation(project: Project, ports: Sequence[str]) -> Project:
    """The calls in the given order. The current port stays current, and goes first if it is not named."""
    calls = tuple(port.strip().upper() for port in ports if port.strip())
    require(bool(calls), "the rotation names no port")
    here = "" if project.voyage.port == UNNAMED else project.voyage.port
    if not here and any(
        box.discharge_port == calls[0] for box, away in zip(project.cargo, project.unplaced, strict=True) if away
    ):
        here = UNNAMED
    if here and here not in calls:
        calls = (here, *calls)
    current = project.voyage.current
    # While the calls so far are the same, a second call at this port stays the current one.
    if calls[: current + 1] != project.voyage.calls[: current + 1]:
        current = calls.index(here) if here else 0
    return _with_voyage(project, Voyage(calls, current))


def reordered(project: Project, ports: Sequence[str]) -> Project:
    """Other calls from now on; the first is the one being planned."""
    voyage = project.voyage
    require(bool(ports), "the rotation names no port")
    return _with_voyage(project, Voyage((*voyage.calls[: voyage.current], *ports), voyage.current))


def _with_voyage(project: Project, voyage: Voyage) -> Project:
    """Raises ValueError if a box that has yet to be discharged would lose its call. An optional port is none."""
    sailing = ~project.inbound | project.stowage.aboard
    for port in sorted({box.discharge_port for box, sails in zip(project.cargo, sailing, strict=True) if sails}):
        dropped = voyage.calls_until(port, True) is None and project.voyage.calls_until(port, True) is not None
        require(
            not dropped or is_optional(port),
            f"there are boxes for {port}, which is not in the rotation after {voyage.port}",
        )
    if voyage.port == project.voyage.port:
        for box in np.flatnonzero(project.changed(voyage=voyage).inbound & ~project.inbound)[:1].tolist():
            port = project.cargo[box].discharge_port
            raise ValueError(f"there are boxes for {port}, and the rotation has no later call for them")
    notes = tuple(note for note in project.notes if not note.endswith(GUESSED_ORDER))
    return without_stale_orders(project.changed(voyage=voyage, notes=notes))
