"""Where compiled kernels are kept.

Numba notices only changes to a kernel's own file, not to the kernels that it calls, and the package may be read-only.
So each compiled loop has a folder that is named after all that goes into it.
"""

import hashlib
import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import platformdirs

_DIGITS = 16
_CHECKSUM_BYTES = hashlib.sha256().digest_size
# Another version that is installed beside this one keeps its folders for as long as it is used.
_UNUSED_SECONDS = 14 * 24 * 3600


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _parts(value: Any, seen: set[int]) -> Iterator[str]:
    """A function's code, and that of all it calls, with the constants that they use."""
    options, value = getattr(value, "targetoptions", ""), getattr(value, "py_func", value)
    if isinstance(value, int | float | str | tuple):
        yield repr(value)
    elif isinstance(value, type):
        yield repr(getattr(value, "_fields", ()))
    elif isinstance(value, FunctionType) and id(value) not in seen:
        seen.add(id(value))
        yield repr((options, value.__defaults__))
        for code in _codes(value.__code__):
            constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
            yield repr((code.co_code, code.co_names, constants))
            named = [value.__globals__.get(name) for name in code.co_names]
            modules = [
                each for each in named if isinstance(each, ModuleType) and each.__name__.startswith("stowplanner")
            ]
            for used in (*named, *(getattr(module, name, None) for module in modules for name in code.co_names)):
                yield from _parts(used, seen)


def fingerprint(function: Callable[..., Any]) -> str:
    """What the function calls must be defined before it is."""
    return hashlib.sha256("".join(_parts(function, set())).encode()).hexdigest()[:_DIGITS]


def remove_unused(root: Path) -> None:
    for folder in root.iterdir():
        if (
            re.fullmatch(f"[0-9a-f]{{{_DIGITS}}}", folder.name)
            and time.time() - folder.stat().st_mtime > _UNUSED_SECONDS
        ):
            shutil.rmtree(folder, ignore_errors=True)


@cache
def cache_root() -> Path:
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("stowplanner"))
    with suppress(OSError):
        remove_unused(root)
    return root


def make_folder(folder: Path) -> None:
    """In the cache. A file that has the folder's name is removed."""
    if os.path.lexists(folder) and not folder.is_dir():
        folder.unlink(missing_ok=True)
    folder.mkdir(parents=True, exist_ok=True)


def make_way_for_file(path: Path) -> None:
    """In the cache. A folder that has the file's name is removed."""
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)


def with_checksum(data: bytes) -> bytes:
    return data + hashlib.sha256(data).digest()


def is_intact(path: Path) -> bool:
    """Whether a file can be read, and is as `with_checksum` made it."""
    try:
        content = path.read_bytes()
    except OSError:
        return False
    return content == with_checksum(content[:-_CHECKSUM_BYTES])


def folder_for(function: Callable[..., Any]) -> str:
    folder = cache_root() / fingerprint(function)
    try:
        make_folder(folder)
        # Numba makes a folder of its own in here. If a file had its name, numba would cache beside the source.
        for stray in [each for each in folder.iterdir() if not each.is_dir()]:
            stray.unlink(missing_ok=True)
        os.utime(folder)
    except OSError:
        return tempfile.mkdtemp(prefix="stowplanner-")
    return str(folder)
