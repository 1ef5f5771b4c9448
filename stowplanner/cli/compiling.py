"""The command that compiles the search ahead of its first run."""

import argparse
import gc
import os
import sys

from stowplanner.catalogue import example
from stowplanner.cli.console import DONE
from stowplanner.solvers.common.method import no_report
from stowplanner.solvers.common.solve import SolveSettings, task_for
from stowplanner.solvers.common.stop import TimeLimit
from stowplanner.solvers.jit import background
from stowplanner.solvers.jit.cache import cache_root

# Any call with bookings gives the loops the types that they always have, and this one is small.
_SAMPLE = "exercise-9"


def _compile_here(parts: list[str]) -> None:
    from stowplanner.solvers.auto.method import compile_part
    from stowplanner.solvers.jit.checked_cache import files_in_use

    if sys.platform != "win32":
        os.nice(5)
    # The compiler makes millions of objects, and this process ends when it is done.
    gc.disable()
    task = task_for(example(_SAMPLE), SolveSettings(), TimeLimit(1), 0, no_report)
    for part in parts:
        with background.sole_compiler_of(part):
            if not background.is_done(part):
                compile_part(task, part)
                background.mark_done(part, files_in_use)
            if not background.is_done(part):
                raise OSError(f"the compiled search could not be saved in {cache_root()}")


def compile_search(arguments: argparse.Namespace) -> int:
    try:
        if arguments.part:
            _compile_here(arguments.part)
            return DONE
        background.wait_for(background.PARTS, lambda: False)
        # Whatever a child failed at is tried here, so that its error shows.
        if left := [part for part in background.PARTS if not background.is_done(part)]:
            _compile_here(left)
    except OSError as error:
        raise ValueError(f"the cache cannot be written to: {error}") from error
    return DONE
