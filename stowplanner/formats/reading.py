"""Reading any mix of files into one project."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from stowplanner.formats.benchmark.instance import is_instance, read_instance, with_solution
from stowplanner.formats.benchmark.vessel import is_vessel, read_vessel
from stowplanner.formats.edifact.reader import read_edifact
from stowplanner.formats.edifact.syntax import is_edifact
from stowplanner.formats.entries import Listing, Role
from stowplanner.formats.lists.columns import Mapping, guess_mapping
from stowplanner.formats.lists.load_list import is_list, read_list
from stowplanner.formats.lists.sheets import Sheet, is_workbook, read_sheets
from stowplanner.formats.merging import with_listing
from stowplanner.formats.project_file import is_project, read_project
from stowplanner.formats.ships.ovd import is_ovd, read_ovd
from stowplanner.formats.ships.staf import is_staf, read_staf
from stowplanner.formats.ships.vessel_file import ShipData, given_data, is_vessel_file, read_ship_data, with_ship_data
from stowplanner.formats.source import Source
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.edits.rotation_edits import with_rotation
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules, Settings
from stowplanner.model.ship.vessel import Estimate, Vessel
from stowplanner.model.stowage.plan import Plan
from stowplanner.model.voyage.voyage import UNNAMED, Voyage
from stowplanner.model.yard.generated import generated_yard


class Kind(Enum):
    PROJECT = "project"
    PROFILE = "ship profile"
    SHIP_DATA = "vessel file"
    INSTANCE = "benchmark instance"
    MESSAGE = "EDIFACT message"
    LIST = "list"


_PROFILES: dict[Callable[[Source], bool], Callable[[Source], Vessel]] = {
    is_staf: read_staf,
    is_ovd: read_ovd,
    is_vessel: read_vessel,
}
_SIGNS: tuple[tuple[Kind, Callable[[Source], bool]], ...] = (
    (Kind.PROJECT, is_project),
    (Kind.LIST, is_workbook),
    (Kind.SHIP_DATA, is_vessel_file),
    *((Kind.PROFILE, sign) for sign in _PROFILES),
    (Kind.INSTANCE, is_instance),
    (Kind.MESSAGE, is_edifact),
    (Kind.LIST, is_list),
)


@dataclass
class File:
    """A file of a known kind. `message` and `mapping` are a user's choices, where the file leaves any."""

    source: Source
    kind: Kind
    sheets: list[Sheet] = field(default_factory=list)
    message: int | None = None
    mapping: Mapping | None = None

    def listings(self) -> list[Listing]:
        if self.kind == Kind.MESSAGE:
            return read_edifact(self.source, self.message)
        if self.kind == Kind.LIST:
            return read_list(self.source, self.sheets, self.mapping or guess_mapping(self.sheets))
        return []


def identify(path: str | Path) -> File:
    source = Source.read(path)
    kind = next((kind for kind, shows in _SIGNS if shows(source)), None)
    if kind is None and source.path.suffix.lower() == ".stow":
        raise source.error("the project file is damaged or is no project at all, and has been left as it is")
    if kind is None and source.path.suffix.lower() not in (".csv", ".tsv"):
        raise source.error(
            "is not a project, a BAPLIE, MOVINS or COPRAR, a ship profile, a load list or a benchmark file"
        )
    return File(source, kind or Kind.LIST, read_sheets(source) if kind in (Kind.LIST, None) else [])


def read(
    *paths: str | Path, rules: str | None = None, rotation: Sequence[str] | None = None, message: int | None = None
) -> Project:
    """Read files in any order, telling them apart by content. Raises FileError.

    `rules` ("ordinary" or "benchmark") and `rotation` replace the project's own. `message` chooses, counting from 1,
    among several messages in one file.
    """
    if not paths:
        raise ValueError("no file was given")
    files = [identify(path) for path in paths]
    for file in files:
        file.message = message
    project = assemble(
        files, [listing for file in files for listing in file.listings()], blank(), Rules(rules) if rules else None
    )
    return with_rotation(project, rotation) if rotation else project


def blank(vessel: Vessel | None = None) -> Project:
    nothing = np.zeros(0, np.int32)
    return Project(vessel or Vessel(), Voyage((UNNAMED,)), Cargo(), nothing, Plan.untouched(nothing))


def assemble(files: Sequence[File], listings: Sequence[Listing], onto: Project, rules: Rules | None = None) -> Project:
    """What the files make of `onto`, or of the project among them: first the ship, then its cargo, then the yard."""
    sources = {kind: [file.source for file in files if file.kind == kind] for kind in Kind}
    ships = [listing.source for listing in listings if listing.role == Role.WHOLE_SHIP]
    for name, given, most in (
        *(
            (kind.value, sources[kind], 1 + (kind == Kind.INSTANCE))
            for kind in (Kind.PROJECT, Kind.PROFILE, Kind.INSTANCE)
        ),
        ("bay plan", ships, 1),
    ):
        if len(given) > most:
            raise given[most].error(f"is one {name} too many: {given[0].path} is already given")
    project = read_project(sources[Kind.PROJECT][0]) if sources[Kind.PROJECT] else onto
    for source in sources[Kind.PROFILE]:
        project = _with_profile(project, next(reader for sign, reader in _PROFILES.items() if sign(source))(source))
    ship_data = [(source, read_ship_data(source)) for source in sources[Kind.SHIP_DATA]]
    for source, data in (each for each in ship_data if each[1].stacks):
        project = on_ship(project, _checked(source, project.vessel, data))
    if sources[Kind.INSTANCE]:
        project = _benchmark(sources[Kind.INSTANCE], project.vessel, rules)
    for listing in sorted(listings, key=lambda listing: (listing.role.value, _is_preplan(listing))):
        project = with_listing(project, listing)
    for source, data in (each for each in ship_data if not each[1].stacks):
        project = on_ship(project, _checked(source, project.vessel, data))
    named = [*ships, *(listing.source for listing in listings), *(file.source for file in files)]
    return project.changed(
        name=project.name if project.name or sources[Kind.PROJECT] else named[0].path.stem,
        notes=tuple(dict.fromkeys([*project.notes, *(note for file in files for note in file.source.notes)])),
    ).with_settings(rules=rules or project.settings.rules)


def _is_preplan(listing: Listing) -> bool:
    """Cells are given out last, so that the boxes which they name are known by then."""
    return any(entry.position and not entry.arrival for entry in listing.entries)


def _checked(source: Source, vessel: Vessel, data: ShipData) -> Vessel:
    try:
        return with_ship_data(vessel, data)
    except ValueError as error:
        raise source.error(str(error)) from error


def _with_profile(project: Project, vessel: Vessel) -> Project:
    """A profile for a ship whose cells were inferred keeps its name, and whatever has been entered about it."""
    old = project.vessel
    if Estimate.CELLS in old.estimated and not vessel.stations:
        vessel = replace(with_ship_data(vessel, given_data(old)), name=old.name or vessel.name)
    return on_ship(project, vessel)


def on_ship(project: Project, vessel: Vessel) -> Project:
    return replanned(project.changed(vessel=vessel, alternatives=()), project.plan.position)


def _benchmark(sources: list[Source], vessel: Vessel, rules: Rules | None) -> Project:
    project = read_instance(sources[0], vessel)
    for source in sources[1:]:
        project = with_solution(project, source)
    if rules and not Settings(rules).conventions.uses_weights:
        # A fixed objective has no price for rehandles, and so no use for a yard.
        return project
    return project.changed(yard=generated_yard(project.cargo, np.flatnonzero(~project.came), np.random.default_rng(0)))
