import math

import pytest

from stowplanner import evaluate
from stowplanner.model.vessel import MassItem
from stowplanner.naval.condition import afloat
from tests.barge import TABLE, box, project, vessel


def test_a_box_hull_has_the_closed_form_hydrostatics():
    row = next(row for row in TABLE if row.draught == 4)
    assert row.displacement == pytest.approx(1.025 * 100 * 10 * 4)
    assert row.km == pytest.approx(4 / 2 + 10**2 / (12 * 4), abs=1e-3)
    assert row.mct == pytest.approx(1.025 * 10 * 100**3 / 12 / (100 * 100), rel=2e-3)
    assert (row.lcb, row.lcf) == (0, 0)


def test_one_box_to_starboard_and_forward_gives_the_textbook_figures():
    found = evaluate(project(box(mass=20, at="0020182"), ship=vessel(lightship=4080)))
    gm = 2 + 100 / 48 - (4080 * 3 + 20 * (10 + 2.591 / 2)) / 4100
    assert found.displacement_t == 4100
    assert found.gm_m == pytest.approx(gm, abs=1e-3)
    assert found.list_deg == pytest.approx(math.degrees(math.atan(20 * 2.5 / 4100 / gm)), rel=1e-3)
    assert found.trim_m == pytest.approx(12 * 20 * 10 / (1.025 * 10 * 100**2), rel=2e-3)
    assert found.condition.draught_fore == pytest.approx(4 + found.trim_m / 2)
    assert found.condition.draught_aft == pytest.approx(4 - found.trim_m / 2)


def test_an_unstable_ship_has_no_list():
    condition = afloat(vessel(), MassItem("", 4100, 0, 0.1, 4.2))
    assert condition.gm < 0
    assert condition.list_deg is None


def test_outside_the_table_there_are_no_figures_and_that_is_a_violation():
    found = evaluate(project(box(mass=20, at="0020002"), ship=vessel(lightship=6140)))
    assert (found.gm_m, found.trim_m, found.displacement_t) == (None, None, 6160)
    assert [(violation.rule, violation.size) for violation in found.violations] == [("displacement", 10)]
