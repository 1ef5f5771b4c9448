"""How search loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils
from numba.extending import intrinsic

from stowplanner.solvers.jit.cache import folder_for
from stowplanner.solvers.jit.checked_cache import CheckedCache
from stowplanner.solvers.jit.pipelines import InnerPipeline, OuterPipeline, compile_once_for_all_constants

_Function = TypeVar("_Function", bound=Callable[..., Any])

# A numpy array with named fields, or one element of it. Inside a kernel its fields read as attributes.
Records = Any
Array = Any
_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "pipeline_class": InnerPipeline}


def _compile(function: _Function, **options: object) -> _Function:
    # No kernel allocates, so reference counting (_nrt) can go: it would cost more than the search itself.
    compiled = numba.njit(function, nogil=True, error_model="numpy", _nrt=False, **options)
    compile_once_for_all_constants(compiled)
    return cast(_Function, compiled)


def entry(function: _Function) -> _Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    compiled: Any = _compile(function, no_cfunc_wrapper=True, pipeline_class=OuterPipeline)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder_for(function)
    try:
        compiled._cache = CheckedCache(function)
    finally:
        numba.config.CACHE_DIR = usual
    return cast(_Function, compiled)


def kernel(function: _Function) -> _Function:
    """A kernel that only other kernels call."""
    # Unless it is told, numba gives a kernel the inlining of whichever other one calls it first.
    return _compile(function, forceinline=False, **_INNER)


def inline(function: _Function) -> _Function:
    """A kernel that is small, or is called from one place. Its code is copied into each caller."""
    return _compile(function, forceinline=True, **_INNER)


def _copy_record(typing_context: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, records: Any) -> None:
        cgutils.raw_memcpy(builder, *records, context.get_constant(numba.intp, 1), target.size)

    return (numba.void(target, source), generate) if target == source else None


# `copy_record(target, source)`. An assignment would be compiled to a step for each byte.
copy_record: Callable[[Records, Records], None] = intrinsic(_copy_record)


def record(floats: str = "", integers: str = "", flags: str = "") -> np.dtype[np.void]:
    kinds = ((floats, "f8"), (integers, "i8"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def records(kind: np.dtype[np.void], shape: int | tuple[int, ...], **columns: Any) -> Records:
    made = np.zeros(shape, kind)
    for name, values in columns.items():
        made[name] = values
    return made
