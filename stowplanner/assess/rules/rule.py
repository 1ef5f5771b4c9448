"""What a rule is, and what it finds. A rule never states its outcome: that follows from what it found."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from stowplanner.assess.limits import Band
from stowplanner.assess.loading_condition import LoadingCondition
from stowplanner.assess.rules.violation import Violation
from stowplanner.assess.words import counted, marked

NO_LIMIT = "the ship gives no limit"


class Outcome(StrEnum):
    MET = "met"
    FAILED = "NOT MET"
    ESTIMATED = "estimate only"
    UNCHECKED = "not checked"


class Data(NamedTuple):
    """The state of the data that a rule needs. Each text is a reason, and is empty if all is well."""

    missing: str = ""
    """Why the rule cannot be checked at all."""
    estimated: str = ""
    """Why the rule cannot be more than an estimate."""
    guessed: bool = False
    """Whether the estimate is so rough that a breach is only a doubt."""


class Result(NamedTuple):
    """One line of the checklist. The table fills in `rule`, and `title` if the check leaves it out."""

    figure: str
    limit: str
    violations: Sequence[Violation] = ()
    missing: str = ""
    """Why the rule was not checked, or not in full."""
    estimated: str = ""
    title: str = ""
    rule: str = ""

    @property
    def outcome(self) -> Outcome:
        if any(not (each.guessed or each.advice) for each in self.violations):
            return Outcome.FAILED
        if self.missing:
            return Outcome.UNCHECKED
        if self.estimated or any(each.guessed for each in self.violations):
            return Outcome.ESTIMATED
        return Outcome.MET

    @property
    def shown_figure(self) -> str:
        """Marked if it is an estimate and the outcome does not say so."""
        return marked(
            self.figure, bool(self.estimated) and self.outcome != Outcome.ESTIMATED and self.figure != "unknown"
        )

    @property
    def why(self) -> str:
        """Why it is neither met nor failed."""
        if self.outcome == Outcome.UNCHECKED:
            return self.missing
        if self.outcome == Outcome.ESTIMATED:
            return self.estimated or "ship data is estimated"
        return ""


@dataclass(frozen=True)
class Rule:
    id: str
    title: str
    needs: Callable[[LoadingCondition], Data]
    check: Callable[[LoadingCondition], Iterable[Result]]
    """Gives a result for each line of the checklist, and none if the rule has nothing to say of this plan."""
    broken_when: Mapping[str, str]
    """For the manual: each `rule` that its violations may name, and what it means."""
    optional: bool = False
    """Few ships or calls have it, so it is left off the checklist when it cannot be checked."""
    advice: bool = False
    """It only warns, and is never on the checklist."""


def just_past(figure: str, violations: Sequence[Violation], decimals: int) -> str:
    """Rounded to these decimals, a figure that is only just past its limit would read the same as the limit."""
    near = violations and max(each.size for each in violations) < 10**-decimals
    return f"{figure}, just past the limit" if near else figure


def measured(figure: str, limit: str, band: Band, violations: Sequence[Violation]) -> Result:
    """The result for a figure that must lie in a band."""
    if band.given:
        return Result(figure, limit, violations)
    return Result(figure, "none given", violations, missing=NO_LIMIT)


def fault_count(violations: Iterable[Violation], *, missing: str = "", estimated: str = "") -> Result:
    """The result for a rule that each box or stack must keep."""
    if missing == NO_LIMIT:
        return Result("unknown", "none given", missing=missing)
    found = tuple(violations)
    doubts = sum(each.guessed for each in found)
    figure = counted(len(found) - doubts, "fault")
    if doubts:
        figure += f", {counted(doubts, 'doubt')}"
    return Result(figure, "none", found, missing, estimated)
