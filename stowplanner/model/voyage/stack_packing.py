"""An answer: which stack each box rides in, from which port to which."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowplanner.model.values import Ints


class Packing(NamedTuple):
    """`rides` has rows of box, first port, last port and stack. A box with two rides is rehandled between them."""

    rides: Ints

    @property
    def stacks(self) -> int:
        return len(np.unique(self.rides[:, 3]))

    @property
    def rehandles(self) -> int:
        return len(self.rides) - len(np.unique(self.rides[:, 0]))

    def moves(self) -> Iterator[tuple[int, str, int, int]]:
        """Port, "load" or "discharge", box and stack, in the order done. Stacks count from 0."""
        rides = np.column_stack([self.rides[:, :3], np.unique(self.rides[:, 3], return_inverse=True)[1]])
        joining, leaving = defaultdict(list), defaultdict(list)
        for box, first, last, stack in rides[np.lexsort((-rides[:, 2], rides[:, 1]))].tolist():
            joining[first].append((first, "load", box, stack))
            leaving[last].append((last, "discharge", box, stack))
        for port in sorted({*joining, *leaving}):
            yield from (*reversed(leaving[port]), *joining[port])

    def leaving(self, port: int) -> list[list[tuple[int, int]]]:
        """Each stack as the ship leaves a port, from the bottom: the box, and the port where it next comes off."""
        numbers, rides = np.unique(self.rides[:, 3]), self.rides
        stacks: list[list[tuple[int, int]]] = [[] for _ in numbers]
        for box, first, last, stack in rides[np.lexsort((-rides[:, 2], rides[:, 1]))].tolist():
            if first <= port < last:
                stacks[np.searchsorted(numbers, stack)].append((box, last))
        return stacks
