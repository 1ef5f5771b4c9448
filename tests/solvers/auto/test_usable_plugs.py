import numpy as np
import pytest
from msgspec.structs import replace

from stowplanner import Weights
from stowplanner.solvers.auto.encoding import Setup, encode, new_scratch, unpriced_state
from stowplanner.solvers.auto.kernels import loops
from stowplanner.solvers.auto.plugs import usable_plugs
from stowplanner.solvers.common.method import Scope
from stowplanner.solvers.common.movable import movable_in
from stowplanner.solvers.cranes.slot_turns import split_among_cranes
from tests.barge import box, project, vessel


@pytest.mark.parametrize(("lengths", "usable"), [([40, 45], 3), ([20, 20], 5), ([20, 40], 4), ([], 5)])
def test_a_second_plug_counts_only_for_short_reefers(lengths, usable):
    assert usable_plugs(np.array([0, 1, 2, 2]), np.array(lengths)) == usable


def cost(call, of_an_unused_plug):
    start, free = movable_in(call, Scope())
    problem = encode(start, Setup(Weights(), free, split_among_cranes(start)))
    problem.boxes["on_plug"] = of_an_unused_plug
    state = unpriced_state(start, problem)
    loops.price_from_scratch(problem, state, new_scratch(problem, state, np.random.SeedSequence(0)))
    return loops.cost_of(problem, state)


@pytest.mark.parametrize(
    ("kinds", "unused"), [(["42G1"], 2), (["42R1"], 1), (["22R1", "22G1"], 1), (["22R1", "22R1"], 0)]
)
def test_each_plug_that_a_filled_cell_leaves_unused_is_paid_for(kinds, unused):
    stacks = tuple(
        replace(stack, cells=tuple(replace(cell, plugs=2 * cell.plugs) for cell in stack.cells))
        for stack in vessel().stacks
    )
    places = ["0020082"] if len(kinds) == 1 else ["0010082", "0030082"]
    boxes = (box(kind, at=at) for kind, at in zip(kinds, places, strict=True))
    call = project(*boxes, ship=replace(vessel(), stacks=stacks))
    assert cost(call, 40) - cost(call, 0) == pytest.approx(40 * unused)
