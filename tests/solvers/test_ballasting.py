import pytest
from msgspec.structs import replace

from stowplanner import IterationLimit, evaluate, solve
from stowplanner.model.settings import Settings
from stowplanner.model.ship.vessel import Tank
from stowplanner.solvers.ballasting import suggest_ballast
from tests.barge import NO_LIMITS, box, project, vessel, with_tanks

TANKS = (
    Tank("Bottom", 400, 0, 0, 0, 0.5),
    Tank("Port", 40, 0, -4, 3, 3),
    Tank("Starboard", 40, 0, 4, 3, 3),
    Tank("Fuel", 400, 0, -4, 0, 0.5, ballast=False),
)


def ship(kg=3.0, **limits):
    return replace(vessel(replace(NO_LIMITS, **limits), kg=kg), tanks=TANKS)


def test_a_list_takes_about_the_least_water_that_cures_it():
    listing = project(box(mass=30, at="0020102"), ship=ship(max_list_deg=0.2))
    found = suggest_ballast(listing)
    assert (found.remaining, found.assessment.violations) == ((), ())
    assert list(found.assessment.project.plan.tanks) == ["Port"]
    assert evaluate(with_tanks(listing, Port=0.97 * found.tonnes)).violations


def test_water_that_is_not_needed_goes_and_fuel_stays():
    found = suggest_ballast(with_tanks(project(ship=ship(min_gm=0.5)), Bottom=400, Fuel=10))
    assert (found.assessment.project.plan.tanks, found.words) == ({"Fuel": 10}, "The ship needs no ballast.")


def test_where_no_ballast_will_do_that_is_said():
    found = suggest_ballast(project(ship=ship(min_gm=2)))
    assert found.words.startswith("No ballast was found")
    assert "GM" in found.remaining[0]


def test_a_ship_without_tanks_is_refused():
    with pytest.raises(ValueError, match="no ballast tanks"):
        suggest_ballast(project())


@pytest.mark.parametrize("allowed", [True, False])
def test_auto_stow_takes_ballast_if_allowed_and_otherwise_leaves_boxes_ashore(allowed):
    call = project(*[box(mass=20)] * 30, ship=ship(3.6, min_gm=0.2), settings=Settings(may_ballast=allowed))
    found = solve(call, stop=IterationLimit(60_000)).assessment
    assert not found.violations
    assert (found.unplaced == 0, bool(found.project.plan.tanks)) == (allowed, allowed)
    assert all("GM" in reason for reason in found.project.plan.reasons.values())
