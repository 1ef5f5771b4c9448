"""Measure auto-stow and the sweep, and print the tables of docs/benchmarks.md.

    python -m tests.benchmarks.planning [examples] [sweep] [real] [ballast] [refereed]

Run it on an otherwise idle machine. It takes about a quarter of an hour; the last three need ../shared.
"""

import csv
import math
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

import stowplanner
from stowplanner.model.discharge import unloaded
from tests.benchmarks.tables import SEEDS, heading, measure, row, span
from tests.shared_data import BENCHMARK, DATA, INSTANCES, benchmark_files, referee


def examples():
    heading(
        "Example",
        "Boxes to load",
        "Seconds",
        "Ashore",
        "Violations",
        "List, °",
        "GM, m",
        "Rehandles",
        "Restows",
        "Cranes, h",
    )
    for name in ("feeder", "panamax", "megamax"):
        calls, plans, seconds = [stowplanner.example(name, seed) for seed in SEEDS], [], []
        for call in calls:
            began = time.perf_counter()
            plans.append(stowplanner.solve(call).assessment)
            seconds.append(time.perf_counter() - began)
        row(
            name,
            span([int(call.unplaced.sum()) for call in calls]),
            span(seconds, "{:.1f}"),
            span([plan.unplaced for plan in plans]),
            span([len(plan.violations) for plan in plans]),
            span([abs(plan.list_deg) for plan in plans], "{:.2f}"),
            span([plan.gm_m for plan in plans], "{:.2f}"),
            span([plan.yard_rehandles for plan in plans]),
            span([plan.restows for plan in plans]),
            span([plan.crane_hours for plan in plans], "{:.1f}"),
        )


def sweep():
    heading("Seed", "Different non-dominated plans", "GM, m", "Rehandles", "Restows")
    for seed in SEEDS:
        points = stowplanner.sweep(stowplanner.example("feeder", seed), stop=stowplanner.TimeLimit(30))
        plans = [point.assessment for point in points if point.non_dominated]
        front = {(round(plan.gm_m, 2), plan.yard_rehandles, plan.restows) for plan in plans}
        gm, rehandles, restows = zip(*front, strict=True)
        row(seed, len(front), span(gm, "{:.2f}"), span(rehandles), span(restows))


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
    heading("Ballast", "Ashore", "Ballast, t", "GM, m", "Shear, % of limit", "Bending, % of limit", "Rules broken")
    call = stowplanner.read(*benchmark_files("VMHigh1"), rules="ordinary")
    for allowed in (True, False):
        plan = stowplanner.solve(call.changed(settings=replace(call.settings, may_ballast=allowed))).assessment
        broken = {each.rule + " (on arrival)" * each.on_arrival for each in plan.violations}
        shear, bending = (f"{100 * share:.1f}" for share in plan.loading.strength_used)
        water = f"{sum(plan.project.plan.tanks.values()):,.0f}"
        row(
            ("not " * (not allowed)) + "allowed",
            plan.unplaced,
            water,
            f"{plan.gm_m:.2f}",
            shear,
            bending,
            ", ".join(sorted(broken)),
        )


def refereed():
    with (BENCHMARK / "published.csv").open() as file:
        published = {
            line["instance"]: min(float(line[f"obj_{s}s"]) for s in (60, 300, 600)) for line in csv.DictReader(file)
        }
    heading("Instance", "Hard rules", "Ashore", "Objective", "Best published", "Ratio")
    ratios, gm_errors = [], []
    for instance in INSTANCES:
        call = stowplanner.read(*benchmark_files(instance), rules="benchmark")
        gm_errors.append(abs(stowplanner.evaluate(call).gm_m - referee(instance)["gm"]))
        with tempfile.TemporaryDirectory() as folder:
            solution = Path(folder) / "solution.txt"
            stowplanner.write(stowplanner.solve(call, stop=stowplanner.TimeLimit(10)).project, solution)
            score = referee(instance, solution)
        ratios.append(score["objective"] / published[instance])
        kept = ", ".join(score["broken"]) or "kept"
        row(
            instance,
            kept,
            score["UL"],
            f"{score['objective']:,.0f}",
            f"{published[instance]:,.0f}",
            f"{ratios[-1]:.2f}",
        )
    print(f"\nGeometric mean of the ratios: {math.prod(ratios) ** (1 / len(ratios)):.2f}")
    print(f"Largest difference from the referee's arrival GM: {max(gm_errors):.1e} m")


if __name__ == "__main__":
    stowplanner.solve(stowplanner.example("feeder"), stop=stowplanner.IterationLimit(1))
    measure(examples, sweep, real, ballast, refereed)
