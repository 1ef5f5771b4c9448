"""Measure the sweep, and auto-stow on real calls and with ballast, and print the tables of docs/benchmarks.md.

    python -m tests.benchmarks.planning [sweep] [real] [ballast]

Run it on an otherwise idle machine. It takes about ten minutes; the last two need ../shared.
"""

from itertools import product

import stowplanner
from stowplanner.model.edits.discharge import unloaded
from tests.benchmarks.tables import SEEDS, heading, measure, row, span, spans
from tests.shared_data import DATA, benchmark_files


def sweep():
    heading("Seed", "Gaps filled", "Different non-dominated plans", "GM, m", "Rehandles", "Restows")
    for seed, filled in product(SEEDS, (False, True)):
        call = stowplanner.example("feeder", seed)
        points = stowplanner.sweep(call, stop=stowplanner.TimeLimit(30), fill_gaps=filled)
        plans = [point.assessment for point in points if point.non_dominated]
        front = {(round(plan.gm_m, 2), plan.yard_rehandles, plan.restows) for plan in plans}
        gm, rehandles, restows = zip(*front, strict=True)
        row(seed, "yes" if filled else "no", len(front), span(gm, "{:.2f}"), span(rehandles), span(restows))


def real():
    heading("Call", "Boxes replanned", "Ashore", "Restows, ours", "Restows, the real plan")
    for name, files, port in (
        ("OOCL Beijing, `--replan USLGB`", ("baplie/oocl_beijing_2.0.edi", "profiles/oocl_beijing.staf.txt"), "USLGB"),
        ("Estelle Maersk, `--replan all`", ("baplie/estelle_maersk_1.5.edi",), None),
    ):
        real = stowplanner.read(*(DATA / file for file in files))
        call = unloaded(real, port)
        ours = stowplanner.solve(call).assessment
        row(name, f"{call.to_load.sum():,}", ours.unplaced, ours.restows, stowplanner.evaluate(real).restows)


def ballast():
    heading("Ballast", "Ashore", "Ballast, t", "GM, m", "Shear, of limit", "Bending, of limit", "Rules broken")
    call = stowplanner.read(*benchmark_files("VMHigh1"), rules="ordinary")
    for allowed in (True, False):
        plans = [stowplanner.solve(call.with_settings(may_ballast=allowed), seed=seed).assessment for seed in SEEDS]
        broken = {each.rule + " (on arrival)" * each.on_arrival for plan in plans for each in plan.violations}
        figures = [
            (plan.unplaced, sum(plan.project.plan.tanks.values()), plan.gm_m, *plan.loading.strength_used)
            for plan in plans
        ]
        cells = spans(figures, "{}", "{:,.0f}", "{:.2f}", "{:.1%}", "{:.1%}")
        row(("not " * (not allowed)) + "allowed", *cells, ", ".join(sorted(broken)))


if __name__ == "__main__":
    stowplanner.solve(stowplanner.example("feeder"), stop=stowplanner.IterationLimit(1))
    measure(sweep, real, ballast)
