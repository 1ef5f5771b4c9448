"""Writing a project in the format that a file's name asks for."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from stowplanner.formats.atomic import write_atomically
from stowplanner.formats.benchmark.instance import solution_bytes
from stowplanner.formats.errors import FileError
from stowplanner.formats.plan_csv import plan_csv_bytes
from stowplanner.formats.project_file import project_bytes
from stowplanner.model.project import Project


class Format(NamedTuple):
    title: str
    suffix: str
    encode: Callable[[Project], bytes]


FORMATS = {
    "stow": Format("Project", ".stow", project_bytes),
    "csv": Format("Plan as CSV", ".csv", plan_csv_bytes),
    "benchmark": Format("Benchmark solution", ".txt", solution_bytes),
}


def encoded(project: Project, path: str | Path, format: str | None = None) -> bytes:
    suffixes = {known.suffix: known for known in FORMATS.values()}
    chosen = FORMATS.get(format.lower()) if format else suffixes.get(Path(path).suffix.lower())
    if chosen is None and format:
        raise FileError(path, f"there is no format '{format}'; choose from {', '.join(FORMATS)}")
    if chosen is None:
        raise FileError(path, f"the name must end in one of {', '.join(suffixes)}, which picks the format")
    try:
        return chosen.encode(project)
    except ValueError as error:
        raise FileError(path, str(error)) from error


def write(project: Project, path: str | Path, *, format: str | None = None) -> None:
    """Write atomically, in the named format or the one that the suffix picks. Raises FileError."""
    write_atomically(path, encoded(project, path, format))
