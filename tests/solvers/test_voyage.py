import pytest
from msgspec.structs import replace

from stowplanner import IterationLimit, evaluate, solve
from stowplanner.model.edits.booking_edits import with_bookings
from stowplanner.model.edits.calls_ahead import all_calls, call_at
from stowplanner.model.voyage.calls import Booking
from stowplanner.solvers.common.stop import Cancel, FirstOf
from stowplanner.solvers.voyage import solve_voyage
from tests.barge import box, cells, project, with_tanks


def booked(load_port, discharge_port, count):
    return Booking(load_port, discharge_port, "42G1", 10.0, count)


@pytest.fixture
def voyage():
    """The boxes for C must go on deck, or those from B to D would find no hold that stays shut."""
    return with_bookings(project(*[box(port="C")] * 9, *[box(port="D")] * 9), [booked("B", "D", 18)])


def restows(voyage):
    return sum(int((call.came & call.worked).sum()) + evaluate(call).restows for call in all_calls(voyage))


def test_a_call_is_planned_so_that_the_cargo_to_come_needs_no_restow(voyage):
    planned = solve_voyage(voyage, stop=IterationLimit(150_000))
    assert [evaluate(call).unplaced for call in all_calls(planned)] == [0] * 4
    assert call_at(planned, 1).stowage.aboard.sum() == 36
    assert restows(planned) == 0


def test_without_the_bookings_the_same_call_leads_to_restows(voyage):
    blind = solve(with_bookings(voyage, []), stop=IterationLimit(50_000)).project
    at_b = solve(call_at(with_bookings(blind, voyage.bookings), 1), stop=IterationLimit(50_000)).assessment
    assert at_b.restows > 0


def test_a_cancelled_voyage_keeps_the_calls_that_it_has_planned(voyage):
    cancel = Cancel()
    planned = solve_voyage(voyage, stop=FirstOf(IterationLimit(60_000), cancel), solved=lambda _: cancel.set())
    assert [evaluate(call).unplaced for call in all_calls(planned)][:2] == [0, 18]


def test_a_call_with_no_boxes_at_all_is_passed():
    planned = solve_voyage(with_bookings(project(), [booked("B", "C", 2)]), stop=IterationLimit(20_000))
    assert [int(call.stowage.aboard.sum()) for call in all_calls(planned)] == [0, 2, 0, 0]


def test_a_ship_that_has_nothing_to_load_is_still_ballasted_however_short_the_time(feeder):
    dry = with_tanks(solve(feeder, stop=IterationLimit(100_000)).project)
    empty = call_at(dry, len(dry.voyage.calls) - 1)
    before, after = evaluate(empty), solve(empty, stop=lambda effort: 1.0).assessment
    assert before.violations
    assert (after.ballast_t > 0, after.violations) == (True, ())


def test_dry_boxes_are_restowed_to_free_plugs_but_no_reefer_that_may_be_running():
    stopped = replace(box("42R1")[0], live_reefer=False), "0020082", "0020082"
    dry = [box(came=cell) for cell in ("0020282", "0020182", "0060282", "0060082", "0060084", "0060182")]
    found = solve(project(stopped, *dry, *[box("42R1")] * 4), stop=IterationLimit(30_000)).assessment
    assert (found.unplaced, found.violations, found.restows) == (0, (), 4)
    assert [cells(found.project)[at] for at in (0, 4, 5)] == ["0020082", "0060082", "0060084"]
