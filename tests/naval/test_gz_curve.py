import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from stowplanner.model.ship.vessel import MassItem
from stowplanner.naval.condition import floating_condition
from stowplanner.naval.gz_curve import _spline, least_gm, righting
from tests.barge import vessel


def curve(kg, tcg=0.0):
    return righting(vessel(), floating_condition(vessel(), MassItem("", 4100, 0, tcg, kg)))


@pytest.mark.parametrize("heel", [2, 7.5, 15, 22, 30, 35])
def test_a_box_hull_has_the_wall_sided_gz(heel):
    """Until the bilge comes out of the water, at 38.7°."""
    bm, angle = 100 / 48, math.radians(heel)
    found = curve(kg=3)
    expected = math.sin(angle) * (2 + bm - 3 + bm * math.tan(angle) ** 2 / 2)
    assert np.interp(heel, found.heels, found.gz) == pytest.approx(expected, abs=0.002)


def test_the_area_under_gz_is_the_wall_sided_one():
    bm, cos = 100 / 48, math.cos(math.radians(30))
    assert curve(kg=3).area(0, 30) == pytest.approx((bm - 1) * (1 - cos) + bm / 2 * (1 / cos + cos - 2), abs=5e-4)


def test_weight_off_the_centre_line_lowers_gz_on_either_side():
    upright = curve(3)
    for tcg in (-0.1, 0.1):
        assert curve(3, tcg).gz == pytest.approx(upright.gz - 0.1 * np.cos(np.radians(upright.heels)))


def test_the_least_gm_just_meets_all_criteria():
    km = 2 + 100 / 48
    least = least_gm(curve(3))
    assert min(each.margin for each in curve(km - least - 0.001).criteria()) >= 0
    assert min(each.margin for each in curve(km - least + 0.004).criteria()) < 0


@pytest.mark.parametrize("heels", [(0, 10, 25, 40), (0, 5, 12, 20, 30, 45, 60.2), tuple(range(0, 95, 5))])
def test_the_spline_of_kn_is_that_of_scipy(heels):
    fine, matrix = _spline(heels)
    expected = CubicSpline(heels, np.eye(len(heels)), bc_type=((2, np.zeros(len(heels))), "not-a-knot"))(fine)
    np.testing.assert_allclose(matrix, expected, rtol=0, atol=1e-12)
