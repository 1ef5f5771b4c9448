"""The crane scheduler on instances with proven optima, and on the examples. Prints the tables of docs/benchmarks.md.

    python -m tests.benchmarks.cranes [FILE [--schedules OUT] [--seconds S]]

FILE has a JSON line for each instance. OUT gets a line for each, with `name`, and `cranes` and `starts` by task.
"""

import argparse
import json
import statistics
import time
from pathlib import Path

import numpy as np

from stowplanner.solvers.cranes.scheduler import Quay, schedule
from tests.benchmarks.tables import heading, row


def solved(instance, seconds, least_rounds=1):
    """Each task's crane and start, in the order of the file."""
    bay, times, travel = np.array(instance["task_bays"]), np.array(instance["task_times"], float), instance["travel"]
    # If travel takes no time, the cranes must still keep their order on the rail.
    pace = travel or 1e-4
    quay = Quay(
        places=np.unique(bay) * pace,
        tasks=[times[bay == each] for each in np.unique(bay)],
        cranes=len(instance["crane_starts"]),
        gap=(instance["margin"] + 1) * pace,
        starts=np.array(instance["crane_starts"]) * pace,
    )
    began = time.perf_counter()

    def goes_on(rounds):
        return rounds < least_rounds or (time.perf_counter() - began) * (rounds + 1.5) / rounds < seconds

    found = schedule(quay, goes_on)
    by_task = np.argsort(np.argsort(bay, kind="stable"))
    return found.crane[by_task].tolist(), found.start[by_task].tolist()


def instances(file, out, seconds):
    cases, lines, by_cranes = [json.loads(line) for line in file.read_text().splitlines() if line.strip()], [], {}
    solved(cases[0], 0)
    for case in cases:
        began = time.perf_counter()
        cranes, starts = solved(case, seconds)
        took, finish = time.perf_counter() - began, max(np.add(starts, case["task_times"]))
        lines.append(json.dumps({"name": case["name"], "cranes": cranes, "starts": starts}) + "\n")
        if "optimum" in case:
            for group in (str(len(case["crane_starts"])), "all"):
                by_cranes.setdefault(group, []).append((finish / case["optimum"] - 1, took))
    if out:
        out.write_text("".join(lines))
    heading("Cranes", "Instances", "At the optimum", "Mean above it", "Most above it", "Seconds, at most")
    for group, results in sorted(by_cranes.items()):
        gaps, took = zip(*results, strict=True)
        optimal = sum(gap < 1e-9 for gap in gaps)
        row(group, len(gaps), optimal, f"{statistics.mean(gaps):.2%}", f"{max(gaps):.2%}", f"{max(took):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("file", type=Path)
    parser.add_argument("--schedules", type=Path)
    parser.add_argument("--seconds", type=float, default=1.0)
    given = parser.parse_args()
    instances(given.file, given.schedules, given.seconds)
