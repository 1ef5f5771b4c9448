"""Phrases that the window and the command line share."""

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.figures.cranes import CraneWork
from stowplanner.assess.words import counted

_MOST_LISTED = 20


def all_warnings(assessment: Assessment) -> list[str]:
    doubts = [f"By the estimated ship data: {doubt.message}" for doubt in assessment.doubts]
    return [*assessment.warnings, *shortened(doubts), *shortened([each.message for each in assessment.advice])]


def shortened(lines: list[str]) -> list[str]:
    return lines if len(lines) <= _MOST_LISTED else [*lines[:_MOST_LISTED], f"and {len(lines) - _MOST_LISTED:,} more"]


def planned_words(assessment: Assessment) -> str:
    project = assessment.project
    to_load = project.to_load
    return f"{int(to_load.sum()) - assessment.unplaced:,} of {int(to_load.sum()):,} planned"


def crane_words(work: CraneWork) -> str:
    cranes = counted(len(set(work.crane.tolist())), "crane", "cranes")
    return f"{cranes}, {work.finish / 3600:.1f} h, {work.travel_m:,.0f} m of travel"
