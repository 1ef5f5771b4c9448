"""What colour and letter a box gets."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.values import Ints
from stowplanner.model.voyage.voyage import Voyage, call_letters

# Okabe and Ito's colours, then Paul Tol's: both sets were chosen to stay apart for colour-blind eyes.
_DISTINCT = (
    *("#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7"),
    *("#999933", "#882255", "#44bb99", "#6f5fc6", "#eedd88", "#ffaabb", "#aaaaaa"),
)
_WEIGHT_BANDS = (5, 10, 15, 20, 25)
_LIGHT_TO_HEAVY = ("#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#7a1f7c")
_KINDS = ("20 ft dry", "Reefer", "40 ft dry", "Empty", "High cube", "Tank", "45 ft", "Open top", "Flat", "Breakbulk")


class ColourBy(StrEnum):
    DISCHARGE_PORT = "Discharge port"
    LOAD_PORT = "Load port"
    WEIGHT = "Weight"
    TYPE = "Type"


class Swatch(NamedTuple):
    label: str
    colour: str


def distinct_colour(index: int) -> str:
    return _DISTINCT[index % len(_DISTINCT)]


def call_colour(voyage: Voyage, call: int) -> str:
    return distinct_colour((call - voyage.current - 1) % len(voyage.calls))


class Colouring:
    """`swatches[swatch_of[box]]` is a box's colour. Its letter is always that of its discharge port."""

    def __init__(self, project: Project, by: ColourBy, first_call: int | None = None) -> None:
        """With `first_call`, each port keeps the colour that it has at that call."""
        self.by = by
        voyage, cargo = project.voyage, project.cargo
        self.call_letters = [*call_letters(voyage), "?"]
        first = voyage if first_call is None else Voyage(voyage.calls, first_call)
        self.call_colours = [*(call_colour(first, call) for call in range(len(voyage.calls))), _DISTINCT[-1]]
        self.call_of = project.calls_away + voyage.current
        self.swatch_of: Ints
        if by == ColourBy.DISCHARGE_PORT:
            self.swatches = [Swatch(voyage.label(call), self.call_colours[call]) for call in range(len(voyage.calls))]
            self.swatches.append(Swatch("Other", _DISTINCT[-1]))
            self.swatch_of = self.call_of
        elif by == ColourBy.WEIGHT:
            labels = [*(f"< {tonnes} t" for tonnes in _WEIGHT_BANDS), f"≥ {_WEIGHT_BANDS[-1]} t"]
            self.swatches = list(map(Swatch, labels, _LIGHT_TO_HEAVY))
            self.swatch_of = np.digitize(cargo.mass, _WEIGHT_BANDS)
        else:
            names = [
                box.load_port or "Unknown" if by == ColourBy.LOAD_PORT else _kind(project, at)
                for at, box in enumerate(cargo)
            ]
            labels = sorted(set(names)) if by == ColourBy.LOAD_PORT else list(_KINDS)
            self.swatches = [Swatch(label, distinct_colour(at)) for at, label in enumerate(labels)]
            self.swatch_of = np.array([labels.index(name) for name in names], np.int64)

    def letter(self, box: int) -> str:
        return str(self.call_letters[self.call_of[box]])


def _kind(project: Project, index: int) -> str:
    box = project.cargo[index]
    if box.kind != "Dry":
        return box.kind
    if box.length == 45:
        return "45 ft"
    return "High cube" if box.high_cube else f"{box.length} ft dry"
