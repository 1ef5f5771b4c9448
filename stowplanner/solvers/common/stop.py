"""Stop rules. Each says what share of its budget a run has used; at 1 the run ends."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple


class Effort(NamedTuple):
    """What a run has spent. Time spent compiling is not counted."""

    seconds: float
    iterations: int


Stop = Callable[[Effort], float]
CANCELLED = float("inf")


@dataclass(frozen=True)
class TimeLimit:
    seconds: float

    def __post_init__(self) -> None:
        if not 0 < self.seconds < float("inf"):
            raise ValueError("a time limit must be a number of seconds above zero")

    def __call__(self, effort: Effort) -> float:
        return effort.seconds / self.seconds


@dataclass(frozen=True)
class IterationLimit:
    """With the same seed and number of threads, a run under this rule always gives the same plan."""

    iterations: int

    def __post_init__(self) -> None:
        if self.iterations <= 0:
            raise ValueError("an iteration limit must be above zero")

    def __call__(self, effort: Effort) -> float:
        return effort.iterations / self.iterations


class Cancel:
    """Ends a run from another thread. Combine it with a limit, from which a search takes its pace."""

    def __init__(self) -> None:
        self._event = threading.Event()

    def set(self) -> None:
        self._event.set()

    def is_set(self) -> bool:
        return self._event.is_set()

    def __call__(self, effort: Effort) -> float:
        return CANCELLED if self._event.is_set() else 0.0


class FirstOf:
    def __init__(self, *rules: Stop) -> None:
        self._rules = rules

    def __call__(self, effort: Effort) -> float:
        return max(rule(effort) for rule in self._rules)


class Meter:
    """Measures a run against its stop rule, from the moment it is made."""

    def __init__(self, stop: Stop) -> None:
        self._stop = stop
        self._began = time.perf_counter()
        self.iterations = 0

    @property
    def effort(self) -> Effort:
        return Effort(time.perf_counter() - self._began, self.iterations)

    @property
    def used(self) -> float:
        return self._stop(self.effort)
