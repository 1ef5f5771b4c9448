#!/usr/bin/env python3
"""Set up stowplanner in this checkout's .venv, and run it. Needs only Python 3.11 or later, with pip.

python3 packaging/launch.py [ARGUMENT ...]   the window, or any stowplanner command
python3 packaging/launch.py --test [...]     the tests; further arguments go to pytest
python3 packaging/launch.py --lint           ruff, mypy and import-linter
"""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")

# What Qt needs from Debian or Ubuntu. Newer releases add "t64" to some of these names.
QT_PACKAGES = (
    *("fonts-dejavu-core", "libdbus-1-3", "libegl1", "libfontconfig1", "libgl1", "libglib2.0-0", "libx11-xcb1"),
    *("libxcb-cursor0", "libxcb-icccm4", "libxcb-image0", "libxcb-keysyms1", "libxcb-randr0", "libxcb-render-util0"),
    *("libxcb-shape0", "libxcb-xkb1", "libxkbcommon-x11-0", "libxkbcommon0"),
)
TEST_PACKAGES = ("xvfb", "xdotool")
# Commands that open no window, and so need none of the above unless they write a PDF.
HEADLESS = {
    *("check", "solve", "sweep", "convert", "compare", "stacks", "forecast", "example", "voyage", "compile"),
    *("-h", "--help", "--version", "--lint"),
}


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def missing_packages(wanted: tuple[str, ...]) -> list[str]:
    if not shutil.which("dpkg-query"):
        return []
    listing = subprocess.run(
        ["dpkg-query", "-W", "-f", "${Package} ${db:Status-Status}\n"], capture_output=True, text=True
    )
    installed = {
        line.split()[0].removesuffix("t64") for line in listing.stdout.splitlines() if line.endswith(" installed")
    }
    return [package for package in wanted if package not in installed]


def may_use_sudo(packages: list[str]) -> bool:
    """Only if somebody at a terminal says so."""
    if not (shutil.which("sudo") and sys.stdin.isatty()):
        return False
    say(f"stowplanner needs these system packages: {' '.join(packages)}")
    say("Install them with sudo apt-get? [y/N]")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def install_system_packages(wanted: tuple[str, ...]) -> None:
    """As root, or with sudo after asking. Otherwise print the command, and try without."""
    if not (missing := missing_packages(wanted)):
        return
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    if not as_root or may_use_sudo(missing):
        say(f"Installing system packages: {' '.join(missing)}")
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-y"]
        subprocess.run([*apt, "update"], stdout=sys.stderr)
        subprocess.run([*apt, "install", "--no-install-recommends", *missing], stdout=sys.stderr)
    if missing := missing_packages(wanted):
        say("Some system packages are missing. To install them, run:")
        say(f"  sudo apt-get update && sudo apt-get install {' '.join(missing)}")


def install_project(extra: str) -> None:
    """Does nothing if this pyproject.toml is already installed from this folder."""
    stamp = VENV / f"installed-{extra or 'base'}"
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    say(f"Installing stowplanner and what it needs into {VENV}")
    # Debian's Python comes without ensurepip; the pip outside can then install into the environment.
    own_pip = importlib.util.find_spec("ensurepip") is not None
    if not (VENV / "pyvenv.cfg").exists():
        venv.create(VENV, with_pip=own_pip, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip"] if own_pip else [sys.executable, "-m", "pip", "--python", PYTHON]
    if subprocess.run(
        [*pip, "install", "--quiet", "--editable", f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr
    ).returncode:
        sys.exit("The installation failed; see pip's message above.")
    stamp.write_text(digest)
    if extra != "lint":
        quiet = subprocess.DEVNULL
        subprocess.Popen([PYTHON, "-m", "stowplanner", "compile"], cwd=ROOT, stdin=quiet, stdout=quiet, stderr=quiet)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file may be started by any Python
        sys.exit("stowplanner needs Python 3.11 or later.")
    first = arguments[0] if arguments else ""
    if first not in HEADLESS or any(word.lower().endswith(("pdf", "pdf-bw")) for word in arguments):
        install_system_packages(QT_PACKAGES + (TEST_PACKAGES if first == "--test" else ()))
    install_project(first[2:] if first in ("--test", "--lint") else "")
    if first == "--lint":
        checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
        return max(subprocess.run([str(SCRIPTS / name), *rest], cwd=ROOT).returncode for name, *rest in checks)
    command = [PYTHON, "-m", "stowplanner", *arguments]
    if first == "--test":
        os.chdir(ROOT)
        command = [PYTHON, "-m", "pytest", *(arguments[1:] or ["-n", "auto", "--maxprocesses=4", "--dist=worksteal"])]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
