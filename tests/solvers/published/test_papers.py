from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowplanner import IterationLimit, SolveSettings, TimeLimit, evaluate, example, solve, sweep
from stowplanner.cli import main
from stowplanner.model.loading_order import order_of
from stowplanner.model.settings import IMAI_SETS, Weights
from stowplanner.solvers.common.options import Auto
from stowplanner.solvers.common.registry import METHODS, options_from
from stowplanner.solvers.common.stop import Meter
from stowplanner.solvers.published.imai.exact import bounded
from stowplanner.solvers.published.imai.model import Model, estimated_rehandles
from stowplanner.solvers.units.model import Units, against_ratio, formed, quality
from tests.barge import box, project
from tests.replay import replayed_rehandles
from tests.strategies import edited_calls

PHYSICAL = {"no_such_cell", "cell_taken", "unsupported", "twenty_on_forty", "loading_order"}


def run(call, method, iterations, *options):
    settings = SolveSettings(method=method, options=options_from(METHODS[method], options))
    return solve(call, settings, IterationLimit(iterations))


@pytest.mark.parametrize(("turn", "count", "estimate"), [(2, 30, 3.86), (5, 30, 3.45), (2, 15, 3.71)])
def test_the_papers_worked_estimates(turn, count, estimate):
    assert estimated_rehandles(4, turn, count) == pytest.approx(estimate, abs=0.005)


def test_the_48_weight_sets():
    assert len(set(IMAI_SETS)) == 48
    assert [(each.gm, each.rehandles, each.list, each.trim) for each in IMAI_SETS[::12]] == [
        *((100, 0, 0, 0), (100, 0, 0, 30), (100, 0, 15, 15), (100, 0, 30, 15))
    ]


@pytest.mark.parametrize(
    ("case", "teu", "boxes", "list_deg", "trim", "kept"),
    [
        (1, 504, 504, 0, 0, 0),
        (5, 504, 504, 0, 0, 4),
        (6, 504, 336, 10, 0, 0),
        (11, 2016, 504, 15, 0, 0),
        (22, 2016, 504, 0, -0.5, 3),
    ],
)
def test_the_cases_are_those_of_table_2(case, teu, boxes, list_deg, trim, kept):
    found = evaluate(call := example(f"imai-{case}"))
    assert (call.layout.teu, len(call.cargo), found.unplaced, len(call.settings.bay_ports)) == (teu, teu, boxes, kept)
    assert (found.list_deg, found.trim_m) == pytest.approx((list_deg, trim), abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_the_bound_is_never_above_the_true_optimum(seed):
    rng = np.random.default_rng(seed)
    model = Model(*rng.uniform(0, 5, (4, 6)), *rng.normal(size=(2, 6)), np.zeros(6, int), 1.0, -2.0, 0.5, 2.0)
    best = min(model.value(np.array(order)) for order in permutations(range(6)))
    boxes, bound = bounded(model, Meter(IterationLimit(10**6)))
    assert bound - 1e-9 <= best <= model.value(boxes) <= 1.1 * best


def test_the_ga_improves_towards_the_bound_and_interleaving_saves_rehandles():
    call = example("imai-3")
    first, later, tournament = (
        run(call, "imai-ga", 1),
        run(call, "imai-ga", 20_000),
        run(call, "imai-tournament", 20_000),
    )
    assert first.assessment.gm_m + 0.1 < min(later.assessment.gm_m, tournament.assessment.gm_m)
    one, four = (run(call, "imai-exact", 500, f"interleave={flag}").assessment for flag in ("false", "true"))
    assert replayed_rehandles(four) == four.yard_rehandles < one.yard_rehandles / 2
    assert not one.violations + four.violations + later.assessment.violations


@pytest.mark.parametrize("seed", range(3))
def test_an_aim_without_weight_still_breaks_ties(seed):
    only_gm = SolveSettings(weights=IMAI_SETS[0], options=Auto(threads=1))
    plan = solve(example("imai-7", seed), only_gm, IterationLimit(400_000)).assessment
    assert plan.gm_m == pytest.approx(1.35, abs=0.002)
    assert abs(plan.list_deg) < 0.05


def test_holds_filled_stack_by_stack_spare_the_yard_and_tiers_can_be_asked_for():
    call = example("imai-5")
    weights = Weights(gm=100, list=1, trim=0, rehandles=100, restows=0, cranes=0)
    by_stacks, by_tiers = (
        solve(call, SolveSettings(weights=weights, options=Auto(1, tiers)), IterationLimit(600_000)).assessment
        for tiers in (False, True)
    )
    assert replayed_rehandles(by_stacks) == 0
    assert by_stacks.gm_m > by_tiers.gm_m + 0.05
    assert by_stacks.violations == by_tiers.violations == ()


def test_the_greedy_keeps_its_limits_and_beats_random_fetching():
    call = example("loading-clustered")
    greedy, plain, random = (run(call, method, 999).assessment for method in ("greedy", "greedy-plain", "random-fetch"))
    for plan in (greedy, plain, random):
        assert (replayed_rehandles(plan), plan.violations) == (plan.yard_rehandles, ())
        ports = {
            cell: box.discharge_port
            for box, cell in zip(plan.project.cargo, plan.project.plan.position, strict=True)
            if cell
        }
        assert ports == {
            cell: box.discharge_port for box, cell in zip(call.cargo, call.plan.position, strict=True) if cell
        }
    assert 2 * greedy.yard_rehandles < random.yard_rehandles
    assert greedy.crane_travel_m < random.crane_travel_m == pytest.approx(56 * 14.6)
    order = order_of(greedy.project).tolist()
    blocks = [call.yard.place_of(box).block for box in order]
    assert max(Counter(blocks[at : at + 9]).most_common(1)[0][1] for at in range(len(blocks))) <= 6
    assert (np.abs(np.cumsum(np.sign(greedy.project.stowage.tcg[order])) / np.arange(1, 145))[9:] <= 0.8).all()


def test_the_quality_of_units_by_hand():
    units = Units(np.array([10.0, 20, 30, 0]), np.array([1, 2, 1, 0]), np.array([0, 2, 4]), np.array([1.0, -1]))
    assert quality(units, np.arange(4))[:3] == pytest.approx((1 / 3, (20 - 10) / 40, 0))


def test_a_small_remainder_is_left_over_and_a_wide_group_is_split():
    call = project(*[box(mass=10)] * 7, *[box(mass=25)] * 3)
    made = formed(call, list(range(10)), np.ones(12, bool), 6)
    assert (sorted(map(len, made.boxes)), made.left_over) == ([1, 3, 3, 3], [])
    call = example("imai-1")
    made = formed(call, list(range(22)), np.ones(call.layout.count, bool), 99)
    assert (list(map(len, made.boxes)), len(made.left_over)) == ([18], 4)


def test_more_power_of_weight_trades_reshuffles_for_a_lower_centre():
    call = example("units-50")
    units = formed(call, list(range(2000)), np.ones(200, bool), 6).units
    by_port, by_weight = against_ratio(units, np.array([0.01, 50]))
    assert by_port.reshuffle_rate == 0 < by_weight.reshuffle_rate
    assert by_weight.centre < by_port.centre


@pytest.mark.parametrize("method", ["units", "units-ga"])
def test_units_give_a_pre_plan_that_can_be_filled(method):
    call = example("imai-1")
    classes = run(call, method, 20_000).project
    assert classes.cargo.nominal[classes.stowage.aboard].all()
    assert len(run(classes, method, 20_000).project.cargo) <= len(classes.cargo) + 504
    filled = run(classes, "sequence", 20_000).assessment
    assert (filled.unplaced, filled.violations) == (0, ())


@given(edited_calls(), st.sampled_from([name for name in METHODS if name != "auto"]))
def test_every_method_gives_a_plan_that_can_stand_and_leaves_what_is_locked(call, method):
    start = solve(call, stop=IterationLimit(200)).project
    for each in (call, start):
        before = {violation.rule for violation in evaluate(each).violations}
        found = run(each, method, 20).assessment
        assert {violation.rule for violation in found.violations} & PHYSICAL <= before
    assert (found.project.plan.position[: len(call.cargo)] == start.plan.position)[start.plan.locked].all()


def test_a_method_says_what_it_does_not_heed_and_one_without_weights_is_not_swept(feeder):
    assert "reefer plugs" in METHODS["imai-ga"].caveat(feeder)
    with pytest.raises(ValueError, match="takes no weights"):
        sweep(feeder, SolveSettings(method="greedy"), TimeLimit(1))


@pytest.mark.parametrize(
    ("option", "status", "words"),
    [
        ("generations=2", 0, "objective"),
        ("size=2", 2, "no option 'size'"),
        ("population=x", 2, "population"),
        ("population=1", 2, "between 4"),
    ],
)
def test_options_on_the_command_line(tmp_path, capsys, option, status, words):
    path = str(tmp_path / "call.stow")
    main(["example", "imai-6", "-o", path])
    assert main(["solve", path, "-o", path, "--method", "imai-ga", "--option", option]) == status
    assert words in capsys.readouterr().err
