"""Writing a file so that it is either whole or as it was."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from stowplanner.formats.errors import FileError


def write_atomically(path: str | Path, data: bytes) -> None:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if target.exists() and not target.is_file():
            raise FileError(path, "cannot be written (it is not an ordinary file)")
        if target.exists() and not os.access(target, os.W_OK):
            raise FileError(path, "cannot be written (it is read-only)")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise FileError(path, f"cannot be written ({error.strerror})") from error
    finally:
        with suppress(OSError):
            draft.unlink()
