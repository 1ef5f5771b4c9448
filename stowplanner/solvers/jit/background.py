"""Filling the cache of compiled loops from child processes, which hold up neither the window nor Ctrl+C.

A child outlives its parent, so that work which was begun is not lost. It leaves a stamp for each part that it finishes.
"""

import hashlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from stowplanner.solvers.jit.cache import cache_root

BOXES, BLOCKS, VOYAGE = PARTS = "boxes", "blocks", "voyage"
COMPILER_THREAD = "compiler"
# The parts that one child compiles, in turn. The two shares take about equally long.
_SHARES = (BOXES,), (BLOCKS, VOYAGE)
_PACKAGE = Path(__file__).resolve().parents[2]
_children: dict[str, subprocess.Popen[bytes]] = {}


@cache
def _stamps() -> Path:
    """A changed source file only makes the children look; each loop's own folder says whether it is stale."""
    files = sorted((str(path), path.stat().st_mtime_ns) for path in _PACKAGE.rglob("*.py"))
    return cache_root() / hashlib.sha256(repr((files, sys.version, version("numba"))).encode()).hexdigest()[:16]


def stamp(part: str) -> Path:
    """Raises OSError if the cache cannot be written to."""
    _stamps().mkdir(parents=True, exist_ok=True)
    return _stamps() / part


def _child(parts: Sequence[str]) -> subprocess.Popen[bytes]:
    program = [sys.executable] if getattr(sys, "frozen", False) else [sys.executable, "-P", "-m", _PACKAGE.name]
    path = os.pathsep.join(filter(None, (str(_PACKAGE.parent), os.environ.get("PYTHONPATH"))))
    return subprocess.Popen(
        [*program, "compile", *(f"--part={part}" for part in parts)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": path},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def start(wanted: Sequence[str] = PARTS) -> None:
    """If no child can be started, the run that needs the loops compiles them itself."""
    with suppress(OSError):
        for share in _SHARES:
            if parts := [
                part for part in share if part in wanted and part not in _children and not stamp(part).exists()
            ]:
                _children.update(dict.fromkeys(parts, _child(parts)))


def wait_for(parts: Sequence[str], cancelled: Callable[[], bool]) -> None:
    start(parts)
    for part in (part for part in parts if part in _children):
        while _children[part].poll() is None and not (_stamps() / part).exists() and not cancelled():
            time.sleep(0.05)
