import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowplanner import IterationLimit, SolveSettings, TimeLimit, evaluate, solve, sweep
from stowplanner.cli import main
from stowplanner.solvers.common.registry import METHODS
from tests.solvers.running import run
from tests.strategies import edited_calls

PHYSICAL = {"no_such_cell", "cell_taken", "unsupported", "twenty_on_forty", "loading_order"}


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
