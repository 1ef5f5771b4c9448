"""Whole rotations, sailed call by call by `../shared/tools/rolling.py`. Prints a table for docs/benchmarks.md.

    python -m tests.benchmarks.rotations [NAME ...]

`stowplanner` must be on the path. All six rotations take about 50 minutes.
"""

import runpy
import sys
import tempfile
from pathlib import Path

import stowplanner
from tests.benchmarks.tables import heading, row
from tests.shared_data import DATA, SHARED, benchmark_files


def rotations(names):
    sail = runpy.run_path(SHARED / "tools" / "rolling.py")["sail"]
    heading("Rotation", "Forecast", "Ashore", "Restows", "Covers", "Long crane", "Violations")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            stowplanner.write(stowplanner.read(*benchmark_files(f"V{name[0]}Low1")), ship := Path(folder) / "ship.json")
            for forecast in ("none", "noisy", "exact"):
                found = sail(ship, DATA / "rotations" / f"{name}.csv", forecast)
                counts = (found[key] for key in ("ashore", "restows", "covers", "long_crane", "violations"))
                row(name, forecast, *(f"{count:,}" for count in counts))


if __name__ == "__main__":
    rotations(sys.argv[1:] or sorted(file.stem for file in (DATA / "rotations").glob("*.csv")))
