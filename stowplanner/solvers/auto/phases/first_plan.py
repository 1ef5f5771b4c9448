"""A plan within the limits at once, to show and to stop on. The later phases do not build on it."""

from stowplanner.solvers.auto import cooling
from stowplanner.solvers.auto.encoding import Setup
from stowplanner.solvers.auto.kernels.steering import Steering
from stowplanner.solvers.auto.search import Search
from stowplanner.solvers.auto.shedding import made_sound
from stowplanner.solvers.auto.shortlist import shortlist

_TRIES = 8
_HEAT = 5.0
# Before any box is shed, moves press the plan towards the limits: for at most this share of the run, and so many steps.
_PRESSING_SHARE = 0.02
_PRESSING_STEPS = 30
_ROUNDS_OF_MENDING = 4


def first_plan(search: Search) -> None:
    project = search.start
    if search.task.warm and not (project.unplaced & search.free.boxes).any():
        return
    free = search.free._replace(boxes=shortlist(project, search.free))
    chains = search.chains_for(project, Setup(search.task.weights, free, search.split(project, 1)))
    if not chains.has_work:
        return
    search.load(chains, Steering(pressure=cooling.pressure(0, search.prices.ashore)), _TRIES)
    pressing = Steering(heat=_HEAT, pressure=cooling.pressure_when_full(search.prices.ashore))
    for _ in range(_PRESSING_STEPS):
        if chains.all_break_a_limit and search.meter.used < _PRESSING_SHARE:
            search.anneal(chains, pressing, cooling.MOST_MOVES // 4)
    search.offer(made_sound(search, chains, chains.leader, _ROUNDS_OF_MENDING))
