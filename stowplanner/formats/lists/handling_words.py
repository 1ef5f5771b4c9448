"""SMDG handling codes, from the codes and the words that lists use."""

import re

_CODE = r"(?!NOT|YES)[A-Z][A-Z0-9]{2}"
_NOT = r"(?:DO NOT|MUST NOT|NOT?|NEVER) (?:(?:TO )?(?:BE )?(?:STOW|STOWED|LOAD|LOADED|FOR) )?"
_ON_DECK = r"(?:ON|ABOVE) ?DECK|DECK (?:ONLY|STOW|STOWAGE)"
_UNDER_DECK = r"(?:UNDER|BELOW) ?DECK|IN (?:THE )?HOLD|U DECK"
# A phrase that is found is taken out of the text, so the denials come first.
_PHRASES = [
    (code, re.compile(rf"\b(?:{pattern})\b"))
    for code, pattern in (
        ("UND", rf"{_NOT}(?:{_ON_DECK})"),
        ("OND", rf"{_NOT}(?:{_UNDER_DECK})"),
        ("", r"(?:ON|UNDER|BELOW)(?: DECK)? OR (?:ON|UNDER|BELOW) DECK"),
        ("OND", rf"{_ON_DECK}|OND|^DECK$"),
        ("UND", rf"{_UNDER_DECK}|^UND$|^HOLD$"),
        ("KCO", r"KEEP COOL|COOL STOW(?:AGE)?|AWAY FROM (?:SOURCES OF )?(?:HEAT|BOILERS?|ENGINE(?: ROOM)?)|KCO"),
        ("NOV", r"NO ?OVER ?STOW(?:AGE)?|NOTHING ON TOP|(?:DO )?NOT (?:OVER ?)?STACK|TOP STOW(?:AGE)?"),
        ("NOR", r"(?:NON|NOT) ?OPERAT(?:ING|IONAL|ED)(?: REEFER)?|REEFER (?:OFF|AS DRY)|^NOR$"),
        ("FLX", r"FLEXI ?(?:TANK|BAG)S?|FLX"),
        ("RFA", r"FOOD GRADE REEFER"),
    )
]
# Too short to look for in a remark, but plain in a column of handling codes.
_ABBREVIATIONS = {"OD": "OND", "UD": "UND", "BD": "UND", "BDK": "UND", "AFH": "KCO", "AB": "KCO"}
_FILLERS = ("AND", "ONLY", "STOW", "STOWAGE", "PLEASE", "PLS")


def _phrases(text: str) -> tuple[list[str], str]:
    """The codes for the phrases in the text, and the words left over."""
    codes, words = [], " ".join(re.findall(r"[^\W_]+", re.sub(r"\b([OU])/D\b", r"\1D", text.upper())))
    for code, pattern in _PHRASES:
        words, found = pattern.subn("", words)
        if found and code:
            codes.append(code)
    return codes, words


def codes_in_remark(text: str) -> tuple[str, ...]:
    return tuple(_phrases(text)[0])


def codes_in_place_of_cell(text: str) -> tuple[str, ...]:
    """A column called "stowage" may say "on deck" in place of a cell."""
    return codes_in_remark(text) if text and not any(map(str.isdigit, text)) else ()


def codes_in_cell(text: str) -> tuple[tuple[str, ...], str]:
    """The codes in a cell that is meant for them, and any text that is not understood."""
    if re.fullmatch(rf"{_CODE}( {_CODE})*", text.upper()):
        codes, words = list[str](), text.upper()
    else:
        codes, words = _phrases(text)
    rest = [_ABBREVIATIONS.get(word, word) for word in words.split() if word not in _FILLERS]
    if all(re.fullmatch(_CODE, word) for word in rest):
        return (*codes, *rest), ""
    known = [word for word in rest if word in ("UND", "NOV", "NOR", "RFA")]
    return (*codes, *known), " ".join(word for word in rest if word not in known)
