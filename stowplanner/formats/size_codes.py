"""Size and type as the trade abbreviates them (40HC, 20DV), turned into ISO 6346 codes. Nothing here is a guess."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from stowplanner.formats.words import split_into, words_in
from stowplanner.model.cargo.container import Container, coded_length

DRY = "G1"
LENGTH_CODES = {"10": "1", "20": "2", "40": "4", "45": "L", "48": "M", "53": "P"}
FEET = "|".join(LENGTH_CODES)


class BoxType(NamedTuple):
    """The last two signs of an ISO code, and whether the box is a high cube."""

    letters: str = DRY
    high: bool = False


_SPELLINGS = {
    BoxType(): "GP DV DC DRY DR ST SD STD STANDARD ESTANDAR BX BOX GE DS DB VAN GENERAL PURPOSE GOH SECO SEC "
    "FT FEET FOOT PIES PES PIEDS FUSS CONTAINER CNTR 尺 英尺 柜 箱 普 普通 平柜 干 干货 피트 드라이 일반",
    BoxType(DRY, True): "HC HQ DH HD HIGH HI CUBE PW HW HP HCPW 高 超高 하이큐브 하이큐빅",
    BoxType("R1"): "RF RE RT RC RFR REF REEF REEFER NOR REFRIGERATED REFRIGERADO FRIGO FRIGORIFIQUE FRIGORIFICO "
    "KUHL KUEHL 冷 冻 冷藏 冷冻 냉동 냉장 리퍼",
    BoxType("R1", True): "RH HR RQ",
    BoxType("U1"): "OT UT OS OPENTOP HARDTOP 开顶 開頂 오픈탑",
    BoxType("U1", True): "OH OQ",
    BoxType(
        "P1"
    ): "FR FL FF FC PF PL PC FB FLT FLAT FLATRACK FLATBED PLATFORM PLATAFORMA PLATEAU 框架 平板 플랫 플랫랙",
    BoxType("P1", True): "FH FQ SR",
    BoxType("T1"): "TK TN TC TNK TANK ISOTANK TANQUE ISOTANQUE CISTERNA CITERNE 罐 罐式 탱크",
    BoxType("B0"): "BK BU BULK GRANEL VRAC 散货",
    BoxType("V0"): "VH VE VENT VENTILATED",
}
_TYPES = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
# Carriers write one letter for the type, as in D2, 2D and 40H.
TYPE_BY_LETTER = {
    **dict.fromkeys("DG", BoxType()),
    **dict.fromkeys("OU", BoxType("U1")),
    **dict.fromkeys("FP", BoxType("P1")),
    "H": BoxType(DRY, True),
    "R": BoxType("R1"),
    "T": BoxType("T1"),
}
_SIZE_BY_DIGIT = {"2": "22", "4": "42", "5": "45", "7": "L5"}
# After a type, as in DC43 and RF4H. The 3 is the old ISO code for 8 ft 6 in with a gooseneck tunnel.
_SHORT_SIZES = {"22": "22", "2H": "25", "42": "42", "43": "42", "4H": "45"}
_GROUPS = "GP|VH|BU|BK|SN|RE|RT|RS|HR|HI|UT|UP|PL|PF|PC|PS|PT|TN|TD|TG|KL|NH|NN|NP"
# A letter in place of the last digit marks a box that may carry less on top.
_ISO = re.compile(
    rf"[124LMP][0-689C-FLMNP]([GVBSRHUPTKN][\dABDGJMVWXY]|{_GROUPS})"
    r"|[1249][0-689][0-35-8]\d"
)
# These begin with a length in feet, and are ISO codes all the same: a 40 ft high cube, and a 40 ft half height.
_ISO_AFTER_FEET = re.compile(rf"45({_GROUPS}|RC|RF|RH)|48(UT|PL|PF|PC|TN|BU|BK)")


def compact(text: str) -> str:
    return "".join(words_in(text)).upper()


def is_iso(code: str) -> bool:
    """Whether every sign of it is understood. 40RA is not taken for one, since boxes 8 ft high are long gone."""
    return _ISO.fullmatch(code) is not None and not re.fullmatch(r"[124]0[A-Z]{2}", code)


def has_known_type(code: str) -> bool:
    """Whether the third sign is one that ISO 6346 gives a type."""
    return re.match(r"..[GVBSRHUPTKN\d]", code) is not None or code[2:] in _TYPES


def combined(types: Iterable[BoxType]) -> BoxType | None:
    """None if they contradict one another, as a tank and a flat do."""
    letters, highs = zip(BoxType(), *types, strict=True)
    special = {each[0]: each for each in letters if each != DRY}
    return None if len(special) > 1 else BoxType(next(iter(special.values()), DRY), any(highs))


def type_in(letters: str) -> BoxType | None:
    """From one word or several, such as HCRF. A lone F may be full as well as flat, and so is not understood."""
    if letters in TYPE_BY_LETTER and letters not in "FP":
        return TYPE_BY_LETTER[letters]
    words = split_into(letters[:60], _TYPES)
    return None if words is None else combined(_TYPES[word] for word in words)


def with_type(size: str, kind: BoxType) -> str:
    """`size` is the first two signs of an ISO code."""
    return size[0] + ("5" if kind.high else size[1]) + kind.letters


def size_of(feet: str) -> str:
    """Boxes over 40 ft are high cubes."""
    return LENGTH_CODES[feet] + ("5" if int(feet) > 40 else "2")


def _build_of(code: str) -> str:
    return Container(code, 0.0, "", feet=coded_length(code) or 40).build


@lru_cache(maxsize=1024)
def trade_code(text: str) -> str | None:
    """None for what is an ISO code already, or is not understood. So 45HC is 45 ft, while 45G1 stays 40 ft."""
    code = compact(text)
    if _ISO_AFTER_FEET.fullmatch(code):
        return None
    return _in_feet(code) or _in_one_digit(code) or _after_iso_size(code)


def _in_feet(code: str) -> str | None:
    """40HC, HC40, 40 DRY 9'6."""
    found = re.fullmatch(rf"(\D*)({FEET})(\D*)(?:([89])(?:0|FT)?6(\D*))?", code)
    if not found or (kind := type_in(found[1] + found[3] + (found[5] or ""))) is None:
        return None
    size = LENGTH_CODES[found[2]] + {"8": "2", "9": "5"}[found[4]] if found[4] else size_of(found[2])
    return with_type(size, kind)


def _in_one_digit(code: str) -> str | None:
    """D2, DC43, 2D, 4HC, 4HRF."""
    if len(code) == 2 and code[0] in "DROUFPT" and code[1] in _SIZE_BY_DIGIT:
        return with_type(_SIZE_BY_DIGIT[code[1]], TYPE_BY_LETTER[code[0]])
    if code[:2] in _TYPES and code[2:] in _SHORT_SIZES:
        return with_type(_SHORT_SIZES[code[2:]], _TYPES[code[:2]])
    if code[:2] in ("2H", "4H") and code[2:] in _TYPES:
        return with_type(_SHORT_SIZES[code[:2]], _TYPES[code[2:]])
    if code[:1] in ("2", "4") and (code[1:] in _TYPES or len(code) == 2) and (kind := type_in(code[1:])):
        return with_type(_SIZE_BY_DIGIT[code[0]], kind)
    return None


def _after_iso_size(code: str) -> str | None:
    """22OT and 42FR, which as ISO codes would be dry boxes. 22RF can stay as it is."""
    if is_iso(code) or not re.fullmatch(r"(2[25]|4[23]|L[25])\D+", code) or (kind := type_in(code[2:])) is None:
        return None
    meant = with_type(code[:2], kind)
    return None if len(code) == 4 and (code[:2], _build_of(code)) == (meant[:2], _build_of(meant)) else meant
