"""What files write where they do not know a port, a voyage or a container number."""

import re

_NOT_KNOWN = re.compile(r"[\W_0]*|UNKNOWN|UNKN|NONE|NULL|NIL|N/A|TB[ACDN]|X{3,}|Z{5,}", re.IGNORECASE)
_NO_NUMBER = re.compile(r"\D*[\W0]*|(TB[ACDN]U?|DUMMY|EMPTY|MTY?|NO|X+)[\W_]*\d+", re.IGNORECASE)


def if_known(text: str) -> str:
    """Empty for the likes of ***** and UNKNOWN."""
    return "" if _NOT_KNOWN.fullmatch(text) else text


def is_unnumbered(number: str) -> bool:
    """True of NO and TBN1, but not of a number that only breaks ISO 6346, as a shipper's own box may."""
    return _NO_NUMBER.fullmatch(number) is not None
