"""The log of unexpected errors."""

import traceback
from datetime import datetime
from pathlib import Path

import platformdirs

_MOST_BYTES = 1_000_000


def log_error(error: BaseException) -> Path | None:
    """Append the error with its traceback, and return the log's path; None if it cannot be written."""
    path = platformdirs.user_log_path("stowplanner") / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S}\n{''.join(traceback.format_exception(error))}\n")
    except OSError:
        return None
    return path
