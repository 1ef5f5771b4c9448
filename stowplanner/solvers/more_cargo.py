"""How many more boxes of one kind a voyage can take from one call to another, and what stops the next.

The answer is found by loading them. No planned box moves, no restow is made, and the ballast stays as it is.
"""

import dataclasses
from collections import Counter
from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from stowplanner.assess.barred_places import restrictions
from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.figures.legs import Leg, legs
from stowplanner.assess.rules.ship import while_loading
from stowplanner.assess.rules.violation import Violation
from stowplanner.model.booked import booked_boxes, calls_of
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.cargo.container import STANDARD_HEIGHT
from stowplanner.model.edits.calls_ahead import all_calls, call_at, with_call
from stowplanner.model.edits.preplan_edits import with_cargo
from stowplanner.model.free_cells import FreeCells, Landings
from stowplanner.model.loading_order import replanned
from stowplanner.model.project import Project
from stowplanner.model.ship.layout import WHOLE
from stowplanner.model.ship.vessel import Estimate
from stowplanner.model.values import SLACK, Bools, Ints
from stowplanner.model.voyage.calls import Booking
from stowplanner.solvers.cranes.upright import upright
from stowplanner.solvers.ship_margins import SHIP_RULES

# In metres of height: a box's worth of heeling moment at 1 m from the centre line, and of trimming moment.
_OF_HEEL, _OF_TRIM = 1.0, 0.25


@dataclasses.dataclass(frozen=True)
class MoreCargo:
    """`count` boxes have been loaded in `voyage`, and `stopped_by` says why the next was not.

    Both are unknown while a call on the way is `unplanned`. However she is stowed, she takes no more than `at_most`.
    """

    at_most: int
    tightest: str
    estimated: bool
    unplanned: str = ""
    count: int = 0
    stopped_by: str = ""
    voyage: Project | None = None


def more_cargo(project: Project, kind: Booking, heartbeat: Callable[[], object] = lambda: None) -> MoreCargo:
    """`kind`'s own count plays no part. Raises ValueError."""
    if not project.vessel.stacks:
        raise ValueError("there is no ship")
    if (trip := calls_of(project.voyage, kind)) is None:
        raise ValueError(f"the ship does not call at {kind.discharge_port} after {kind.load_port}")
    start, end = (call - project.voyage.current for call in trip)
    plans = [evaluate(call) for call in all_calls(project)[: end + 1]]
    estimated = project.vessel.stability_estimated or bool(
        {Estimate.CELLS, Estimate.STACK_WEIGHTS} & {*project.vessel.estimated}
    )
    answer = MoreCargo(*_by_totals(legs([plan.loading for plan in plans])[start:end], kind), estimated)
    for call in (plan.project for plan in plans[:end]):
        waiting = set(np.flatnonzero(call.unplaced).tolist()) - call.plan.reasons.keys()
        if waiting or (call.inbound & call.stowage.aboard).any():
            return dataclasses.replace(answer, unplanned=call.voyage.label(call.voyage.current))
    count, why, voyage = _Loading(project, kind, plans[start:], heartbeat).most(answer.at_most)
    return dataclasses.replace(answer, count=count, stopped_by=why or answer.tightest, voyage=voyage)


def _by_totals(on_the_way: list[Leg], kind: Booking) -> tuple[int, str]:
    bounds = []
    for leg in on_the_way:
        for use, each, name in (
            (leg.teu, kind.box().slot_length // 20, "slots"),
            (leg.plugs, kind.live_reefer, "plugs"),
            (leg.tonnes, kind.mass, "deadweight"),
        ):
            if each and use.capacity is not None:
                left = int((use.capacity - use.stowed - use.waiting) / each + SLACK)
                bounds.append((max(left, 0), f"the ship's {name} from {leg.port} to {leg.to}"))
    return min(bounds, key=lambda bound: bound[0])


class _Loading:
    """`plans` run from the call where the boxes join to the one where they leave."""

    def __init__(
        self, voyage: Project, kind: Booking, plans: list[Assessment], heartbeat: Callable[[], object]
    ) -> None:
        self._voyage, self._kind, self._plans, self._heartbeat = voyage, kind, plans, heartbeat
        self._call = plans[0].project

    def _with_boxes(self, count: int) -> Project:
        call = self._call
        earlier = [call.cargo[box] for box in np.flatnonzero(call.cargo.booked & ~call.came).tolist()]
        label, known = call.voyage.label(call.voyage.current), {box.number for box in earlier}
        named = booked_boxes(label, [replace(self._kind, count=count + len(earlier))], earlier)
        new = [box for box in named if box.number not in known][:count]
        return with_cargo(call, call.cargo.joined(Cargo(new), np.arange(count)))

    def _left_alone(self) -> tuple[Bools, Bools]:
        """The stacks that no call on the way works; and those whose covers need not be cleared for these boxes."""
        layout, worked = self._call.layout, np.zeros(self._call.layout.count, np.bool_)
        for call in (plan.project for plan in self._plans[1:-1]):
            worked |= (call.stowage.grid != call.arrival_stowage.grid).any(axis=(1, 2))
        last = self._plans[-1].project
        staying = last.arrival_stowage.by_slot(~last.inbound, False).any(axis=(1, 2))
        opened = layout.over_covers(worked.astype(np.float64), np.maximum, 0) > 0
        return ~worked, ~opened & (layout.under_covers(np.where(staying, 1.0, 0.0), np.maximum, 0) == 0)

    def _cells(self, most: int) -> tuple[Ints, str]:
        """Cells in an order that keeps her upright and in trim, low ones first; and why there are no more."""
        call, condition, mass = self._with_boxes(most + 1), self._plans[0].condition, max(self._kind.mass, 1.0)
        layout, room, (unused, clear) = call.layout, FreeCells(call, restrictions(call)), self._left_alone()
        pivot = condition.hydrostatics.lcf if condition else 0.0
        across, along = condition.weight.mass * condition.weight.tcg / mass if condition else 0.0, 0.0
        cells: list[int] = []
        for box in range(len(self._call.cargo), len(call.cargo)):
            self._heartbeat()
            free = room.landings(box)
            allowed = free.within_limits & unused[free.stack] & clear[free.stack] & ~free.restows
            if not allowed.any():
                return np.array(cells, np.int32), self._why_no_cell(free, unused)
            y, x = layout.tcg[free.stack], layout.lcg[free.stack, WHOLE] - pivot
            height = layout.floor[free.stack] + free.level * STANDARD_HEIGHT
            cells.append(
                room.put(box, free, allowed, height + _OF_HEEL * np.abs(across + y) + _OF_TRIM * np.abs(along + x))
            )
            stack = layout.locate(np.array(cells[-1:]))[0][0]
            across, along = across + layout.tcg[stack], along + layout.lcg[stack, WHOLE] - pivot
        return np.array(cells[:most], np.int32), ""

    def _why_no_cell(self, free: Landings, unused: Bools) -> str:
        left, at = np.ones(len(free.stack), np.bool_), f"At {self._kind.load_port}"
        for suits, why in (
            (True, f"{at} no free cell takes a {self._kind.box().length} ft box"),
            (free.plugged, f"{at} no free cell that takes it has a plug"),
            (free.low_enough, f"{at} it would take every stack with room over its height limit"),
            (free.light_enough, f"{at} it would take every stack with room over its weight limit"),
            (free.clear & free.permitted, f"{at} the free cells are closed to it by other cargo or by orders"),
            (unused[free.stack], "The stacks with room for it are loaded or discharged at calls on the way"),
        ):
            if not (left := left & suits).any():
                return why
        return "Every free cell that would take it causes a restow"

    def _loaded(self, cells: Ints) -> tuple[Project, list[Assessment]]:
        """The voyage, and its calls on the way. Their moves are reordered where the new ones would list her."""
        if not len(cells):
            return self._voyage, self._plans
        call = replanned(self._with_boxes(len(cells)), np.append(self._call.plan.position, cells))
        voyage = with_call(self._voyage, call.changed(bookings=(*call.bookings, replace(self._kind, count=len(cells)))))
        plans = []
        for before in self._plans:
            self._heartbeat()
            found = evaluate(call_at(voyage, before.project.voyage.current))
            plans.append(upright(found))
            voyage = voyage if plans[-1] is found else with_call(voyage, plans[-1].project)
        return voyage, plans

    def _breaches(self, cells: Ints) -> list[tuple[str, Violation]]:
        """By port, what these boxes break, or break further."""
        found = []
        for before, after in zip(self._plans, self._loaded(cells)[1], strict=True):
            grown, voyage = Counter[tuple[str, tuple[int, ...]]](), after.project.voyage
            for sign, plan in ((-1, before), (1, after)):
                for each in _faults(plan):
                    grown[each.rule, each.cells[:1]] += round(sign * each.size / SLACK)
            found += [
                (voyage.label(voyage.current), each) for each in _faults(after) if grown[each.rule, each.cells[:1]] > 1
            ]
        return found

    def most(self, at_most: int) -> tuple[int, str, Project]:
        (cells, why), layout = self._cells(at_most), self._call.layout
        while True:
            breaches = self._breaches(cells)
            stacks, tops = layout.locate(cells)[0], {}
            for port, each in breaches:
                if each.boxes and each.rule not in while_loading.RULE.broken_when:
                    for stack in set(layout.locate(np.array(each.cells))[0].tolist()) & set(stacks.tolist()):
                        tops[int(np.flatnonzero(stacks == stack)[-1])] = _stop_words(port, each)
            if not tops:
                break
            cells, why = np.delete(cells, list(tops)), next(iter(tops.values()))
        fits, too_many = (0, len(cells)) if breaches else (len(cells), 0)
        while too_many - fits > 1:
            if found := self._breaches(cells[: (middle := (fits + too_many) // 2)]):
                too_many, breaches = middle, found
            else:
                fits = middle
        return fits, _stop_words(*breaches[0]) if breaches else why, self._loaded(cells[:fits])[0]


def _faults(plan: Assessment) -> list[Violation]:
    """With the doubts, but for those that rest on a guessed GM or trim."""
    guesswork = SHIP_RULES - {"displacement", "draught", "line_of_sight"}
    return [*plan.violations, *(each for each in plan.doubts if each.rule not in guesswork)]


def _stop_words(port: str, violation: Violation) -> str:
    return f"With more, at {port}: {violation.message}"


def answer_words(answer: MoreCargo) -> list[str]:
    """The answer, what stops the next box, and the bound."""
    bound = f"However she is stowed, {answer.tightest} would allow at most {answer.at_most:,}."
    bound += " Some of the ship's data is estimated." if answer.estimated else ""
    if answer.unplanned:
        return [
            f"At most {answer.at_most:,} more",
            f"{answer.unplanned} is not planned yet. Plan all calls, and ask again to have these boxes loaded.",
            bound,
        ]
    stop = answer.stopped_by if answer.stopped_by != answer.tightest else f"They use up {answer.tightest}"
    return [f"{answer.count:,} more, as the voyage is planned", f"{stop}.", bound]
