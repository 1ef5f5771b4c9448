"""A file as the readers see it: bytes, and text in whatever encoding it came."""

import codecs
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from stowplanner.formats.errors import FileError

MOST_BYTES = 100_000_000
MOST_BOXES = 200_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Source:
    path: Path
    data: bytes

    @classmethod
    def read(cls, path: str | Path) -> "Source":
        try:
            with Path(path).open("rb") as file:
                data = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise FileError(path, f"cannot be read ({error.strerror})") from error
        if len(data) > MOST_BYTES:
            raise FileError(path, f"is larger than the limit of {MOST_BYTES // 10**6} MB")
        if not data.strip():
            raise FileError(path, "is empty")
        return cls(Path(path), data)

    @cached_property
    def text(self) -> str:
        """Line ends become LF, and the end-of-file mark of old DOS programs goes."""
        return self._decoded().replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\x00")

    def _decoded(self) -> str:
        encoding = next((name for mark, name in _MARKS if self.data.startswith(mark)), None)
        head = self.data[:2000]
        if encoding is None and head.count(0) > len(head) / 4:
            encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        if encoding:
            return self.data.decode(encoding, errors="replace")
        try:
            return self.data.decode("utf-8")
        except UnicodeDecodeError:
            from charset_normalizer import from_bytes

        # A few accented letters in a file of codes are too little to go on, and Western is then the likeliest.
        matches = from_bytes(self.data)
        best = matches.best()
        if best is None or not best.multi_byte_usage:
            return self.data.decode("cp1252", errors="replace")
        return str(best)

    def error(self, cause: str, place: str = "") -> FileError:
        return FileError(self.path, cause, place)
