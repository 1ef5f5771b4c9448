"""Numba's cache of one loop, made proof against damage. What cannot be loaded is compiled and saved again.

Numba trusts its files. An empty one stops the run, and a changed byte of machine code could crash it or spoil a plan.
So each file ends in a checksum, which the unpickler never reaches. This overrides private methods of numba.
"""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile

from stowplanner.solvers.jit.cache import is_intact, make_way_for_file, with_checksum

# The files of all the loops that this process has loaded or compiled.
files_in_use: set[Path] = set()


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    """An index, and a data file for each set of argument types."""

    def _load_index(self) -> Any:
        # Even an intact index may name a class that has since moved, and unpickling can raise any error.
        with suppress(Exception):
            if is_intact(Path(self._index_path)):
                return super()._load_index()
        return {}

    def _load_data(self, name: str) -> Any:
        if not is_intact(path := Path(self._data_path(name))):
            return None
        files_in_use.update((Path(self._index_path), path))
        return super()._load_data(name)

    @contextmanager
    def _open_for_write(self, path: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        files_in_use.update((Path(self._index_path), Path(path)))
        make_way_for_file(Path(path))
        with super()._open_for_write(path) as file:
            file.write(with_checksum(content.getvalue()))


class CheckedCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(
            self.cache_path, self._impl.filename_base, self._impl.locator.get_source_stamp()
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # A loop that cannot be saved, as on a full disk, still runs.
        with suppress(OSError):
            super().save_overload(signature, compiled)
