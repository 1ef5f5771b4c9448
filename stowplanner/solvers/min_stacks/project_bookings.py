"""A project's boxes as bookings."""

import numpy as np

from stowplanner.model.booked import expected_boxes
from stowplanner.model.project import Project
from stowplanner.model.values import Ints
from stowplanner.model.voyage.bookings import Bookings
from stowplanner.model.voyage.voyage import Voyage


def _later_trips(project: Project) -> Ints:
    """Two rows, with a column a box: the call at which it joins, and that at which it leaves."""
    calls, trips = project.voyage.calls, []
    for call, expected in sorted(expected_boxes(project).items()):
        away = {
            port: Voyage(calls, call).calls_until(port, False) for port in {box.discharge_port for box, _ in expected}
        }
        for box, count in expected:
            if (legs := away[box.discharge_port]) != 0:
                trips += [(call, len(calls) if legs is None else call + legs)] * count
    return np.array(trips, np.int64).reshape(-1, 2).T


def bookings_of(project: Project) -> Bookings:
    """This call's boxes, then those that are listed or booked at later calls.

    One that came with the ship joined at its load port, or else before the first call.
    """
    voyage, boxes = project.voyage, np.flatnonzero(~project.cargo.nominal)
    earlier = {port: call for call, port in enumerate(voyage.calls[: voyage.current])}
    origin = np.array([earlier.get(project.cargo[box].load_port, -1) for box in boxes.tolist()], np.int64)
    origin[~project.came[boxes] & ~project.inbound[boxes]] = voyage.current
    calls = np.hstack([np.stack([origin, voyage.current + project.calls_away[boxes]]), _later_trips(project)]) + 1
    names = ["earlier", *map(voyage.label, range(len(voyage.calls))), "later"]
    used, (origin, destination) = np.unique(calls), np.searchsorted(np.unique(calls), calls)
    return Bookings([names[call] for call in used], origin, destination)
