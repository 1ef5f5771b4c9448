"""The dangerous goods manifest: a row for each consignment on board."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stowplanner.assess.dangerous_goods.provisions import (
    CLEAR_OF_QUARTERS,
    SEGREGATION_CODES,
    VENTILATED_HOLD,
    Provisions,
    provisions,
)
from stowplanner.assess.dangerous_goods.stowage_category import quarters_known
from stowplanner.model.cargo.container import DangerousGoods
from stowplanner.model.project import Project
from stowplanner.model.ship.position import position_text
from stowplanner.model.ship.vessel import Vessel

_CODE_WORDS = {"25": "protect from heat", CLEAR_OF_QUARTERS: "clear of quarters", VENTILATED_HOLD: "ventilated hold"}


class ManifestRow(NamedTuple):
    cell: str
    container: str
    size_type: str
    gross_mass_kg: int
    load_port: str
    discharge_port: str
    un_number: str
    substance: str
    hazard_class: str
    packing_group: str
    flash_point_c: float | None
    stowage_category: str
    remarks: str


def class_words(goods: DangerousGoods) -> str:
    """With the subsidiary hazards in brackets, the list's among them."""
    found = provisions(goods)
    given = goods.imdg_class.strip("? ") or "/".join(sorted(found.primary)) or "?"
    return " ".join([given, *(f"({label})" for label in sorted(found.subsidiary - found.only_possible))])


def remarks_on(goods: Provisions, vessel: Vessel) -> str:
    """What a person must know, or check by hand."""
    if goods.limited_quantity:
        return "limited quantity"
    remarks = [] if goods.listed else ["not in the list: screened by class only"]
    if goods.only_possible:
        remarks.append(f"screened as if also class {' and '.join(sorted(goods.only_possible))}")
    remarks += [*sorted(goods.stated_groups), *(f"{group} (derived)" for group in sorted(goods.derived_groups))]
    applied = SEGREGATION_CODES | {CLEAR_OF_QUARTERS} if quarters_known(vessel) else SEGREGATION_CODES
    if left := [code for code in goods.codes if code not in applied]:
        codes = (f"{code} ({_CODE_WORDS[code]})" if code in _CODE_WORDS else code for code in left)
        remarks.append(f"not applied: {', '.join(codes)}")
    return "; ".join(remarks)


def goods_words(goods: DangerousGoods, vessel: Vessel) -> str:
    found = provisions(goods)
    name = found.words if found.un_number else ""
    category = f"stowage category {found.category}" if found.category else ""
    return "; ".join(filter(None, (name, f"class {class_words(goods)}", category, remarks_on(found, vessel))))


def manifest(project: Project) -> Iterator[ManifestRow]:
    """By cell. Of a bare list, with nothing on board, it has all the boxes."""
    positions, cargo = project.plan.position, project.cargo
    listed = cargo.dangerous & (project.stowage.aboard | (not positions.any()))
    for box in sorted(np.flatnonzero(listed).tolist(), key=positions.__getitem__):
        each = cargo[box]
        for goods in dict.fromkeys(each.dangerous):
            found = provisions(goods)
            yield ManifestRow(
                position_text(positions[box]),
                each.number,
                each.size_type,
                round(each.mass * 1000),
                each.load_port,
                each.discharge_port,
                found.un_number or goods.un_number,
                found.name,
                class_words(goods),
                goods.packing_group,
                goods.flash_point_c,
                found.category,
                remarks_on(found, project.vessel),
            )
