"""How far apart two consignments must be, and which provision says so."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from stowplanner.assess.dangerous_goods.classes import CLASSES, LEVEL_WORDS
from stowplanner.assess.dangerous_goods.provisions import GROUPS, Demand, Provisions
from stowplanner.model.cargo.container import DangerousGoods
from stowplanner.model.values import Ints

_TRAITS = (*CLASSES, *GROUPS)


def _applies(demand: Demand, one: Provisions, other: Provisions) -> bool:
    if one.un_number and one.un_number == other.un_number and one.listed:
        # One substance does not clash with itself. But an "n.o.s." number covers many, which the file may tell apart.
        return demand.target in other.stated_groups - one.stated_groups
    if len(one.primary) == 1 and one.primary == other.primary:
        # Two of one class need no segregation for a subsidiary hazard alone.
        return not demand.own_class and demand.target in other.traits - other.subsidiary
    return demand.target in other.traits


def strictest(one: Provisions, other: Provisions) -> tuple[int, str]:
    """The level of segregation from 0 to 4, and the provision in words."""
    found = [
        (demand, first, second)
        for first, second in ((one, other), (other, one))
        for demand in first.demands
        if _applies(demand, first, second)
    ]
    if not found:
        return 0, ""
    demand, first, second = max(found, key=lambda each: (each[0].level, not each[0].code))
    return demand.level, _provision_words(demand, first, second)


def _class_words(name: str, goods: Provisions) -> str:
    return f"subsidiary hazard {name}" if name in goods.subsidiary else f"class {name}"


def _provision_words(demand: Demand, first: Provisions, second: Provisions) -> str:
    target = demand.target if demand.target in GROUPS else _class_words(demand.target, second)
    asked = f"{LEVEL_WORDS[demand.level]} {target}"
    if not demand.code:
        return f"IMDG 7.2.4: {_class_words(demand.own_class, first)} {asked}"
    source = f"49 CFR 176.84, code {demand.code} of UN {first.un_number}"
    if demand.own_class:
        return f"{source}: as class {demand.own_class}, {asked}"
    if demand.target in second.derived_groups:
        return f"{source}: {asked}, a group derived from the list"
    return f"{source}: {asked}"


def level_table(goods: Sequence[Provisions]) -> Ints:
    """The level of `strictest` for each two."""
    asks = np.zeros((len(goods), len(_TRAITS)), np.int8)
    for row, each in zip(asks, goods, strict=True):
        for demand in each.demands:
            row[_TRAITS.index(demand.target)] = max(row[_TRAITS.index(demand.target)], demand.level)
    levels = np.zeros((len(goods), len(goods)), np.int8)
    for trait, asked in zip(_TRAITS, asks.T, strict=True):
        has_trait = np.array([trait in each.traits for each in goods], np.bool_)
        np.maximum(levels, np.outer(asked, has_trait), out=levels)
    levels = np.maximum(levels, levels.T)
    # The exemptions are only for two of one class or one UN number.
    for one, other in np.argwhere(np.triu(levels)).tolist():
        if goods[one].primary == goods[other].primary or goods[one].un_number == goods[other].un_number:
            levels[one, other] = levels[other, one] = strictest(goods[one], goods[other])[0]
    return levels


def comparable(goods: DangerousGoods) -> DangerousGoods:
    """Without what has no bearing on segregation, so that like consignments are equal."""
    return replace(goods, flash_point_c=None, name="")
