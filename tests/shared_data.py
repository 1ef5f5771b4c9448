"""Other people's data, which lies beside the checkout and is never copied into it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
DATA = SHARED / "data"
BENCHMARK = DATA / "larsen_pacino"
INSTANCES = [f"V{size}{load}{number}" for size in "SML" for load in ("Low", "Med", "High") for number in (1, 2)]

needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="../shared is absent")


def benchmark_files(instance):
    return BENCHMARK / f"vessel_{instance[1]}.txt", BENCHMARK / f"{instance}.txt"


def referee(instance, *solution):
    command = [sys.executable, SHARED / "tools" / "referee.py", *benchmark_files(instance), *solution]
    return json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
