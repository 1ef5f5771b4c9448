"""Size and type as the trade abbreviates them (40HC, 20DV), turned into ISO 6346 codes."""

import re
from functools import lru_cache

# A type's ISO letters, and whether it implies a high cube.
_TYPES = {
    **dict.fromkeys(("", "GP", "DV", "DC", "DRY", "ST", "SD", "STD", "FT", "BX", "GE", "DS", "DB"), ("G1", False)),
    **dict.fromkeys(("HC", "HQ", "DH", "HCDV", "HCDRY", "HIGHCUBE", "HD", "PW", "HW", "HP"), ("G1", True)),
    **dict.fromkeys(("RF", "RE", "RT", "RC", "REEF", "REEFER", "NOR"), ("R1", False)),
    **dict.fromkeys(("RH", "HR", "RQ", "HCRF", "RFHC", "HCREEFER"), ("R1", True)),
    **dict.fromkeys(("OT", "UT", "OPENTOP", "OS"), ("U1", False)),
    **dict.fromkeys(("OH", "OQ"), ("U1", True)),
    **dict.fromkeys(("FR", "FL", "PF", "PL", "FB", "FLAT", "FLATRACK"), ("P1", False)),
    **dict.fromkeys(("FH", "FQ", "SR"), ("P1", True)),
    **dict.fromkeys(("TK", "TN", "TC", "TANK"), ("T1", False)),
    **dict.fromkeys(("BK", "BU", "BULK"), ("B0", False)),
    **dict.fromkeys(("VH", "VE"), ("V0", False)),
}
_LENGTH_CODES = {"10": "1", "20": "2", "40": "4", "45": "L", "48": "M", "53": "P"}
_FEET = "|".join(_LENGTH_CODES)
# Carriers write a letter for the type and a digit for the size, as in D2 and R5.
_TYPE_BY_LETTER = {"D": "G1", "R": "R1", "O": "U1", "U": "U1", "F": "P1", "P": "P1", "T": "T1"}
_SIZE_BY_DIGIT = {"2": "22", "4": "42", "5": "45", "7": "L5"}
# After a type, as in DC43 and RF4H. The 3 is the old ISO code for 8 ft 6 in with a gooseneck tunnel.
_SHORT_SIZES = {"22": "20", "2H": "2096", "42": "40", "43": "40", "4H": "4096"}
# After 48 these are ISO type groups, and the box is a 40 ft one of half height.
_HALF_HEIGHT_GROUPS = ("UT", "PL", "PF", "TN", "BU", "BK")
# After 45 these are ISO type groups, and the box is a 40 ft high cube.
_ISO_GROUPS = (
    "GP",
    "RE",
    "RT",
    "RS",
    "RC",
    "RF",
    "RH",
    "HR",
    "UT",
    "UP",
    "PL",
    "PF",
    "PC",
    "PS",
    "TN",
    "TD",
    "TG",
    "BU",
    "BK",
    "VH",
)


@lru_cache(maxsize=1024)
def trade_code(text: str) -> str | None:
    """None for what is an ISO code already, or no code at all. So 45HC is 45 ft, while 45G1 stays 40 ft."""
    compact = re.sub(r"[^A-Z0-9]", "", text.upper())
    if len(compact) == 2 and compact[0] in _TYPE_BY_LETTER and compact[1] in _SIZE_BY_DIGIT:
        return _SIZE_BY_DIGIT[compact[1]] + _TYPE_BY_LETTER[compact[0]]
    if compact[:2].isalpha() and compact[2:] in _SHORT_SIZES:
        size = _SHORT_SIZES[compact[2:]]
        compact = size[:2] + compact[:2] + size[2:]
    found = re.fullmatch(
        rf"(?P<feet>{_FEET})(?:FT)?(?P<type>[A-Z]*)(?P<height>86|96|806|906)?", compact
    ) or re.fullmatch(rf"(?P<type>[A-Z]+)(?P<feet>{_FEET})(?P<height>)", compact)
    iso_groups = {"45": _ISO_GROUPS, "48": _HALF_HEIGHT_GROUPS}.get(compact[:2], ())
    if not found or found["type"] not in _TYPES or compact[2:] in iso_groups:
        return None
    letters, high = _TYPES[found["type"]]
    high = high or found["height"] in ("96", "906") or (int(found["feet"]) > 40 and not found["height"])
    return _LENGTH_CODES[found["feet"]] + ("5" if high else "2") + letters
