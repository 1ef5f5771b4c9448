from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from msgspec.structs import replace

from stowplanner import IterationLimit, Weights, solve
from stowplanner.assess.objective import lashing_price, prices
from stowplanner.model.ship.vessel import Lashing
from stowplanner.solvers.auto.chains import Chains
from stowplanner.solvers.auto.encoding import encode
from stowplanner.solvers.auto.safety_margins import SafetyMargins
from stowplanner.solvers.common.method import Scope
from stowplanner.solvers.common.movable import movable_in
from stowplanner.solvers.cranes.slot_turns import split_among_cranes


def test_the_price_rises_from_under_a_restow_to_its_full_value(feeder, monkeypatch):
    given, usual = [], Chains.set_lashing_price
    monkeypatch.setattr(Chains, "set_lashing_price", lambda chains, price: (given.append(price), usual(chains, price)))
    assert solve(feeder, stop=IterationLimit(200_000)).assessment.lashing_used <= 1
    assert given == sorted(given)
    assert given[0] < prices(feeder, Weights()).restows
    assert given[-1] == pytest.approx(lashing_price(feeder))


def test_a_changed_price_gives_the_costs_that_it_would_from_the_start(planned_feeder):
    weak = planned_feeder.changed(vessel=replace(planned_feeder.vessel, lashing=Lashing(racking=40.0)))
    start, free = movable_in(weak, Scope())
    problem = encode(start, Weights(), free, SafetyMargins(), split_among_cranes(start))
    with ThreadPoolExecutor(1) as pool:
        chains = Chains(start, problem, [np.random.SeedSequence(0)], pool, 1.0)
        chains.set_lashing_price(10.0)
        fresh = Chains(start, problem, [np.random.SeedSequence(0)], pool, 1.0).best
    assert fresh.totals[0]["lashing"] > 0
    for state in (chains.best, chains.leader(1.0)):
        assert state.tallies["lashing"] == pytest.approx(fresh.tallies["lashing"])
        assert state.totals[0]["lashing"] == pytest.approx(fresh.totals[0]["lashing"])
