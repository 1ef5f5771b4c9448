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
    **dict.fromkeys(("FH", "FQ"), ("P1", True)),
    **dict.fromkeys(("TK", "TN", "TC", "TANK"), ("T1", False)),
    **dict.fromkeys(("BK", "BU", "BULK"), ("B0", False)),
    **dict.fromkeys(("VH", "VE"), ("V0", False)),
}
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
    found = re.fullmatch(
        r"(?P<feet>20|40|45)(?:FT)?(?P<type>[A-Z]*)(?P<height>86|96|806|906)?", compact
    ) or re.fullmatch(r"(?P<type>[A-Z]+)(?P<feet>20|40|45)(?P<height>)", compact)
    if (
        not found
        or found["type"] not in _TYPES
        or (len(compact) == 4 and compact[:2] == "45" and compact[2:] in _ISO_GROUPS)
    ):
        return None
    letters, high = _TYPES[found["type"]]
    high = high or found["height"] in ("96", "906") or (found["feet"] == "45" and not found["height"])
    return {"20": "2", "40": "4", "45": "L"}[found["feet"]] + ("5" if high else "2") + letters
