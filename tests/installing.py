"""Install the last commit in each way that docs/installing.md gives, outside the checkout, and use each copy.

    python -m tests.installing [wheel] [git] [bundle]

It needs Linux, Xvfb, xdotool and a package index, and takes about ten minutes, so it is not among the tests.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

from tests.benchmarks.tables import heading, measure, row
from tests.x_server import x_server

ROOT = Path(__file__).resolve().parents[1]


def run(*command, **more):
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **{"env": clean} | more).stdout


def installed(folder, requirement):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", "--quiet", requirement)
    return folder / "venv"


def cloned(folder):
    run("git", "clone", "--quiet", ROOT, folder / "source")
    return folder / "source"


def contents(folder):
    return {path for path in folder.rglob("*") if "__pycache__" not in path.parts or path.suffix != ".pyc"}


def use(name, install, program):
    """Plan the feeder by command and in the window, and print it. Nothing may be written into the installation."""
    before = contents(install)
    with tempfile.TemporaryDirectory() as home, x_server("1600x1000") as display:
        there = {"cwd": home, "env": {"HOME": home, "PATH": "/usr/bin:/bin", "DISPLAY": display}}
        run(program, "example", "feeder", "-o", "call.stow", **there)
        seconds = []
        for _ in range(2):
            began = time.perf_counter()
            run(
                program,
                "solve",
                "call.stow",
                "-o",
                "plan.stow",
                "--time-limit",
                "2",
                stderr=subprocess.DEVNULL,
                **there,
            )
            seconds.append(f"{time.perf_counter() - began:.0f}")
        with subprocess.Popen([program, "call.stow"], **there) as window:
            try:
                shown = run("xdotool", "search", "--sync", "--onlyvisible", "--name", "call.stow", timeout=60, **there)
                for keys, wait in (("F5", 10), ("ctrl+Return", 1), ("ctrl+s", 1), ("ctrl+q", 0)):
                    run("xdotool", "windowfocus", "--sync", shown.split()[0], "sleep", "1", "key", keys, **there)
                    time.sleep(wait)
                assert window.wait(30) == 0
            finally:
                window.kill()
        del there["env"]["DISPLAY"]
        verdict = run(program, "check", "call.stow", stderr=subprocess.DEVNULL, **there).splitlines()[-1]
        assert verdict.startswith("All planned"), verdict
        run(program, "convert", "call.stow", "-o", "plan.pdf", stderr=subprocess.DEVNULL, **there)
        run(program, "example", "exercise-1", "-o", "exercise.stow", **there)
        pages = len(PdfReader(Path(home) / "plan.pdf").pages)
    assert contents(install) == before
    row(name, ", then ".join(seconds), verdict, pages)


def wheel():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, cloned(folder))
        use("wheel", venv := installed(folder, next(folder.glob("*.whl"))), venv / "bin/stowplanner")


def git():
    with tempfile.TemporaryDirectory() as name:
        use("git URL", venv := installed(Path(name), f"git+{ROOT.as_uri()}"), venv / "bin/stowplanner")


def bundle():
    with tempfile.TemporaryDirectory() as name:
        source = cloned(folder := Path(name))
        builder = installed(folder, f"{source}[bundle]") / "bin/pyinstaller"
        run(builder, "--log-level", "WARN", "--distpath", folder / "dist", "packaging/stowplanner.spec", cwd=source)
        run("rm", "-r", source, folder / "venv")
        use("bundle", folder / "dist", folder / "dist/stowplanner/stowplanner")


if __name__ == "__main__":
    heading("Installed from", "Seconds for a 2 s solve", "Planned in the window", "PDF pages")
    measure(wheel, git, bundle)
