"""From the search's problem, with every movable box ashore, to the master plan's arrays."""

from typing import NamedTuple

import numpy as np

from stowplanner.assess.figures.cranes import crane_share
from stowplanner.assess.figures.restows import find_restows
from stowplanner.assess.figures.tidiness import ON_DECK_LEVER
from stowplanner.model.cargo.container import HIGH_CUBE_HEIGHT, STANDARD_HEIGHT
from stowplanner.model.project import Project
from stowplanner.model.ship.blocks import blocks_of
from stowplanner.model.stowage.places import Place
from stowplanner.model.values import Floats, Ints
from stowplanner.solvers.auto.kernels.tables import BOX, Problem, State
from stowplanner.solvers.auto.master import tables
from stowplanner.solvers.auto.master.tables import Draft, Master
from stowplanner.solvers.jit.compiler import Records, records
from stowplanner.solvers.jit.rng import seeded

# A port is given this much more room than its boxes take, and this many more plugs and 45 ft cells than it has boxes.
_SPARE_ROOM, _SPARE_SPECIAL = 1.04, 1.25
# Tiers that a stack of mixed heights leaves unused, on average.
_LOST_TO_MIXING = 0.25
# A port's heavier boxes go to the holds, and its lighter ones on deck.
_MASS_IN_HOLD, _MASS_ON_DECK = 1.1, 0.85
# In proportion to the price of a port in a block: a TEU of room that is taken.
_ROOM_TAKEN = 0.015
_FEWEST_DECK_TIERS, _AMPLE = 5, 2.5


class _Room(NamedTuple):
    """By stack: what is free above the boxes that stay put."""

    short: Floats
    """Slots for 20 ft boxes."""
    long: Floats
    """Cells for longer ones."""
    forty_five: Floats
    plugs: Floats
    metres: Floats
    tonnes_20: Floats
    tonnes_40: Floats

    @property
    def teu(self) -> Floats:
        return np.maximum(self.short, 2 * self.long)


def _room(project: Project, problem: Problem) -> _Room:
    stacks, cells, stowage = problem.stacks, problem.cells, project.stowage
    level = np.arange(project.layout.levels)
    free_fore, free_aft = level >= stacks["free_fore"][:, None], level >= stacks["free_aft"][:, None]
    covered = stowage.by_slot(problem.boxes["topped"], False).any(axis=(1, 2))
    usable, on_forty = stacks["open"] & ~covered, stowage.part_mass[:, -1] > 0
    short = (cells["takes_fore"] & free_fore).sum(axis=1) + (cells["takes_aft"] & free_aft).sum(axis=1)
    half_mass = stowage.part_mass[:, :-1].mean(axis=1) + stowage.part_mass[:, -1] / 2
    return _Room(
        short=short * (usable & ~on_forty),
        long=(cells["takes_40"] & free_fore & free_aft).sum(axis=1) * usable,
        forty_five=(cells["takes_45"] & free_fore & free_aft).sum(axis=1) * usable,
        plugs=(cells["plugs"] * (free_fore | free_aft)).sum(axis=1) * usable,
        metres=np.minimum(stacks["max_height"], stacks["guessed_height"]) - stowage.stack_height,
        tonnes_20=np.minimum(stacks["max_mass_fore"], stacks["max_mass_aft"]) - half_mass,
        tonnes_40=stacks["max_mass_40"] - stowage.part_mass[:, :-1].mean(axis=1) - stowage.part_mass[:, -1],
    )


def _with_low_decks(project: Project, room: _Room, teu: float) -> _Room:
    """A ship with room to spare is not stacked high: its decks offer only as many tiers as give ample room."""
    layout = project.layout
    for tiers in range(_FEWEST_DECK_TIERS, layout.levels):
        metres = np.where(layout.on_deck, tiers * HIGH_CUBE_HEIGHT - project.stowage.stack_height, np.inf)
        if np.clip(2 * np.floor(metres / HIGH_CUBE_HEIGHT), 0, room.teu).sum() >= _AMPLE * teu:
            return room._replace(metres=np.minimum(room.metres, metres))
    return room


def _teu_of(boxes: Records) -> Floats:
    return np.where(boxes["length"] > 20, 2.0, 1.0)


def _needs(boxes: Records) -> list[float]:
    teu, short = _teu_of(boxes), boxes["length"] == 20
    # Out-of-gauge cargo takes the slot above it, and those beside it.
    lost = (teu * (boxes["topped"] + 1.0 * boxes["reach_port"] + boxes["reach_starboard"])).sum()
    return [
        _SPARE_ROOM * (teu.sum() + lost),
        teu[short].sum(),
        teu[~short].sum(),
        _SPARE_SPECIAL * (boxes["length"] >= 45).sum(),
        _SPARE_SPECIAL * boxes["reefer"].sum(),
        _SPARE_SPECIAL * teu[boxes["barred"] & Place.HOLD > 0].sum(),
        _SPARE_SPECIAL * teu[boxes["barred"] & Place.DECK > 0].sum(),
    ]


def _offers(project: Project, problem: Problem, room: _Room, boxes: Records) -> Floats:
    """By [stack, sum], for one port's boxes at their mean height and mass."""
    stacks, teu, short = problem.stacks, _teu_of(boxes), boxes["length"] == 20
    height = float(np.average(boxes["height"], weights=teu))
    by_height = np.minimum(np.floor(room.metres / boxes["height"].min() + 1e-6), room.metres / height)
    if np.ptp(boxes["height"]):
        by_height = np.minimum(by_height, np.maximum(room.metres / height - _LOST_TO_MIXING, 1))
    # Tonnes that a tier of the port's mix puts on a 20 ft column, and on the 40 ft corners.
    tiers, heavier = teu.sum() / 2, np.where(stacks["on_deck"], _MASS_ON_DECK, _MASS_IN_HOLD)
    mass_20, mass_40 = boxes["mass"][short].sum() / 2 / tiers, boxes["mass"][~short].sum() / tiers
    by_mass = np.minimum(
        room.tonnes_20 / max(mass_20 + mass_40 / 2, 0.1) if short.any() else np.inf,
        room.tonnes_40 / max(mass_20 + mass_40, 0.1) if not short.all() else np.inf,
    )
    slots = np.maximum(room.short * short.any(), 2 * room.long * (not short.all()))
    offered = np.minimum(slots, 2 * np.minimum(by_height, by_mass / heavier))
    offered = np.where((offered >= 1) & (stacks["allowed_calls"] >> boxes["call"][0] & 1 > 0), offered, 0)
    middle = stacks["floor"] + project.stowage.stack_height + offered / 2 * height / 2
    return np.column_stack(
        [
            offered,
            np.minimum(offered, room.short),
            np.minimum(offered, 2 * room.long),
            np.minimum(offered / 2, np.maximum(room.forty_five - np.floor((room.teu - offered) / 2), 0)),
            np.minimum(offered, room.plugs),
            offered * stacks["on_deck"],
            offered * ~stacks["on_deck"],
            offered * stacks["tcg"],
            offered * middle,
        ]
    )


def _stack_costs(problem: Problem, fixed_calls: Ints, offers: Floats, boxes: Records) -> Floats:
    stacks, prices, bit = problem.stacks, problem.prices[0], 1 << int(boxes["call"][0])
    teu, port_teu = offers[:, tables.TEU], _teu_of(boxes).sum()
    count = np.minimum(teu, port_teu) * len(boxes) / port_teu
    overstows = (fixed_calls & (bit - 1)) != 0
    lever = offers[:, tables.MOMENT_Z] + teu * (ON_DECK_LEVER - stacks["floor"])
    costs: Floats = (
        prices["restows"] * count * overstows
        + prices["extra_stack_ports"] * ((fixed_calls != 0) & (fixed_calls & bit == 0))
        + prices["deck_moment"] * lever * boxes["mass"].sum() / port_teu * stacks["on_deck"]
        + prices["block_ports"] * _ROOM_TAKEN * teu
        - prices["outside_given_blocks"] * count * (stacks["given_calls"] & bit != 0)
    )
    return costs


def _covers(project: Project, problem: Problem) -> Records:
    """With a last cover for the stacks that have none."""
    layout, stowage, prices = project.layout, project.stowage, problem.prices[0]
    at_stake = stowage.stowed & ~find_restows(project).on_cover
    on_stack = np.bincount(stowage.stack[at_stake], minlength=layout.count) * layout.on_deck
    # What has been loaded here can wait for the hold, if it leaves no later; what came with the ship is in the way.
    opening = np.bincount(layout.link_cover, on_stack[layout.link_stack], layout.cover_count + 1) * prices["restows"]
    return records(tables.COVER, len(opening), opening=opening)


def encode_master(project: Project, problem: Problem, state: State) -> Master:
    """`state` is priced, and has only the boxes that stay put."""
    layout, blocks, room = project.layout, blocks_of(project.layout), _room(project, problem)
    across, movable, fixed_calls = blocks.across, problem.boxes[problem.movable], state.tallies["calls"]
    # With no box to move there is still a port, so that the kernels can be compiled.
    movable = movable if len(movable) else records(BOX, 1, length=20, height=STANDARD_HEIGHT)
    calls = np.unique(movable["call"])
    room = _with_low_decks(project, room, _teu_of(movable).sum())
    by_port = [movable[movable["call"] == call] for call in calls]
    offers = [_offers(project, problem, room, boxes) for boxes in by_port]
    costs = [_stack_costs(problem, fixed_calls, *each) for each in zip(offers, by_port, strict=True)]
    covers, cover_of = _covers(project, problem), blocks.cover
    offered = np.stack(offers, axis=1)[across]
    most = offered[..., tables.TEU].max(axis=1)
    fixed_top = (layout.floor + project.stowage.stack_height)[across]
    block_bounds = np.searchsorted(blocks.of_stack[across], np.arange(len(blocks.first_stack) + 1))
    sides = {(cover_of[stack], layout.on_deck[stack]): block for stack, block in enumerate(blocks.of_stack.tolist())}
    # The middle stack of a block is on its cover, even if the outer ones are not.
    middles = across[(block_bounds[:-1] + block_bounds[1:]) // 2]
    other = [sides.get((cover_of[stack], ~layout.on_deck[stack]), block) for block, stack in enumerate(middles)]
    first_stacks = across[problem.bays["first"]]
    return Master(
        ports=records(
            tables.PORT,
            len(calls),
            call=calls,
            boxes=[len(boxes) for boxes in by_port],
            mass=[boxes["mass"].sum() for boxes in by_port],
            work=[boxes["work"].mean() for boxes in by_port],
        ),
        needs=np.array([_needs(boxes) for boxes in by_port], np.float64),
        offers=np.ascontiguousarray(offered),
        stack_costs=np.ascontiguousarray(np.stack(costs, axis=1)[across]),
        stacks=records(
            tables.STACK,
            layout.count,
            room=most,
            top=fixed_top + most / 2 * STANDARD_HEIGHT,
            fixed_top=fixed_top,
            bay=layout.bay[across],
            block=blocks.of_stack[across],
            cover=cover_of[across],
            mirror=np.argsort(across)[blocks.mirror[across]],
            fixed_calls=fixed_calls[across],
            on_deck=layout.on_deck[across],
        ),
        blocks=records(tables.BLOCK, len(other), first=block_bounds[:-1], end=block_bounds[1:], other=other),
        bays=records(
            tables.BAY,
            len(problem.bays),
            lcg=problem.stacks["lcg"][first_stacks],
            station=layout.station[first_stacks],
            moves=state.bay_moves[:-1],
            **{name: problem.bays[name] for name in ("first", "end", "next_is_near", "crowds_next")},
        ),
        covers=covers,
        open_stacks=np.flatnonzero(most > 0).astype(np.int64),
        fixed_discharges=state.discharges[calls].astype(np.float64),
        fixed_totals=state.totals.copy(),
        fixed_station_mass=state.station_mass.copy(),
        aims=records(tables.AIMS, 1, half_breadth=max(np.abs(layout.tcg).max(), 1), crane_share=crane_share(project)),
    )


def new_draft(master: Master, seed: np.random.SeedSequence) -> Draft:
    """With no stack given to any port."""
    bays, ports = len(master.bays), len(master.ports)
    return Draft(
        port_of=np.full(len(master.stacks), tables.NO_PORT, np.int64),
        sums=np.zeros((bays, ports, tables.SUMS)),
        port_sums=np.zeros((ports, tables.SUMS)),
        bay_costs=np.zeros(bays),
        changes=np.zeros((4 * len(master.stacks) + 1, 2), np.int64),
        loads=np.zeros(bays + 1),
        by_cover=np.zeros((len(master.covers), 4), np.int64),
        random=seeded(seed),
    )
