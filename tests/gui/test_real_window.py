"""The program as a user starts it, on an X server of its own, with a mouse that Qt takes for real."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from stowplanner import read, write
from tests.barge import box, cells, project
from tests.x_server import x_server

pytestmark = pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")

# Starts the program, and once the window is up says where a yard box and a cell are on the screen.
PROGRAM = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
from stowplanner.cli import main
from tests.gui.mouse import in_cell, in_yard

def tell():
    window = next(widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMainWindow))
    points = (view.mapToGlobal(point) for view, point in (in_yard(window, 0, 0), in_cell(window, "0020182")))
    print(int(window.winId()), *(number for point in points for number in point.toTuple()), flush=True)

application = QApplication([])
QTimer.singleShot(0, lambda: QTimer.singleShot(700, tell))
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture
def display():
    with x_server("1600x1000") as name:
        yield name


def test_a_box_is_dragged_from_the_yard_and_saved(display, tmp_path, request):
    path = tmp_path / "call.stow"
    write(project(box(), yard=[[0]]), path)
    homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_STATE_HOME"), str(tmp_path))
    environment = os.environ | homes | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
    command = [sys.executable, "-c", PROGRAM, path]
    with subprocess.Popen(
        command, env=environment, cwd=request.config.rootpath, stdout=subprocess.PIPE, text=True
    ) as program:
        try:
            window, x, y, to_x, to_y = map(int, program.stdout.readline().split())
            for step in (
                f"windowfocus {window} mousemove {x} {y} mousedown 1",
                f"mousemove {x + 10} {y - 10}",
                f"mousemove {to_x} {to_y}",
                "mouseup 1",
                "key ctrl+s",
                "key ctrl+q",
            ):
                subprocess.run(["xdotool", *step.split()], env=environment, check=True)
                time.sleep(0.2)
            assert program.wait(60) == 0
        finally:
            program.kill()
    assert cells(read(path)) == ["0020182"]
