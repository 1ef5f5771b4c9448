# A folder that runs without Python: pyinstaller packaging/stowplanner.spec
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

ROOT = Path(SPECPATH).parent

found = Analysis(
    [str(ROOT / "stowplanner" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / "resources"), "stowplanner/resources"), *copy_metadata("stowplanner", recursive=True)],
    # The solvers are imported by name when a run first needs them.
    hiddenimports=collect_submodules("stowplanner"),
    excludes=["tkinter", "matplotlib", "pytest", "IPython"],
    # Numba keeps its compiled code only for functions whose source file is on disk.
    module_collection_mode={"stowplanner": "py"},
)
# One program serves the window and the commands. On Windows it hides a console that was opened for it alone.
program = EXE(PYZ(found.pure), found.scripts, exclude_binaries=True, name="stowplanner", hide_console="hide-early")
COLLECT(program, found.binaries, found.datas, name="stowplanner")
