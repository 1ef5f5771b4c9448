"""The restows of a plan, lift by lift and call by call. The gauge, the Voyage page and the list all count these."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from stowplanner.assess.figures.restows import find_restows
from stowplanner.model.project import Project


class RestowLift(NamedTuple):
    """A box is lifted at `port`, which is `calls_away` from the call that the plan is of."""

    calls_away: int
    port: str
    box: int


class CallRestows(NamedTuple):
    lifts: int
    foreseen_from: str
    """For a call with no plan of its own, the earlier call from whose plan they are counted."""


def _ports(project: Project) -> list[str]:
    voyage = project.voyage
    return [voyage.label(call) for call in range(voyage.current + project.looking_ahead, len(voyage.calls))]


def lifts_of(project: Project, boxes: Iterable[int]) -> list[RestowLift]:
    """By call, and within a call in the order of `boxes`."""
    at_calls = find_restows(project).at_calls
    lifted = [(box, int(at_calls[box])) for box in boxes if at_calls[box]]
    return [
        RestowLift(away, port, box)
        for away, port in enumerate(_ports(project))
        for box, calls in lifted
        if calls >> away & 1
    ]


def _lifts_at(project: Project, calls_away: int) -> int:
    return int(np.count_nonzero(find_restows(project).at_calls >> calls_away & 1))


def lifts_by_call(project: Project) -> dict[str, int]:
    """For every call from this one on. They add up to `Assessment.restow_lifts`."""
    return {port: _lifts_at(project, away) for away, port in enumerate(_ports(project))}


def voyage_restows(calls: Sequence[Project]) -> list[CallRestows]:
    """The lifts at each call of a voyage: by its own plan, or else by the last plan before it."""
    found, planned = [], calls[0]
    for call in calls:
        if calls[0].later_call(call.voyage.current):
            planned = call
        source = "" if planned is call else planned.voyage.label(planned.voyage.current)
        found.append(CallRestows(_lifts_at(planned, call.voyage.current - planned.voyage.current), source))
    return found
