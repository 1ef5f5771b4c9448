import pytest

from stowplanner import IterationLimit, SolveSettings, TimeLimit, evaluate, sweep
from stowplanner.model.settings import Rules, Settings, Weights
from stowplanner.solvers.gaps import gaps_in
from stowplanner.solvers.options import Auto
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


def test_gaps_are_filled_with_plans_that_trade_one_aim_for_the_other(listing_ship):
    call, alone = listing_ship, SolveSettings(options=Auto(threads=1))
    stiff, upright, *between = sweep(call, alone, IterationLimit(1_500_000), fill_gaps=True)
    assert (stiff.weights, upright.weights) == call.settings.weight_sets
    assert len(between) == 2
    for point in between:
        assert point.non_dominated
        assert point.assessment.gm_m == pytest.approx(point.weights.gm_target, abs=0.015)
        assert upright.assessment.gm_m + 0.01 < point.assessment.gm_m < stiff.assessment.gm_m - 0.01
        assert abs(point.assessment.list_deg) < abs(stiff.assessment.list_deg) - 1


def test_a_plan_that_only_throws_gm_away_fills_no_gap():
    def stowed(*cells):
        boxes = zip((30, 2, 20, 6), "BCCC", cells, strict=True)
        return evaluate(project(*(box(mass=mass, port=port, at=cell) for mass, port, cell in boxes)))

    overstowed = stowed("0020002", "0020004", "0060002", "0060004")
    clear = stowed("0020004", "0020002", "0060002", "0060004")
    wasteful = stowed("0020002", "0020004", "0060004", "0060002")
    assert wasteful.gm_m == pytest.approx((clear.gm_m + overstowed.gm_m) / 2)
    (gap,) = gaps_in([overstowed, clear], [Weights(gm=100, restows=15)])
    assert (gap.low, gap.high) == (clear, overstowed)
    assert not gap.is_filled_by(wasteful)


def test_a_method_that_takes_no_target_fills_no_gaps(listing_ship):
    with pytest.raises(ValueError, match="cannot fill gaps"):
        sweep(listing_ship, SolveSettings(method="imai-ga"), fill_gaps=True)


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
