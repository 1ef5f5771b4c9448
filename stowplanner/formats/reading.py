"""Reading any mix of files into one project."""

from collections.abc import Callable, Sequence
from enum import Enum
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from stowplanner.formats.benchmark.instance import is_instance, read_instance, with_solution
from stowplanner.formats.benchmark.vessel import is_vessel, read_vessel
from stowplanner.formats.load_list import is_load_list, read_load_list
from stowplanner.formats.merging import with_load_list
from stowplanner.formats.project_file import is_project, read_project
from stowplanner.formats.source import Source
from stowplanner.model.container import Cargo
from stowplanner.model.generated_yard import generated_yard
from stowplanner.model.plan import Plan
from stowplanner.model.project import Project
from stowplanner.model.rotation import with_rotation
from stowplanner.model.settings import Rules
from stowplanner.model.vessel import Vessel
from stowplanner.model.voyage import UNNAMED, Voyage


class Kind(Enum):
    PROJECT = "project"
    VESSEL = "vessel"
    INSTANCE = "benchmark instance"
    LOAD_LIST = "load list"


_SIGNS: dict[Kind, Callable[[Source], bool]] = {
    Kind.PROJECT: is_project,
    Kind.VESSEL: is_vessel,
    Kind.INSTANCE: is_instance,
    Kind.LOAD_LIST: is_load_list,
}

Files = dict[Kind, list[Source]]


def sort_files(paths: Sequence[str | Path]) -> Files:
    files: Files = {kind: [] for kind in Kind}
    for source in map(Source.read, paths):
        kind = next((kind for kind, shows in _SIGNS.items() if shows(source)), None)
        if kind is None and source.path.suffix.lower() == ".stow":
            raise source.error("the project file is damaged or is no project at all, and has been left as it is")
        if kind is None:
            raise source.error(
                "is not a project, a benchmark vessel or instance, or a CSV load list "
                "(which needs the columns size_type, gross_mass_kg and discharge_port)"
            )
        files[kind].append(source)
    for kind, most in ((Kind.PROJECT, 1), (Kind.VESSEL, 1), (Kind.INSTANCE, 2)):
        if len(files[kind]) > most:
            raise files[kind][most].error(f"is one {kind.value} too many: {files[kind][0].path} is already given")
    return files


def read(*paths: str | Path, rules: str | None = None, rotation: Sequence[str] | None = None) -> Project:
    """Read files in any order, telling them apart by content. Raises FileError.

    `rules` ("ordinary" or "benchmark") and `rotation` replace the project's own.
    """
    if not paths:
        raise ValueError("no file was given")
    return assemble(sort_files(paths), None, Rules(rules) if rules else None, rotation)


def assemble(
    files: Files, onto: Project | None, rules: Rules | None = None, rotation: Sequence[str] | None = None
) -> Project:
    """The project that the files describe. Load lists on their own are added to `onto`."""
    project = read_project(files[Kind.PROJECT][0]) if files[Kind.PROJECT] else onto or _bare(Vessel())
    for source in files[Kind.VESSEL]:
        vessel = read_vessel(source)
        project = (
            project.changed(vessel=vessel, deadweight=(), alternatives=()) if files[Kind.PROJECT] else _bare(vessel)
        )
    if files[Kind.INSTANCE]:
        project = read_instance(files[Kind.INSTANCE][0], project.vessel)
        for source in files[Kind.INSTANCE][1:]:
            project = with_solution(project, source)
        if rules != Rules.BENCHMARK:
            to_load = np.flatnonzero(~project.came)
            project = project.changed(yard=generated_yard(project.cargo, to_load, np.random.default_rng(0)))
    for source in files[Kind.LOAD_LIST]:
        project = with_load_list(project, read_load_list(source))
        project = project.changed(name=project.name or source.path.stem)
    if rotation:
        project = with_rotation(project, rotation)
    return project.changed(settings=replace(project.settings, rules=rules)) if rules else project


def _bare(vessel: Vessel) -> Project:
    nothing = np.zeros(0, np.int32)
    return Project(vessel, Voyage((UNNAMED,)), Cargo(), nothing, Plan.untouched(nothing), name=vessel.name)
