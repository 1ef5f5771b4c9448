"""A broken rule."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Violation:
    """`size` is how far the rule is broken, in `unit`. `cells` are packed positions, none for the whole ship.

    `on_arrival` marks a fault that the ship came with and this plan has not touched. One that is `guessed` rests on
    estimated ship data, and is a doubt rather than a violation. One that is `advice` is no more than a warning.
    """

    rule: str
    message: str
    size: float
    unit: str
    cells: tuple[int, ...] = ()
    boxes: tuple[int, ...] = ()
    on_arrival: bool = False
    guessed: bool = False
    advice: bool = False
