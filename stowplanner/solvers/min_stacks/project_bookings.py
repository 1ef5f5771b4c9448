"""A project's boxes as bookings."""

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.voyage.bookings import Bookings


def bookings_of(project: Project) -> Bookings:
    """The real boxes. One that came with the ship joined at its load port, or else before the first call."""
    voyage, boxes = project.voyage, np.flatnonzero(~project.cargo.nominal)
    earlier = {port: call for call, port in enumerate(voyage.calls[: voyage.current])}
    origin = np.array([earlier.get(project.cargo[box].load_port, -1) for box in boxes.tolist()], np.int64)
    origin[~project.came[boxes] & ~project.inbound[boxes]] = voyage.current
    calls = np.stack([origin, voyage.current + project.calls_away[boxes]]) + 1
    names = ["earlier", *map(voyage.label, range(len(voyage.calls))), "later"]
    used, (origin, destination) = np.unique(calls), np.searchsorted(np.unique(calls), calls)
    return Bookings([names[call] for call in used], origin, destination)
