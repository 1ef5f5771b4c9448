import pytest

from stowplanner import IterationLimit, TimeLimit, evaluate, sweep
from stowplanner.model.settings import Rules, Settings
from stowplanner.solvers.pareto import non_dominated
from stowplanner.solvers.stop import Cancel, FirstOf
from tests.barge import box, project


def test_a_sweep_of_the_feeder_finds_a_front(feeder):
    points = sweep(feeder, stop=IterationLimit(4_000_000))
    assert [point.weights for point in points] == list(feeder.settings.weight_sets)
    front = [point.assessment for point in points if point.non_dominated]
    assert len({(round(plan.gm_m, 2), plan.yard_rehandles, plan.restows) for plan in front}) >= 4
    assert not any(plan.unplaced or plan.violations for plan in front)


def test_a_cancelled_sweep_keeps_the_points_it_has(feeder):
    cancel = Cancel()
    points = sweep(feeder, stop=FirstOf(IterationLimit(100_000), cancel), solved=lambda *_: cancel.set())
    assert len(points) == 1


def test_dominance():
    low_but_overstowed = project(box(mass=30, at="0020002"), box(mass=2, port="C", at="0020004"))
    higher = project(box(mass=30, at="0020004"), box(mass=2, port="C", at="0020002"))
    on_deck = project(box(mass=30, at="0020084"), box(mass=2, port="C", at="0020082"))
    unfinished = project(box(mass=30, at="0020002"), box(mass=2, port="C"))
    plans = [evaluate(plan) for plan in (low_but_overstowed, higher, on_deck, unfinished)]
    assert non_dominated(plans) == [True, True, False, False]


def test_the_benchmarks_weights_are_not_swept():
    with pytest.raises(ValueError, match="nothing to sweep"):
        sweep(project(box(), settings=Settings(Rules.BENCHMARK)), stop=TimeLimit(1))
