"""The list of substances: the sea columns of 49 CFR 172.101."""

import csv
import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from stowplanner.assess.dangerous_goods.classes import divisions
from stowplanner.model.cargo.container import DangerousGoods
from stowplanner.resource_files import RESOURCES

ABOUT_THE_LIST = (
    "Dangerous goods are screened by the US list of substances (49 CFR 172.101), which is close to the IMDG Code's but "
    "is not it. The manifest names each substance's stowage codes that are not applied."
)
_PACKING_GROUPS = {"1": "I", "2": "II", "3": "III"}


class Substance(NamedTuple):
    """One row of the list. `codes` are those of 49 CFR 176.84."""

    name: str
    imdg_class: str
    subsidiary: tuple[str, ...]
    packing_group: str
    category: str
    codes: tuple[str, ...]


@cache
def _by_un_number() -> dict[str, list[Substance]]:
    table = defaultdict(list)
    with (RESOURCES / "dangerous_goods" / "substances.csv").open(encoding="utf-8", newline="") as file:
        for number, name, imdg_class, subsidiary, group, category, codes in list(csv.reader(file))[1:]:
            row = Substance(name, imdg_class, tuple(subsidiary.split()), group, category, tuple(codes.split()))
            table[number].append(row)
    return dict(table)


def un_number_of(goods: DangerousGoods) -> str:
    """Four digits, or nothing if the file gave no such number."""
    found = re.fullmatch(r"(?:UN)? *([0-9]{1,4})", goods.un_number.strip().upper())
    return found[1].zfill(4) if found else ""


def rows_for(goods: DangerousGoods) -> list[Substance]:
    """The rows that the goods may be, narrowed by their class and packing group where these fit any."""
    rows = _by_un_number().get(un_number_of(goods), [])
    rows = [row for row in rows if divisions(row.imdg_class) & divisions(goods.imdg_class)] or rows
    if len({row.imdg_class for row in rows}) > 1:
        # Some files give class 2, and the division as a label.
        rows = [row for row in rows if row.imdg_class in goods.subsidiary] or rows
    group = _PACKING_GROUPS.get(goods.packing_group, goods.packing_group.upper())
    return [row for row in rows if row.packing_group == group] or rows
