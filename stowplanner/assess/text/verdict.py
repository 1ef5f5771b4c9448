"""One line that says whether a plan is done."""

from enum import Enum, auto
from typing import NamedTuple

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.words import counted
from stowplanner.model.settings import Rules


class Standing(Enum):
    DONE = auto()
    OPEN = auto()
    FAULTY = auto()


class Verdict(NamedTuple):
    standing: Standing
    text: str


def verdict(assessment: Assessment) -> Verdict:
    project = assessment.project
    faults, unfinished = [], []
    if assessment.gm_m is not None and assessment.gm_m <= 0:
        faults.append("ship unstable" + " by the estimate" * assessment.gm_estimated)
    if assessment.violations:
        inherited = all(violation.on_arrival for violation in assessment.violations)
        faults.append(counted(len(assessment.violations), "problem") + " that the ship came with" * inherited)
    if assessment.unplaced:
        unfinished.append(f"{counted(assessment.unplaced, 'box', 'boxes')} ashore")
    if inbound := int((project.inbound & project.stowage.aboard).sum()):
        unfinished.append(f"{counted(inbound, 'box', 'boxes')} to discharge")
    if nominal := int((project.cargo.nominal & project.stowage.aboard).sum()):
        unfinished.append(f"{counted(nominal, 'cell')} planned by class only")
    if faults:
        return Verdict(Standing.FAULTY, "Not within limits: " + ", ".join(faults + unfinished))
    if unfinished:
        return Verdict(Standing.OPEN, "Not finished: " + ", ".join(unfinished))
    if assessment.condition is None:
        return Verdict(Standing.OPEN, "Stability not checked: no ship data")
    if project.vessel.stability_estimated or assessment.doubts or project.unweighed.any():
        return Verdict(Standing.OPEN, "All planned, but limits are not checked: ship data is estimated")
    if project.settings.rules == Rules.BENCHMARK:
        return Verdict(Standing.OPEN, "Keeps the benchmark's rules, which do not check GM")
    if assessment.loading.righting is None and project.vessel.limits.intact_criteria:
        return Verdict(Standing.OPEN, "All planned and within the ship's limits, but its GZ curve is not known")
    return Verdict(Standing.DONE, "All planned, within limits" + " (partly estimated)" * assessment.estimated)
