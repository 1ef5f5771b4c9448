"""What a method will not heed in a project, said before it runs."""

import numpy as np

from stowplanner.model.project import Project
from stowplanner.model.stowage.places import handling_restrictions

_CHECKED = "What the plan breaks is listed afterwards."


def _unheeded(project: Project, *more: tuple[object, str]) -> str:
    cargo, layout, vessel, mine = project.cargo, project.layout, project.vessel, project.to_load
    found = [
        words
        for applies, words in (
            (np.isfinite([layout.max_mass_40, layout.max_height, layout.max_mass_20[:, 0]]).any(), "stack limits"),
            (cargo.live_reefer[mine].any(), "reefer plugs"),
            ((cargo.dangerous | cargo.out_of_gauge)[mine].any(), "dangerous and out-of-gauge cargo"),
            (vessel.stations, "strength"),
            (vessel.hydrostatics, "the limits on stability"),
            *more,
        )
        if applies
    ]
    return f"This method does not heed {', '.join(found)}. {_CHECKED}" if found else ""


def of_imai(project: Project) -> str:
    ports = len(set(project.calls_away[project.to_load].tolist()))
    return _unheeded(project, (ports > 1 and not project.settings.bay_ports, "restows"))


def of_units(project: Project) -> str:
    ordered = handling_restrictions(project.cargo, project.layout)
    unheeded = _unheeded(
        project,
        (((ordered.barred > 0) | ordered.top_only)[project.to_load].any(), "handling codes"),
        (project.settings.bay_ports, "kept bays"),
        (project.settings.block_orders, "orders for blocks"),
    )
    return "This method gives cells to classes, not to boxes; fill them with “Sequence and fill”. " + unheeded


def of_filling(project: Project) -> str:
    has_cells = project.worked.any()
    return "" if has_cells else "This method fills a pre-plan or orders a plan, and there is neither yet."


def of_fetching(project: Project) -> str:
    return (
        of_filling(project) or f"This method uses one crane, and balances the ship only by counting boxes. {_CHECKED}"
    )
