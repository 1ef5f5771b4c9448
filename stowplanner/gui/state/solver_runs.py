"""Solver runs and sweeps, and what becomes of their plans."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.words import counted
from stowplanner.gui.state.task_runner import Post, TaskRunner
from stowplanner.gui.state.workspace import Proposal, Workspace
from stowplanner.gui.style.message_boxes import CANCEL, ask, complain
from stowplanner.model.edits.preplan_edits import with_cargo
from stowplanner.model.project import Alternative
from stowplanner.model.stowage.plan import Plan
from stowplanner.solvers.common.method import Progress, Result, Unsuited
from stowplanner.solvers.common.registry import method_named
from stowplanner.solvers.common.solve import SolveSettings, solve
from stowplanner.solvers.common.stop import Cancel, FirstOf, TimeLimit
from stowplanner.solvers.common.sweep import sweep

KEEP_EDITS, REPLACE_EDITS = "Solve again around my edits", "Replace my edits"


class SolverRuns(QObject):
    changed = Signal()
    """A run has begun, moved on or ended."""
    points_changed = Signal()
    swept = Signal()

    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self._runner = TaskRunner(self)
        self._last = SolveSettings(), 10.0
        self._found: list[Alternative] | None = None
        self._sweep_base = self._accepted = self._document.project.plan
        self.progress = Progress(None, "")
        self._runner.busy_changed.connect(self._keep_points)
        self._runner.busy_changed.connect(self.changed)
        self._document.replaced.connect(self._reset)

    @property
    def busy(self) -> bool:
        return self._runner.busy

    @property
    def sweeping(self) -> bool:
        return self._found is not None

    @property
    def alternatives(self) -> tuple[Alternative, ...]:
        return tuple(self._found or self._document.project.alternatives)

    def _reset(self) -> None:
        self.abandon()
        self._sweep_base = self._accepted = self._document.project.plan

    def abandon(self) -> None:
        self._found = None
        self._runner.abandon()

    def stop(self) -> None:
        self._runner.stop()

    def solve(self, settings: SolveSettings, seconds: float) -> None:
        project, title = self._document.project, method_named(settings.method).title
        self._last = settings, seconds

        def job(cancel: Cancel, post: Post) -> Result:
            report = partial(post, partial(self._follow, title, project.plan))
            return solve(project, settings, FirstOf(TimeLimit(seconds), cancel), progress=report)

        self._begin()
        self._runner.start(partial(self._if_suited, job), partial(self._solved, title, project.plan))

    def sweep(self, settings: SolveSettings, seconds: float, *, fill_gaps: bool = False) -> None:
        project = self._document.project
        self._last = settings, seconds / max(len(project.settings.weight_sets), 1)

        def job(cancel: Cancel, post: Post) -> None:
            sweep(
                project,
                settings,
                FirstOf(TimeLimit(seconds), cancel),
                progress=partial(post, partial(self._follow, None, project.plan)),
                solved=lambda weights, plan: post(
                    self._add_point, Alternative(weights.name, plan.project.plan, weights)
                ),
                fill_gaps=fill_gaps,
            )

        self._begin()
        self._runner.start(
            partial(self._if_suited, job),
            lambda _: self._workspace.told.emit("Click a point to preview its plan; double-click to adopt it."),
        )
        self._found, self._sweep_base = [], project.plan
        self.changed.emit()

    def _if_suited(self, job: Callable[[Cancel, Post], Result | None], cancel: Cancel, post: Post) -> Result | None:
        try:
            return job(cancel, post)
        except Unsuited as error:
            post(partial(complain, self._window, "The method cannot be used"), f"Not run: {error}.")
            return None

    def _begin(self) -> None:
        self.abandon()
        self.progress = Progress(None, "Starting")
        self._workspace.propose(None)

    def _follow(self, title: str | None, base: Plan, progress: Progress) -> None:
        self.progress = progress
        if title and progress.best:
            self._propose(title, progress.best, base)
        self.changed.emit()

    def _propose(self, title: str, found: Assessment, base: Plan) -> None:
        """The proposal stays hidden if the planner has hidden it or has edited the plan."""
        earlier = self._workspace.proposal
        visible = earlier.visible if earlier else self._document.project.plan == base
        self._workspace.propose(Proposal(title, found.project.plan, base, visible), found)

    def _solved(self, title: str, base: Plan, result: Result | None) -> None:
        if result is None:
            return
        if (cargo := result.project.cargo) is not (project := self._document.project).cargo:
            base = with_cargo(project.with_plan(base), cargo).plan
            self._document.commit("Add the classes of a pre-plan", with_cargo(project, cargo))
        if result.remark:
            self._workspace.told.emit(result.remark)
        if result.project.plan == base:
            self._workspace.propose(None)
            self._workspace.told.emit(f"{title} found nothing to improve.")
        else:
            self._propose(title, result.assessment, base)

    def _add_point(self, point: Alternative) -> None:
        if self._found is not None:
            self._found.append(point)
            self.points_changed.emit()

    def _keep_points(self) -> None:
        """However a sweep ends, even in an error, the plans that it found go into the project."""
        if not self.busy and self._found is not None:
            found, self._found = tuple(self._found), None
            if found:
                self._document.commit("Trade-offs", self._document.project.changed(alternatives=found))
                self.swept.emit()

    def preview(self, alternative: Alternative) -> None:
        if self.busy and not self.sweeping:
            self._workspace.told.emit("Stop the solver first.")
        else:
            self._workspace.propose(Proposal(alternative.name, alternative.plan, self._sweep_base))

    def offer(self, title: str, plan: Plan) -> None:
        """Propose a plan that was made from the present one without a run."""
        self._runner.abandon()
        self._workspace.propose(Proposal(title, plan, self._document.project.plan))

    def discard(self) -> None:
        if not self.sweeping:
            self._runner.abandon()
        self._workspace.propose(None)

    def accept(self) -> bool:
        """Make the proposal the plan, asking first if that would undo edits made since it was begun."""
        if (proposal := self._workspace.proposal) is None or (self.busy and not self.sweeping):
            return False
        own = self._document.project.plan
        if own not in (proposal.base, proposal.plan, self._accepted, *(each.plan for each in self.alternatives)):
            edited = (own.position != proposal.base.position) | (own.locked != proposal.base.locked)
            changed = counted(int(edited.sum()), "box", "boxes") if edited.any() else "the plan"
            question = (
                f"You changed {changed} after this proposal was begun, and it knows "
                "nothing of that. If you replace your edits, Undo brings them back."
            )
            answer = ask(self._window, "The plan was edited meanwhile", question, (KEEP_EDITS, REPLACE_EDITS, CANCEL))
            if answer == KEEP_EDITS:
                locked = replace(own, locked=own.locked | (edited & (own.position > 0)))
                self._document.commit("Lock the edited boxes", self._document.project.with_plan(locked))
                weights = next((each.weights for each in self.alternatives if each.plan is proposal.plan), None)
                self.solve(replace(self._last[0], weights=weights), self._last[1])
            if answer != REPLACE_EDITS:
                return False
        self._accepted = proposal.plan
        self._workspace.propose(None)
        self._document.commit(f"Accept {proposal.title}", self._document.project.with_plan(proposal.plan))
        return True
