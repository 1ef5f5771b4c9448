"""The wait for the compiler, from an empty cache. Prints a table for docs/benchmarks.md.

    python -m tests.benchmarks.compiling [OTHER_CHECKOUT ...]

It needs Linux. Other checkouts are measured beside this one, with the same Python.
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.tables import heading, row

PROGRAM = sys.executable, "-P", "-m", "stowplanner"
SOLVE = *PROGRAM, "solve", "call.stow", "-o", "plan.stow", "--time-limit", "1"


def in_empty_cache(checkout, folder):
    environment = os.environ | {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": f"{folder}/cache"}
    there = {"cwd": folder, "env": environment, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run([*PROGRAM, "example", "feeder", "-o", "call.stow"], check=True, **there)
    return there


def seconds(command, there):
    began = time.perf_counter()
    assert subprocess.run(command, check=False, **there).returncode <= 1
    return time.perf_counter() - began


def answer_to_ctrl_c(after, there):
    with subprocess.Popen(SOLVE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **there) as run:
        time.sleep(after)
        began = time.perf_counter()
        run.send_signal(signal.SIGINT)
    return time.perf_counter() - began


if __name__ == "__main__":
    here = Path(__file__).resolve().parents[2]
    heading("Checkout", "First run, s", "Second run, s", "Compiling, s")
    for checkout in (*sys.argv[1:], here):
        with tempfile.TemporaryDirectory() as folder:
            there = in_empty_cache(checkout, folder)
            first, second = seconds(SOLVE, there), seconds(SOLVE, there)
            row(checkout, f"{first:.1f}", f"{second:.1f}", f"{first - second:.1f}")
    with tempfile.TemporaryDirectory() as folder:
        there = in_empty_cache(here, folder)
        slowest = max(answer_to_ctrl_c(after, there) for after in (0.3, 0.5, 0.7, 1, 1.5, 3, 3))
        print(f"\nCtrl+C while compiling is answered within {slowest:.2f} s.")
        seconds((*PROGRAM, "compile"), there)
