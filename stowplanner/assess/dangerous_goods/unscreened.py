"""The boxes of which the screening cannot say enough."""

from collections.abc import Callable

import numpy as np

from stowplanner.assess.dangerous_goods.provisions import Provisions, provisions
from stowplanner.assess.dangerous_goods.substances import ABOUT_THE_LIST
from stowplanner.model.cargo.cargo import Cargo
from stowplanner.model.values import Bools, remembered

_MOST_NAMED = 5


def _holding(cargo: Cargo, matches: Callable[[Provisions], bool]) -> Bools:
    found: Bools = cargo.dangerous.copy()
    boxes = np.flatnonzero(cargo.dangerous).tolist()
    found[boxes] = [any(matches(provisions(goods)) for goods in cargo[box].dangerous) for box in boxes]
    return found


@remembered
def of_unknown_class(cargo: Cargo) -> Bools:
    return _holding(cargo, lambda goods: not goods.understood)


@remembered
def not_listed(cargo: Cargo) -> Bools:
    """With no UN number that the list has. Nothing is asked of a limited quantity, whatever it is."""
    return _holding(cargo, lambda goods: not goods.listed and not goods.limited_quantity)


@remembered
def explosives(cargo: Cargo) -> Bools:
    return _holding(cargo, lambda goods: any(name[0] == "1" for name in goods.primary & goods.traits))


def screening_notes(cargo: Cargo) -> list[str]:
    if not cargo.dangerous.any():
        return []
    notes = [ABOUT_THE_LIST]
    for boxes, state in (
        (of_unknown_class(cargo), "Not screened, for want of a known class"),
        (not_listed(cargo) & ~of_unknown_class(cargo), "Screened by class only, for want of a listed UN number"),
    ):
        if names := [cargo.name(box) for box in np.flatnonzero(boxes).tolist()]:
            more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
            notes.append(f"{state}: {', '.join(names[:_MOST_NAMED])}{more}.")
    if explosives(cargo).sum() > 1:
        notes.append("Explosives are not screened against each other: their compatibility groups decide.")
    return notes
