"""Writing a plan as CSV, a row a box. `load_list` reads it back."""

import csv
import io

from stowplanner.formats.table import guarded
from stowplanner.model.position import position_text
from stowplanner.model.project import Project

COLUMNS = (
    *("container", "size_type", "gross_mass_kg", "load_port", "discharge_port", "cell", "lcg_m", "tcg_m", "vcg_m"),
    *("sequence", "crane", "yard_block", "yard_bay", "yard_row", "yard_tier"),
    *(
        "arrival_cell",
        "discharge_call",
        "empty",
        "live_reefer",
        "temperature_c",
        "dangerous",
        "locked",
        "ashore_because",
    ),
)


def plan_csv_bytes(project: Project) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\r\n")
    writer.writerow(COLUMNS)
    plan, stowage = project.plan, project.stowage
    for box, container in enumerate(project.cargo):
        centre = [f"{axis[box]:.3f}" if stowage.stowed[box] else "" for axis in (stowage.lcg, stowage.tcg, stowage.vcg)]
        place = project.yard.place_of(box)
        writer.writerow(
            [
                guarded(container.number),
                guarded(container.size_type),
                round(container.mass * 1000),
                guarded(container.load_port),
                guarded(container.discharge_port),
                position_text(plan.position[box]),
                *centre,
                plan.sequence[box] or "",
                plan.crane[box] or "",
                *([guarded(place.block), *place[1:]] if place else [""] * 4),
                position_text(project.arrival[box]),
                project.calls_away[box],
                "yes" * container.empty,
                "yes" * container.live_reefer,
                "" if container.temperature_c is None else f"{container.temperature_c:g}",
                guarded(" ".join(f"{goods.imdg_class}/{goods.un_number}".rstrip("/") for goods in container.dangerous)),
                "yes" * bool(plan.locked[box]),
                guarded(plan.reasons.get(box, "")),
            ]
        )
    return text.getvalue().encode()
