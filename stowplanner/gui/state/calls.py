"""The calls of one state of the voyage, each worked out when it is first asked for."""

from functools import cached_property

from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.model.edits.calls_ahead import call_at, with_call
from stowplanner.model.project import Project


class Calls:
    def __init__(self, base: Project | None, edited: Assessment) -> None:
        """`edited` is a later call of `base`, or with no `base` the voyage itself."""
        self._base, self._edited = base, edited.project
        self._assessed = {} if base else {edited.project.voyage.current: edited}
        voyage = (base or edited.project).voyage
        self.indices = range(voyage.current, len(voyage.calls))

    @cached_property
    def whole(self) -> Project:
        if self._base is None:
            return self._edited
        untouched = call_at(self._base, self._edited.voyage.current) == self._edited
        return self._base if untouched else with_call(self._base, self._edited)

    def at(self, call: int) -> Assessment:
        if call not in self._assessed:
            self._assessed[call] = evaluate(call_at(self.whole, call))
        return self._assessed[call]


def only_for_the_first_call(before: Project, after: Project) -> str:
    """The part of an edit that a later call has no place for, in words; empty if it can keep it all."""
    parts = {
        "comments": after.comments != before.comments,
        "blocked cells": after.blocked != before.blocked,
        "the plans of a sweep": after.alternatives != before.alternatives,
        "changes to the rotation": after.voyage != before.voyage,
        "changes to boxes that came with the ship": after.cargo is not before.cargo and _came(after) != _came(before),
    }
    return next((name for name, changed in parts.items() if changed), "")


def _came(call: Project) -> list[object]:
    return [box for box, came in zip(call.cargo, call.came.tolist(), strict=True) if came]
