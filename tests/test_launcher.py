import io
import runpy
from pathlib import Path

import pytest

LAUNCHER = Path(__file__).parents[1] / "packaging" / "launch.py"


@pytest.mark.parametrize(("typed", "terminal", "used"), [("y\n", True, 2), ("\n", True, 0), ("y\n", False, 0)])
def test_sudo_is_used_only_after_a_yes_at_a_terminal(typed, terminal, used, monkeypatch, capsys):
    install, commands, keys = runpy.run_path(LAUNCHER)["install_system_packages"], [], io.StringIO(typed)
    keys.isatty = lambda: terminal
    monkeypatch.setitem(install.__globals__, "missing_packages", list)
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("shutil.which", lambda name: name)
    monkeypatch.setattr("sys.stdin", keys)
    monkeypatch.setattr("subprocess.run", lambda command, **_: commands.append(command[0]))
    install(("libegl1",))
    assert commands == ["sudo"] * used
    assert "sudo apt-get install libegl1" in capsys.readouterr().err
