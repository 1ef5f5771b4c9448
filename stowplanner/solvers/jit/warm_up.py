"""Compiling kernels, or loading them from the cache, before a run's clock starts."""

import threading
from collections.abc import Callable, Sequence

from stowplanner.solvers.common.method import Progress, Task
from stowplanner.solvers.common.stop import CANCELLED, Effort
from stowplanner.solvers.jit import background
from stowplanner.solvers.jit.background import COMPILER_THREAD

_ready: set[str] = set()


def prepared(task: Task, name: str, call_each: Callable[[], object], parts: Sequence[str] = ()) -> bool:
    """False if cancelled. The compiler cannot be interrupted, so it goes on in the background.

    `parts` are those of `background` that hold the loops which `call_each` calls.
    """
    failures: list[Exception] = []

    def cancelled() -> bool:
        return task.stop(Effort(0.0, 0)) == CANCELLED

    def compile_all() -> None:
        try:
            call_each()
            _ready.add(name)
        except Exception as error:
            failures.append(error)

    if name not in _ready:
        task.report(Progress(None, "Preparing the search (this takes a while the first time only)"))
        background.wait_for(parts, cancelled)
        if parts and cancelled():
            return False
        compiler = threading.Thread(target=compile_all, name=COMPILER_THREAD)
        compiler.start()
        while compiler.is_alive() and not cancelled():
            compiler.join(0.05)
    if failures:
        raise failures[0]
    return name in _ready
