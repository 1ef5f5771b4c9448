"""Stand-ins for ship data that a file does not give. Whoever uses one marks it in `Vessel.estimated`."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

from stowplanner.model.cargo.container import FORTY_FEET, STANDARD_HEIGHT, WIDTH
from stowplanner.model.ship.vessel import SEA_WATER, Bay, Deckhouse, Section, Stack
from stowplanner.naval.hull_form import HullForm, hull_sections, section_at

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


def usual_form(length: float, breadth: float, depth: float) -> HullForm:
    """Fitted to the KM of the three benchmark ships; see docs/ships.md."""
    draught = 0.99 * min(0.72 * depth, 6 + 0.33 * depth)
    return HullForm(length, breadth, depth, draught, entrance=0.34, run=0.15, cutaway=1.16, transom=0.85)


def hull_around(bays: Sequence[Bay], stacks: Sequence[Stack], form: HullForm) -> tuple[Section, ...]:
    """The form's sections, widened at each bay to enclose its hold and carry its deck stacks. For drawing only."""
    sections = []
    for bay in bays:
        own = [stack for stack in stacks if stack.bay == bay.number]
        edge = max(
            form.breadth / 2 if abs(bay.lcg) < form.length / 4 else 0,
            *(abs(stack.tcg) + WIDTH / 2 + 0.2 for stack in own),
        )
        corners = [
            (min(abs(stack.tcg) + WIDTH / 2 + 0.8, edge), stack.floor - 1.2) for stack in own if not stack.on_deck
        ]
        corners += [*section_at(form, bay.lcg).points, (edge, form.depth), (0, form.depth)]
        keel = min(z for _, z in corners)
        outline = shapely.get_coordinates(shapely.MultiPoint([*corners, (0, keel)]).convex_hull).round(2).tolist()
        side = sorted({(y, z) for y, z in outline if y > 0}, key=lambda point: point[::-1])
        sections.append(Section(bay.lcg, ((0.0, round(keel, 2)), *side)))
    ends = [section for section in hull_sections(form) if not bays[-1].lcg - 5 < section.x < bays[0].lcg + 5]
    return tuple(sorted([*sections, *ends], key=lambda section: -section.x))


def deckhouses_between(bays: Sequence[Bay], stacks: Sequence[Stack]) -> tuple[Deckhouse, ...]:
    """A deckhouse wherever there is a bay's length without boxes."""
    top = max(stack.floor + len(stack.cells) * STANDARD_HEIGHT for stack in stacks)
    clear = FORTY_FEET / 2 + 3
    gaps = [(aft.lcg, fore.lcg) for fore, aft in pairwise(bays) if fore.lcg - aft.lcg > 2 * FORTY_FEET]
    return tuple(Deckhouse(aft + clear, fore - clear, top + 2) for aft, fore in gaps)
