"""The files that were opened or saved last."""

import json
from collections.abc import Sequence
from pathlib import Path

import msgspec
from PySide6.QtCore import QSettings

_KEY, _MOST = "recent", 10


def recent_files(preferences: QSettings) -> list[list[Path]]:
    """Newest first. Files that were opened together stay together."""
    try:
        groups = msgspec.convert(json.loads(str(preferences.value(_KEY, "[]"))), list[list[str]])
    except ValueError:
        return []
    return [list(map(Path, group)) for group in groups if group]


def note_recent(preferences: QSettings, paths: Sequence[str | Path]) -> None:
    newest = [Path(path).resolve() for path in paths]
    groups = [newest, *(group for group in recent_files(preferences) if set(group) != set(newest))]
    preferences.setValue(_KEY, json.dumps([list(map(str, group)) for group in groups[:_MOST]]))
