"""Writing a file so that it is either whole or as it was."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from stowplanner.formats.errors import FileError


def _obstacle(target: Path) -> str:
    if not target.parent.is_dir():
        nearest = next((each for each in target.parents if each.exists()), None)
        return f"{nearest.name} is not a folder" if nearest and not nearest.is_dir() else "there is no such folder"
    if not target.exists():
        return ""
    if not target.is_file():
        return "it is a folder" if target.is_dir() else "it is not an ordinary file"
    return "" if os.access(target, os.W_OK) else "it is read-only"


@contextmanager
def _draft_for(path: str | Path) -> Iterator[tuple[Path, Path]]:
    """An unused name beside the file, and the file's real path. Nothing is left under that name."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:100]}.{secrets.token_hex(4)}.part"
    try:
        if obstacle := _obstacle(target):
            raise FileError(path, f"cannot be written ({obstacle})")
        yield draft, target
    except OSError as error:
        raise FileError(path, f"cannot be written ({error.strerror})") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: str | Path) -> None:
    """Raise the FileError that writing would, and change nothing. Permissions can mislead, so a draft is tried."""
    with _draft_for(path) as (draft, _), draft.open("xb") as file:
        file.write(b"\n")


def write_atomically(path: str | Path, data: bytes) -> None:
    with _draft_for(path) as (draft, target):
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
