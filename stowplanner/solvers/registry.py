"""The planning methods, by the names that `--method` takes."""

from dataclasses import dataclass, field

from stowplanner.solvers.method import Method, Result, Task


@dataclass(frozen=True)
class AutoOptions:
    threads: int = field(default=0, metadata={"title": "Threads", "range": (0, 256), "lowest": "All cores"})

    def __post_init__(self) -> None:
        if self.threads < 0:
            raise ValueError("the number of threads cannot be negative")


def _auto(task: Task) -> Result:
    # Importing numba takes longer than opening the window, so it waits until a run needs it.
    from stowplanner.solvers.auto.search import run

    return run(task)


METHODS = {method.name: method for method in [Method("auto", "Auto-stow", AutoOptions, _auto)]}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise ValueError(f"there is no method '{name}'; choose from {', '.join(METHODS)}")
    return METHODS[name]
