"""Assess a project's plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stowplanner.assess.rehandles import Rehandles, count_rehandles
from stowplanner.assess.restows import Restows, find_restows
from stowplanner.assess.ship_limits import ship_violations
from stowplanner.assess.stacking import stacking_violations
from stowplanner.assess.violation import Violation
from stowplanner.model.project import Project
from stowplanner.model.settings import Rules
from stowplanner.model.values import Bools
from stowplanner.model.vessel import Estimate, MassItem
from stowplanner.naval.condition import Condition, afloat, total


@dataclass(frozen=True, eq=False)
class Assessment:
    """The figures of one plan. One that cannot be known is None."""

    project: Project
    masses: tuple[MassItem, ...]
    weight: MassItem | None
    condition: Condition | None
    violations: tuple[Violation, ...]
    doubts: tuple[Violation, ...]
    """What would be violations if the estimated ship data were right."""
    restowed: Restows
    digging: Rehandles | None

    @property
    def displacement_t(self) -> float | None:
        return self.weight.mass if self.weight else None

    @property
    def gm_m(self) -> float | None:
        return self.condition.gm if self.condition else None

    @property
    def list_deg(self) -> float | None:
        """Positive to starboard; None when the ship is unstable."""
        return self.condition.list_deg if self.condition else None

    @property
    def trim_m(self) -> float | None:
        """Fore minus aft draught."""
        return self.condition.trim if self.condition else None

    @property
    def yard_rehandles(self) -> int | None:
        return self.digging.total if self.digging else None

    @cached_property
    def restows(self) -> int | None:
        return int(self.restowed.boxes.sum()) if self.project.vessel.bays else None

    @cached_property
    def unplaced(self) -> int:
        return int(self.project.unplaced.sum())

    @property
    def gm_estimated(self) -> bool:
        """Whether GM and list rest on estimated data."""
        unknown = self.project.stowage.astray | self.project.unweighed
        return self.condition is not None and bool(self.project.vessel.stability_estimated or unknown.any())

    @property
    def estimated(self) -> bool:
        """Whether any part of the floating condition rests on estimated data."""
        return self.gm_estimated or (self.condition is not None and Estimate.DRAUGHTS in self.project.vessel.estimated)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Notes on the input, and what the figures leave unsaid."""
        project, found = self.project, list(self.project.notes)
        if not project.vessel.bays:
            found.append("No ship was given, so cells, stability and restows are not checked.")
        if project.vessel.estimated:
            found.append(f"Estimated ship data: {', '.join(project.vessel.estimated)}.")
        if Estimate.LIGHTSHIP in project.vessel.estimated and not project.deadweight:
            found.append(
                "The estimated condition has no ballast, so the ship's real GM, list and trim may differ much."
            )
        if self.digging and project.yard.generated:
            found.append("The yard is generated, so its rehandles are not those of a real terminal.")
        if self.digging and (missing := int((~project.came).sum() - (project.yard.grid >= 0).sum())) > 0:
            found.append(f"{missing:,} boxes to load have no place in the yard, and no rehandles are counted for them.")
        if project.settings.rules == Rules.BENCHMARK:
            unstable = self.gm_m is not None and self.gm_m <= 0
            found.append("Benchmark rules do not check GM." + (" This ship would be unstable." if unstable else ""))
        return tuple(found)


def evaluate(project: Project) -> Assessment:
    """Assess the project's current plan."""
    vessel, aboard = project.vessel, project.stowage.aboard
    masses = (
        *([vessel.lightship] if vessel.lightship else []),
        *project.deadweight,
        _boxes_as_one("Boxes that came with the ship", project, aboard & project.came),
        _boxes_as_one("Boxes loaded here", project, aboard & ~project.came),
    )
    weight = total("Displacement", masses) if vessel.lightship else None
    condition = afloat(vessel, weight) if weight else None
    found = [Violation("unread_row", message, 1, "box") for message in project.unread]
    found += [*ship_violations(project, weight, condition), *stacking_violations(project)]
    violations, doubts = (tuple(each for each in found if each.guessed == guessed) for guessed in (False, True))
    restows, rehandles = find_restows(project), count_rehandles(project)
    return Assessment(project, masses, weight, condition, violations, doubts, restows, rehandles)


def _boxes_as_one(name: str, project: Project, boxes: Bools) -> MassItem:
    stowage, masses = project.stowage, np.where(boxes, project.cargo.mass, 0)
    mass = float(masses.sum())
    centre = (float((masses * axis).sum()) / mass if mass else 0.0 for axis in (stowage.lcg, stowage.tcg, stowage.vcg))
    return MassItem(name, mass, *centre)
