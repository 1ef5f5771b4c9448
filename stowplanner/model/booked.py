"""Bookings as boxes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec.structs import replace

from stowplanner.model.cargo.container import Container
from stowplanner.model.project import Project
from stowplanner.model.voyage.calls import Booking
from stowplanner.model.voyage.voyage import Voyage


@lru_cache(maxsize=8)
def _labels(calls: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(Voyage(calls).label, range(len(calls))))


def calls_of(voyage: Voyage, booking: Booking) -> tuple[int, int] | None:
    """Where it is loaded and where discharged, as indices of the rotation; None if the ship makes no such trip."""
    labels = _labels(voyage.calls)
    loaded = voyage.calls_until(booking.load_port, True)
    if booking.load_port in labels[voyage.current :]:
        loaded = labels.index(booking.load_port) - voyage.current
    if loaded is None:
        return None
    trip = Voyage(voyage.calls, voyage.current + loaded).calls_until(booking.discharge_port, False)
    return (voyage.current + loaded, voyage.current + loaded + trip) if trip else None


def bookings_by_call(project: Project) -> dict[int, list[Booking]]:
    """By loading call, those that the ship can carry."""
    found, trips = defaultdict(list), dict[tuple[str, str], tuple[int, int] | None]()
    for booking in project.bookings:
        if (ports := (booking.load_port, booking.discharge_port)) not in trips:
            trips[ports] = calls_of(project.voyage, booking)
        if trip := trips[ports]:
            found[trip[0]].append(booking)
    return dict(found)


def booked_boxes(label: str, bookings: Iterable[Booking], earlier: Iterable[Container] = ()) -> Iterator[Container]:
    """Each is named after its call, and keeps that name through the voyage. A box of `earlier` keeps its own."""
    spare, serial = defaultdict(list), 0
    for box in reversed(list(earlier)):
        spare[_class_of(box)].append(box)
        if (digits := box.number.rpartition("-")[2]).isdecimal():
            serial = max(serial, int(digits))
    for booking in bookings:
        like = booking.box()
        own = spare[_class_of(like)]
        for _ in range(booking.count):
            serial += not own
            yield own.pop() if own else replace(like, number=f"{label}-{serial:05}")


def _class_of(box: Container) -> tuple[object, ...]:
    return box.discharge_port, box.size_type, box.mass, box.live_reefer, box.empty


def expected_boxes(project: Project) -> dict[int, list[tuple[Container, int]]]:
    """By later call, the boxes that will join there, each with a count: its own list, or else its bookings."""
    voyage = project.voyage
    found = {
        call: [(booking.box(), booking.count) for booking in bookings if booking.count]
        for call, bookings in bookings_by_call(project).items()
        if call > voyage.current
    }
    for call in range(voyage.current + 1, len(voyage.calls)):
        if (later := project.later_call(call)) and len(later.cargo):
            found[call] = [(box, 1) for box in later.cargo if not box.nominal]
    return found
