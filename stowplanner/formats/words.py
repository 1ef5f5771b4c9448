"""Words as people type them: in any case, with or without accents, and run together."""

import re
import unicodedata
from collections.abc import Container


def folded(text: str) -> str:
    """In lower case, without the accents of Latin letters, and with full-width signs as ordinary ones."""
    if text.isascii():
        return text.lower()
    bare = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", bare).casefold()


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def split_into(text: str, known: Container[str]) -> list[str] | None:
    """The fewest known words that make up the text, such as cntr and no for cntrno. None if there are none."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(text) + 1):
        ways = [[*words, text[start:end]] for start, words in best.items() if text[start:end] in known]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(text))
