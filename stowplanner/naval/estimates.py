"""Stand-ins for ship data that a file does not give. Whoever uses one marks it in `Vessel.estimated`."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

from stowplanner.model.container import FORTY_FEET, STANDARD_HEIGHT, WIDTH
from stowplanner.model.vessel import Bay, Deckhouse, Section, Stack
from stowplanner.naval.condition import SEA_WATER

# Usual for a large container ship at its design draught.
_BLOCK_COEFFICIENT = 0.66
_WATERPLANE_COEFFICIENT = 0.83
_DRAUGHT_OVER_DEPTH = 0.55


def draught_and_mct(displacement: float, length: float, breadth: float, depth: float) -> tuple[float, float]:
    """For a hull whose volume grows as a power of its draught, and whose waterplane inertia is Cw²·B·L³/12."""
    design = _DRAUGHT_OVER_DEPTH * depth
    power = _WATERPLANE_COEFFICIENT / _BLOCK_COEFFICIENT
    share = (displacement / (SEA_WATER * _BLOCK_COEFFICIENT * length * breadth * design)) ** (1 / power)
    waterplane = min(_WATERPLANE_COEFFICIENT * share ** (power - 1), 1.0)
    return design * share, SEA_WATER * waterplane**2 * breadth * length**2 / 1200


def hull_around(bays: Sequence[Bay], stacks: Sequence[Stack], length: float, depth: float) -> tuple[Section, ...]:
    """Sections that enclose the holds and carry the deck stacks. They are good for drawing only."""
    sections = []
    for bay in bays:
        own = [stack for stack in stacks if stack.bay == bay.number]
        edge = max(abs(stack.tcg) for stack in own) + WIDTH / 2 + 0.3
        holds = [(abs(stack.tcg) + WIDTH / 2 + 0.8, stack.floor - 0.8) for stack in own if not stack.on_deck]
        keel = min([0.0] + [z for _, z in holds])
        corners = [(0, keel), (0, depth), (edge, depth), *((min(y, edge), z) for y, z in holds or [(edge, depth / 2)])]
        side = [(y, z) for y, z in shapely.get_coordinates(shapely.MultiPoint(corners).convex_hull).tolist() if y > 0]
        sections.append(Section(bay.lcg, ((0.0, keel), *sorted(set(side), key=lambda point: point[::-1]))))
    bow = Section(max(length / 2, bays[0].lcg + FORTY_FEET), ((0.0, 0.0), (0.5, depth)))
    stern = Section(min(-length / 2, bays[-1].lcg - FORTY_FEET), ((0.0, depth / 2), sections[-1].points[-1]))
    return bow, *sections, stern


def deckhouses_between(bays: Sequence[Bay], stacks: Sequence[Stack]) -> tuple[Deckhouse, ...]:
    """A deckhouse wherever there is a bay's length without boxes."""
    top = max(stack.floor + len(stack.cells) * STANDARD_HEIGHT for stack in stacks)
    clear = FORTY_FEET / 2 + 3
    gaps = [(aft.lcg, fore.lcg) for fore, aft in pairwise(bays) if fore.lcg - aft.lcg > 2 * FORTY_FEET]
    return tuple(Deckhouse(aft + clear, fore - clear, top + 2) for aft, fore in gaps)
