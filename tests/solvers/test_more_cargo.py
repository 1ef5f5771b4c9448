import numpy as np
import pytest
from msgspec.structs import replace

from stowplanner import IterationLimit, evaluate, example, read, write
from stowplanner.model.edits.booking_edits import with_bookings
from stowplanner.model.edits.calls_ahead import all_calls, call_at
from stowplanner.model.voyage.calls import Booking
from stowplanner.solvers.more_cargo import answer_words, more_cargo
from stowplanner.solvers.voyage import solve_voyage
from tests.barge import NO_LIMITS, box, project, vessel


def kind(start="A", end="C", size_type="42G1", mass=10.0):
    return Booking(start, end, size_type, mass, 0, live_reefer=size_type[2] == "R")


def loaded(before, asked):
    """The answer, once it is seen that so many more are on board on each leg, and that nothing else has changed."""
    answer = more_cargo(before, asked)
    on_board = False
    for old, new in zip(all_calls(before), all_calls(answer.voyage), strict=True):
        port, was, now = new.voyage.port, evaluate(old), evaluate(new)
        on_board = port == asked.load_port or (on_board and port != asked.discharge_port)
        assert new.stowage.aboard.sum() - old.stowage.aboard.sum() == answer.count * on_board
        assert set(old.plan.position.tolist()) - {0} <= set(new.plan.position.tolist())
        assert (now.unplaced, now.restows) == (was.unplaced, was.restows)
        assert [each.rule for each in now.violations] == [each.rule for each in was.violations]
    assert answer.count <= answer.at_most
    return answer


@pytest.mark.parametrize(
    ("asked", "count", "stop"),
    [
        (kind(), 36, "no free cell takes a 40 ft box"),
        (kind("B", "D", "22G1", 5.0), 72, "no free cell takes a 20 ft box"),
        (kind(size_type="42R1"), 6, "has a plug"),
        (kind(size_type="45G1"), 24, "over its height limit"),
        (kind(mass=30.0), 24, "over its weight limit"),
    ],
)
def test_an_empty_barge_takes_what_can_be_counted_on_paper(asked, count, stop):
    answer = loaded(project(), asked)
    assert answer.count == count
    assert stop in answer.stopped_by


def test_a_limit_of_the_ship_stops_it_and_is_named():
    """At 4 m she displaces 4,100 t, and each centimetre is 10.25 t."""
    answer = loaded(project(ship=vessel(replace(NO_LIMITS, max_draught=4.105))), kind(mass=10.25))
    assert 8 <= answer.count <= 10
    assert answer.at_most == 10
    ship = vessel(replace(NO_LIMITS, min_gm=0.9))
    answer = loaded(project(ship=ship), kind(mass=20.0))
    assert "GM" in answer.stopped_by
    assert 0.9 <= evaluate(answer.voyage).gm_m < 0.95


def test_no_box_goes_over_cargo_that_leaves_first_or_under_cargo_that_stays():
    call = project(box(port="B", came="0020002"), box(port="D", came="0060082"))
    answer = loaded(call, kind())
    # Two hold stacks in bay 02, and the deck of bay 06.
    assert answer.count == 6 + 8
    assert "restow" in answer.stopped_by


def test_a_call_that_is_not_planned_gives_only_the_bound():
    answer = more_cargo(with_bookings(project(), [Booking("B", "D", "42G1", 10.0, 30)]), kind())
    assert (answer.unplanned, answer.at_most, answer.voyage) == ("B", 6, None)
    assert answer_words(answer)[0] == "At most 6 more"


def test_a_trip_that_the_ship_does_not_make_is_refused():
    with pytest.raises(ValueError, match="does not call at A after C"):
        more_cargo(project(), kind("C", "A"))


def test_the_example_voyage_is_planned_within_limits_and_takes_more(tmp_path):
    voyage = solve_voyage(example("voyage"), stop=IterationLimit(900_000))
    sailings = [evaluate(call) for call in all_calls(voyage)]
    assert [(plan.unplaced, plan.violations) for plan in sailings] == [(0, ())] * 7
    answer = loaded(voyage, kind("PLGDN", "FIHEL", "45G1", 14.0))
    assert answer.count > 0
    write(answer.voyage, tmp_path / "more.stow")
    saved = with_bookings(again := read(tmp_path / "more.stow"), again.bookings)
    assert np.array_equal(call_at(saved, 4).plan.position, call_at(answer.voyage, 4).plan.position)
