"""The error that a user's file can cause."""

from pathlib import Path


class FileError(Exception):
    """A file cannot be read or written. The message names the file, the place in it if there is one, and the cause."""

    def __init__(self, file: str | Path, cause: str, place: str = "") -> None:
        super().__init__(f"{file}{', ' + place if place else ''}: {cause}")
        self.file, self.cause, self.place = str(file), cause, place
