"""What one consignment is, where it may be stowed, and what it must be kept from."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import takewhile
from textwrap import shorten
from typing import NamedTuple

from stowplanner.assess.dangerous_goods.classes import CLASSES, LEVELS, divisions, is_class
from stowplanner.assess.dangerous_goods.substances import Substance, rows_for, un_number_of
from stowplanner.model.cargo.container import DangerousGoods

# Segregation groups, with their numbers in the IMDG Code.
GROUPS = {"acids": 1, "ammonium compounds": 2, "cyanides": 6, "permanganates": 14, "peroxides": 16, "alkalis": 18}
# The list does not say who belongs to a group. These go by the name, for substances of these classes or of any.
_GROUP_BY_NAME = {
    "ammonium compounds": (r"\bammonium\b", ()),
    "cyanides": (r"cyanides?\b", ()),
    "permanganates": (r"permanganate", ()),
    "peroxides": (r"peroxide", ("5.1",)),
    "alkalis": (r"hydroxide|caustic|\bbasic\b|\balkali(?! metal)", ("8",)),
}
_EXPLOSIVES, _STRONG_EXPLOSIVES = ("1.1", "1.3", "1.4"), ("1.1", "1.3")

# The codes of 49 CFR 176.84.
_AS_CLASS = {"17": "2.1", "20": "8", "21": "3", "24": "4.1", "89": "5.1"}
_AS_CLASS_9_ONLY = "126"
_KEEP_FROM: dict[str, tuple[int, tuple[str, ...]]] = {
    "26": (1, ("acids",)),
    "27": (1, ("alkalis",)),
    "28": (1, ("3",)),
    "29": (1, ("ammonium compounds",)),
    "44": (1, ("5.1",)),
    "49": (1, ("8",)),
    "52": (2, ("acids",)),
    "53": (2, ("alkalis",)),
    "56": (2, ("ammonium compounds",)),
    "58": (2, ("cyanides",)),
    "61": (2, ("8",)),
    "64": (2, _EXPLOSIVES),
    "66": (2, ("4.1",)),
    "74": (2, ("5.1",)),
    "75": (2, ("permanganates",)),
    "76": (3, ("5.2",)),
    "77": (4, _EXPLOSIVES),
    "78": (4, _EXPLOSIVES),
    "87": (2, _STRONG_EXPLOSIVES),
    "88": (3, _STRONG_EXPLOSIVES),
    "90": (2, ("7",)),
    "91": (2, ("3",)),
    "100": (1, ("4.1",)),
    "122": (2, ("6.2",)),
    "123": (1, ("6.2",)),
    "138": (2, ("peroxides",)),
}
CLEAR_OF_QUARTERS, VENTILATED_HOLD = "40", "85"
SEGREGATION_CODES = frozenset([*_AS_CLASS, _AS_CLASS_9_ONLY, *_KEEP_FROM])
# From the most lenient.
_CATEGORIES = ("", "A", "B", "E", "01", "02", "03", "04", "C", "D", "05")


class Demand(NamedTuple):
    """Keep this far from a class or a segregation group. `code` is empty for the general table."""

    level: int
    target: str
    own_class: str = ""
    code: str = ""


class Provisions(NamedTuple):
    """Where the goods may be any of several rows of the list, the strictest of each holds."""

    un_number: str
    name: str
    listed: bool
    understood: bool
    """Whether its class is known, and each of its labels is a class."""
    limited_quantity: bool
    primary: frozenset[str]
    subsidiary: frozenset[str]
    only_possible: frozenset[str]
    """Those subsidiary hazards that the file does not give, and only some of the rows have."""
    stated_groups: frozenset[str]
    derived_groups: frozenset[str]
    category: str
    codes: tuple[str, ...]
    traits: frozenset[str]
    """The classes and groups that others must take it for."""
    demands: tuple[Demand, ...]

    @property
    def words(self) -> str:
        """As a finding names it."""
        if not self.un_number:
            return f"class {'/'.join(sorted(self.primary)) or 'unknown'} goods"
        # The list's names go on to say what the entry covers.
        name = re.split(r",? (?:with|containing|not|or)\b| \(", self.name)[0]
        return f"UN {self.un_number} {shorten(name, 60, placeholder='…')}".strip()


def _divisions(labels: Iterable[str]) -> frozenset[str]:
    return frozenset(division for label in labels for division in divisions(label))


def _common_name(rows: list[Substance]) -> str:
    """As much of the name as holds for all the rows."""
    names = [row.name.split(", ") for row in rows]
    shared = [parts[0] for parts in takewhile(lambda parts: len(set(parts)) == 1, zip(*names, strict=False))]
    return ", ".join(shared or min(names, key=len, default=[]))


def _stated_groups(goods: DangerousGoods) -> frozenset[str]:
    """From "SGG1", "1a" or "Acids"."""
    said = " ".join(goods.segregation_groups).lower()
    numbers = {int(number) for number in re.findall(r"[0-9]{1,3}", said)}
    return frozenset(group for group, number in GROUPS.items() if number in numbers or group[:-1] in said)


def _derived_groups(row: Substance) -> Iterator[str]:
    if {"53", "58"} <= set(row.codes):
        yield "acids"
    for group, (pattern, classes) in _GROUP_BY_NAME.items():
        if re.search(pattern, row.name, re.IGNORECASE) and (not classes or row.imdg_class in classes):
            yield group


def _demands(classes: Iterable[str], codes: Iterable[str]) -> Iterator[Demand]:
    as_classes = [(own, "") for own in sorted(classes)]
    for code in codes:
        if code in _KEEP_FROM:
            level, targets = _KEEP_FROM[code]
            yield from (Demand(level, target, code=code) for target in targets)
        elif code in _AS_CLASS:
            as_classes.append((_AS_CLASS[code], code))
    for own, code in as_classes:
        levels = zip(LEVELS[CLASSES.index(own)].tolist(), CLASSES, strict=True)
        yield from (Demand(level, target, own, code) for level, target in levels if level)


@lru_cache(maxsize=8192)
def provisions(goods: DangerousGoods) -> Provisions:
    rows, given = rows_for(goods), goods.imdg_class.strip("? ")
    labels = [label for label in goods.subsidiary if label.strip("0. ")]
    listed_classes = _divisions(row.imdg_class for row in rows)
    # If the file and the list disagree on the class, both count.
    primary = (divisions(given) & listed_classes) or (divisions(given) | listed_classes)
    # A label may only repeat the class, as "2" does for 2.1.
    further = [label for label in labels if not divisions(label) & primary]
    subsidiary = _divisions([*further, *(label for row in rows for label in row.subsidiary)]) - primary
    codes = tuple(dict.fromkeys(code for row in rows for code in row.codes))
    as_class_9 = bool(rows) and all(_AS_CLASS_9_ONLY in row.codes for row in rows)
    classes = subsidiary | ({"9"} if as_class_9 else primary)
    stated = _stated_groups(goods)
    derived = frozenset(group for row in rows for group in _derived_groups(row)) - stated
    limited = goods.limited_quantity
    return Provisions(
        un_number=un_number_of(goods),
        name=goods.name or _common_name(rows),
        listed=bool(rows),
        understood=bool(primary) and all(map(is_class, filter(None, (given, *labels)))),
        limited_quantity=limited,
        primary=primary,
        subsidiary=subsidiary,
        only_possible=frozenset(
            each
            for each in subsidiary - _divisions(further)
            if any(each not in _divisions(row.subsidiary) for row in rows)
        ),
        stated_groups=stated,
        derived_groups=derived,
        category="A" if limited else max((row.category for row in rows), key=_CATEGORIES.index, default=""),
        codes=() if limited else codes,
        traits=frozenset() if limited else classes | stated | derived,
        demands=() if limited else tuple(_demands(classes, codes)),
    )
