"""Compiling kernels, or loading them from the cache, before a run's clock starts."""

import threading
from collections.abc import Callable

from stowplanner.solvers.common.method import Progress, Task
from stowplanner.solvers.common.stop import CANCELLED, Effort

_ready: set[str] = set()


def prepared(task: Task, name: str, call_each: Callable[[], object]) -> bool:
    """False if cancelled. The compiler cannot be interrupted, so it goes on in the background."""
    failures: list[Exception] = []

    def compile_all() -> None:
        try:
            call_each()
            _ready.add(name)
        except Exception as error:
            failures.append(error)

    if name not in _ready:
        task.report(Progress(None, "Preparing the search (this takes a while the first time only)"))
        compiler = threading.Thread(target=compile_all, name="compiler")
        compiler.start()
        while compiler.is_alive() and task.stop(Effort(0.0, 0)) != CANCELLED:
            compiler.join(0.05)
    if failures:
        raise failures[0]
    return name in _ready
