"""Compiling the kernels, or loading them from the cache, before a run's clock starts."""

import threading

from stowplanner.solvers.auto import loops
from stowplanner.solvers.auto.encoding import copy_of
from stowplanner.solvers.auto.tables import Problem, Scratch, State
from stowplanner.solvers.method import Progress, Task
from stowplanner.solvers.stop import CANCELLED, Effort

_ready = threading.Event()


def prepared(task: Task, problem: Problem, state: State, scratch: Scratch) -> bool:
    """False if cancelled. The compiler cannot be interrupted, so a cancelled run lets it finish alone."""
    if _ready.is_set():
        return True
    state, scratch, failures = copy_of(state), Scratch(*(array.copy() for array in scratch)), []

    def compile_all() -> None:
        try:
            loops.open_books(problem, state, scratch)
            loops.load_greedily(problem, state, scratch, problem.movable[:0], 0, 0.0)
            loops.anneal(problem, state, scratch, 0, 0.0, 0.0)
            loops.cost_of(problem, state)
            _ready.set()
        except Exception as error:
            failures.append(error)

    task.report(Progress(None, "Preparing the search (this takes a while the first time only)"))
    compiler = threading.Thread(target=compile_all, name="compiler")
    compiler.start()
    while compiler.is_alive() and task.stop(Effort(0.0, 0)) != CANCELLED:
        compiler.join(0.05)
    if failures:
        raise failures[0]
    return _ready.is_set()
