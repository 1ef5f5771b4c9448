import numpy as np
import pytest

from stowplanner.solvers.auto.plugs import usable_plugs


@pytest.mark.parametrize(("lengths", "usable"), [([40, 45], 3), ([20, 20], 5), ([20, 40], 4), ([], 5)])
def test_a_second_plug_counts_only_for_short_reefers(lengths, usable):
    assert usable_plugs(np.array([0, 1, 2, 2]), np.array(lengths)) == usable
