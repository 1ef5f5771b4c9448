"""What the model's immutable values are made of."""

import math
from typing import Any, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])


class Record(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """An immutable record. Its field names and defaults are part of the project file's format."""


def read_only(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


def require(holds: bool, cause: str) -> None:
    if not holds:
        raise ValueError(cause)


def finite(*numbers: float | None) -> bool:
    return all(number is None or math.isfinite(number) for number in numbers)
