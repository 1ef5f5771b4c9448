"""The arrays of the voyage's master plan. Calls count from the present one, and stacks are those of `Master`.

A trip is the boxes from one call to another. A stack's trips do not overlap, so two sets of bits hold them: `starts`
for the calls where one is loaded, and `ends` for those where one is discharged.
"""

from typing import NamedTuple

from stowplanner.solvers.auto.master.tables import PLUGS
from stowplanner.solvers.jit.by_reference import by_reference
from stowplanner.solvers.jit.compiler import Array, Records, record

NO_TRIP = -1
# The first needs of the master plan's ports are those of a later trip too.
TRIP_NEEDS = PLUGS + 1

TRIP = record(floats="boxes_a_teu", integers="start end")
# `shortfall` is the price of a TEU that has no room, and a plug or a 45 ft cell counts as `special` TEU.
# `long_crane`, `cover` and `untidy` are prices too.
AIMS = record(floats="shortfall special long_crane cover untidy", integers="last_call")
TOTALS = record(floats="lacking", integers="changes present_changed")
PLAN = record(integers="starts ends")
CHANGE = record(integers="stack starts ends")


@by_reference
class Ahead(NamedTuple):
    trips: Records
    """Those of the present call come first, in the order of `Master.ports`."""
    trip_of: Array
    """By [start, end]."""
    needs: Array
    offers: Array
    """By [stack, trip, need]."""
    on_covers: Array
    """By [cover, call]: the boxes that stay put now, and still stand on it after that call's discharge."""
    fixed_moves: Array
    """By [call, bay], with a spare bay at the end."""
    aims: Records


@by_reference
class Timetable(NamedTuple):
    """One thread's plan of the voyage, and its working arrays."""

    plans: Records
    room: Array
    """By [trip, need]."""
    moves: Array
    """By [call, bay]."""
    bay_costs: Array
    worked: Array
    """By cover, a bit for each call at which it comes off."""
    changes: Records
    totals: Records
