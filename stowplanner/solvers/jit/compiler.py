"""How search loops are compiled, and where the compiled code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

_Function = TypeVar("_Function", bound=Callable[..., Any])

# A numpy array with named fields, or one element of it. Inside a kernel its fields read as attributes.
Records = Any
Array = Any


@cache
def _cache_folder() -> str:
    """A folder for this very source.

    Numba notices only changes to a kernel's own file, not to the kernels it calls, and the package may be read-only.
    """
    package = Path(__file__).parents[2]
    sources = sorted(path for part in ("solvers", "assess", "model") for path in (package / part).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("stowplanner")) / digest
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return tempfile.mkdtemp(prefix="stowplanner-")
    return str(folder)


def _compile(function: _Function, **options: bool) -> _Function:
    # No kernel allocates, so reference counting (_nrt) can go: it would cost more than the search itself.
    return cast(_Function, numba.njit(function, nogil=True, error_model="numpy", _nrt=False, **options))


def entry(function: _Function) -> _Function:
    """A kernel that Python calls. It releases the GIL and is cached on disk."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _cache_folder()
    try:
        return _compile(function, cache=True)
    finally:
        numba.config.CACHE_DIR = usual


def kernel(function: _Function) -> _Function:
    """A kernel that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inline(function: _Function) -> _Function:
    """A kernel that is small, or on the path of every move: a call copies hundreds of words of array headers."""
    return _compile(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True)


def record(floats: str = "", integers: str = "", flags: str = "") -> np.dtype[np.void]:
    kinds = ((floats, "f8"), (integers, "i8"), (flags, "?"))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


def records(kind: np.dtype[np.void], shape: int | tuple[int, ...], **columns: Any) -> Records:
    made = np.zeros(shape, kind)
    for name, values in columns.items():
        made[name] = values
    return made
