import importlib
import os
import pkgutil
from pathlib import Path

from numba.core.caching import NullCache
from numba.core.dispatcher import Dispatcher

import stowplanner.solvers
from stowplanner.solvers.auto.kernels import loops, ship_cost, tidiness_cost
from stowplanner.solvers.cranes import loops as crane_loops
from stowplanner.solvers.jit.cache import fingerprint, remove_unused


def test_a_change_deep_in_a_kernel_renames_only_the_loops_that_use_it(monkeypatch):
    before = fingerprint(loops._run), fingerprint(crane_loops.anneal)
    monkeypatch.setattr(ship_cost, "_TONNES_A_BOX", 21.0)
    changed = fingerprint(loops._run)
    monkeypatch.setattr(tidiness_cost, "_roughness_of", lambda metres: metres)
    assert len({before[0], changed, fingerprint(loops._run)}) == 3
    assert fingerprint(crane_loops.anneal) == before[1]


def test_every_loop_is_defined_after_all_that_it_uses():
    modules = pkgutil.walk_packages(stowplanner.solvers.__path__, "stowplanner.solvers.")
    values = [value for module in modules for value in vars(importlib.import_module(module.name)).values()]
    cached = [value for value in values if isinstance(value, Dispatcher) and not isinstance(value._cache, NullCache)]
    assert len(cached) > 6
    for loop in cached:
        assert fingerprint(loop.py_func) in Path(loop.stats.cache_path).parts, loop


def test_only_old_folders_of_ours_are_removed(tmp_path):
    old, fresh, foreign = (tmp_path / name for name in ("0" * 16, "1" * 16, "holiday photos"))
    for folder in (old, fresh, foreign):
        folder.mkdir()
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    remove_unused(tmp_path)
    assert set(tmp_path.iterdir()) == {fresh, foreign}
