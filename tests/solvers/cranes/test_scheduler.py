import json
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowplanner.solvers.cranes.scheduler import Quay, schedule
from tests.benchmarks.cranes import solved
from tests.shared_data import DATA, needs_shared


def finish_of(case, cranes, starts):
    """By the published rules, which this asserts."""
    gap, travel = case["margin"] + 1, case["travel"]
    tasks = list(zip(cranes, case["task_bays"], starts, np.add(starts, case["task_times"]), strict=True))
    at_first = [(crane, bay, 0, 0) for crane, bay in enumerate(case["crane_starts"])]
    for (_, a, _, end), (_, b, start, _) in combinations(tasks, 2):
        assert a != b or start >= end - 1e-6
    for (v, a, start_a, end_a), (w, b, start_b, end_b) in combinations(sorted(tasks + at_first), 2):
        distance = abs(a - b) if v == w else (a - gap * v) - (b - gap * w)
        if v == w or distance > 0:
            assert max(start_a - end_b, start_b - end_a) >= distance * travel - 1e-6
    assert min(starts) >= 0
    return max(end for *_, end in tasks)


@st.composite
def cases(draw):
    margin, count = draw(st.integers(0, 2)), draw(st.integers(1, 4))
    tasks = draw(st.lists(st.tuples(st.integers(1, 9), st.integers(1, 50)), min_size=1, max_size=12))
    spaces = draw(st.lists(st.integers(margin + 1, margin + 3), min_size=count, max_size=count))
    bays, times = zip(*tasks, strict=True)
    starts, travel = np.cumsum(spaces).tolist(), draw(st.integers(0, 3))
    return {"margin": margin, "travel": travel, "crane_starts": starts, "task_bays": bays, "task_times": times}


@given(cases())
def test_cranes_keep_their_distance_and_a_bays_tasks_their_order(case):
    assert finish_of(case, *solved(case, 0)) >= max(case["task_times"])


def test_a_long_hatch_in_the_middle_is_shared():
    # 30 moves in each end hatch and 40 between them: each crane does 50, and travels 3.
    quay = Quay(np.array([0.0, 3, 6]), [np.ones(30), np.ones(40), np.ones(30)], cranes=2, gap=2, handover=0.5)
    found = schedule(quay, lambda _: False)
    assert (found.finish, np.bincount(found.crane).tolist()) == (53, [50, 50])


def test_a_hatch_is_not_shared_for_a_trifle():
    quay = Quay(np.array([0.0, 3]), [np.ones(30), np.ones(38)], cranes=2, gap=2, handover=2)
    assert schedule(quay, lambda _: False).crane.tolist() == [0] * 30 + [1] * 38


@needs_shared
def test_small_published_instances_are_solved_nearly_to_their_optimum():
    for line in (DATA / "cranes" / "instances.jsonl").read_text().splitlines()[:8]:
        case = json.loads(line)
        assert finish_of(case, *solved(case, 0, least_rounds=9)) == pytest.approx(1.005 * case["optimum"], rel=0.00501)
