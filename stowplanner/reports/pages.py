"""The pages of a printed plan that are text, tables and plots."""

import numpy as np
from PySide6.QtCore import QRectF

from stowplanner.assess.evaluation import Assessment
from stowplanner.assess.rules.rule import Outcome
from stowplanner.assess.text.port_summary import FIGURES, port_rows
from stowplanner.assess.text.verdict import verdict
from stowplanner.assess.text.workings import MASS_FORMATS, MASS_TITLES, mass_figures, workings
from stowplanner.assess.words import marked
from stowplanner.formats.lists.plan_table import work_rows
from stowplanner.model.ship.position import position_text
from stowplanner.reports.paper import BODY, DISCLAIMER, Heading, Paper
from stowplanner.reports.plots import Inks, draw_plot, gz_plot, loading_plot, strength_plots


def verdict_page(paper: Paper, plan: Assessment) -> None:
    project, checks = plan.project, plan.checks
    voyage, estimated = project.voyage, project.vessel.estimated
    paper.new_page("Stowage plan")
    paper.paragraph(verdict(plan).text, 15, bold=True)
    paper.paragraph("Rotation: " + " › ".join(map(voyage.label, range(voyage.current, len(voyage.calls)))))
    paper.paragraph(f"Estimated data: {', '.join(estimated) or 'none'}.", bold=bool(estimated))
    paper.y += 8
    headings = Heading("Check", 230), Heading("Figure", 230), Heading("Limit", 250), Heading("Outcome", 344)
    rows = [
        (check.title, check.shown_figure, check.limit, f"{check.outcome}: {check.why}" if check.why else check.outcome)
        for check in checks
    ]
    paper.table(headings, rows, bold=[at for at, check in enumerate(checks) if check.outcome == Outcome.FAILED])
    paper.paragraph(DISCLAIMER + " Dangerous goods are screened by class only.")
    paper.need(60)
    paper.y = max(paper.y + 40, BODY.bottom() - 30)
    for at, role in enumerate(("Planner", "Chief officer", "Master", "Place and date")):
        left, width = BODY.left() + at * BODY.width() / 4, BODY.width() / 4 - 24
        paper.rule(paper.y, left, left + width)
        paper.text(QRectF(left, paper.y + 2, width, 14), role)


def remarks_pages(paper: Paper, plan: Assessment) -> None:
    project = plan.project
    sections = {
        "Problems of this plan": [each.message for each in plan.violations if not each.on_arrival],
        "Problems that the ship arrived with": [each.message for each in plan.violations if each.on_arrival],
        "Left ashore": [
            f"{project.cargo.name(box)}: {project.plan.reasons.get(box, 'not planned')}"
            for box in np.flatnonzero(project.unplaced).tolist()
        ],
        "By the estimated data": [each.message for each in plan.doubts],
        "Warnings": [*plan.warnings, *(each.message for each in plan.advice)],
        "Comments": [f"{each.author}, {each.place}: {each.text}" for each in project.comments],
    }
    if any(sections.values()):
        paper.new_page("Problems and remarks")
    for title, lines in sections.items():
        if lines:
            paper.heading(f"{title} ({len(lines):,})")
        for line in lines:
            paper.paragraph(line[:2000])


def condition_pages(paper: Paper, plan: Assessment) -> None:
    paper.new_page(marked("Loading condition", plan.gm_estimated))
    items = [*plan.masses, *([plan.weight] if plan.weight else [])]
    rows = [[item.name, *map(format, mass_figures(item), MASS_FORMATS)] for item in items]
    paper.table(
        [Heading("Item", 230), *(Heading(title, 103, True) for title in MASS_TITLES)], rows, bold=[len(plan.masses)]
    )
    paper.need(130)
    paper.table([Heading("Figure", 100), Heading("Working", 700)], workings(plan))
    if plan.condition is None:
        return
    paper.new_page("Stability and strength")
    for at, plot in enumerate((gz_plot(plan), loading_plot(plan), *strength_plots(plan))):
        width, height = BODY.width() / 2, BODY.height() / 2
        paper.painter.save()
        draw_plot(
            paper.painter,
            QRectF(BODY.left() + at % 2 * width, BODY.top() + at // 2 * height, width - 14, height - 12),
            plot,
            Inks(),
        )
        paper.painter.restore()


def cargo_pages(paper: Paper, plan: Assessment) -> None:
    project, ports = plan.project, port_rows(plan)
    cargo, positions = project.cargo, project.plan.position
    paper.new_page("Cargo on board")
    paper.heading("By discharge port and type")
    headings = [Heading("Port", 74), *(Heading(title, 70, True) for title in FIGURES)]
    paper.table(
        headings, ([row.port, *(f"{figure:,.0f}" for figure in row.figures)] for row in ports), bold=[len(ports) - 1]
    )
    aboard = sorted(np.flatnonzero(positions).tolist(), key=positions.__getitem__)
    basics = (
        Heading("Cell", 80),
        Heading("Container", 120),
        Heading("Type", 60),
        Heading("Tonnes", 70, True),
        Heading("From", 70),
        Heading("To", 70),
    )

    def basic(box: int) -> list[str]:
        each = cargo[box]
        return [
            position_text(positions[box]),
            each.number,
            each.size_type,
            f"{each.mass:.1f}",
            each.load_port,
            each.discharge_port,
        ]

    dangerous = [
        [
            *basic(box),
            " ".join([goods.imdg_class, *(f"({label})" for label in goods.subsidiary)]),
            goods.un_number,
            goods.packing_group,
            _degrees(goods.flash_point_c),
        ]
        for box in aboard
        for goods in dict.fromkeys(cargo[box].dangerous)
    ]
    reefers = [
        [*basic(box), _degrees(cargo[box].temperature_c) or "not given"] for box in aboard if cargo.live_reefer[box]
    ]
    goods_headings = (
        Heading("Class", 90),
        Heading("UN number", 90),
        Heading("Packing group", 100),
        Heading("Flash point", 90, True),
    )
    for title, more, rows in (
        ("Dangerous goods", goods_headings, dangerous),
        ("Live reefers", (Heading("Setting", 90, True),), reefers),
    ):
        paper.heading(title if rows else f"{title}: none")
        paper.table([*basics, *more], rows)


def _degrees(celsius: float | None) -> str:
    return "" if celsius is None else f"{celsius:g} °C"


def work_pages(paper: Paper, plan: Assessment) -> None:
    _, *rows = work_rows(plan.project)
    titles = "Order", "Container", "Type", "kg", "To", "From", "Cell", "On top", "Remarks"
    headings = [
        Heading(title, width, title in ("Order", "kg", "On top"))
        for title, width in zip(titles, (60, 130, 60, 80, 80, 130, 90, 64, 360), strict=True)
    ]
    for crane in sorted({row[1] or 0 for row in rows}):
        paper.new_page(f"Work list, crane {crane}" if crane else "Work list")
        paper.table(
            headings,
            (
                ["" if cell is None else str(cell) for cell in (row[0], *row[2:])]
                for row in rows
                if (row[1] or 0) == crane
            ),
        )
