"""The command line; see docs/command-line.md."""

import argparse
import io
import json
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

import msgspec
from tqdm import tqdm

from stowplanner.assess.comparison import KINDS, compare, tally
from stowplanner.assess.evaluation import Assessment, evaluate
from stowplanner.assess.summary import all_warnings, summary, summary_text
from stowplanner.assess.verdict import verdict
from stowplanner.error_log import log_error
from stowplanner.examples.catalogue import example, titles
from stowplanner.formats.errors import FileError
from stowplanner.formats.reading import read
from stowplanner.model.discharge import unloaded
from stowplanner.model.project import Project
from stowplanner.model.settings import Blockers, Rules
from stowplanner.saving import FORMATS, encoded, format_for, write
from stowplanner.solvers.method import Progress, Report
from stowplanner.solvers.pareto import OBJECTIVES
from stowplanner.solvers.registry import METHODS, options_from
from stowplanner.solvers.solving import SolveSettings, solve, usual_seconds
from stowplanner.solvers.stop import Cancel, FirstOf, Stop, TimeLimit
from stowplanner.solvers.sweeping import sweep, usual_sweep_seconds

DONE, FAULTY, UNUSABLE = 0, 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        named = words and words[0] in (*_COMMANDS, "-h", "--help", "--version")
        arguments = _parser().parse_args(words) if named else _window_parser().parse_intermixed_args(words)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except (FileError, ValueError) as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return _fail("interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNUSABLE
    except Exception as error:
        log = log_error(error)
        return _fail(f"an unexpected error occurred ({error!r})" + (f"; the details are in {log}" if log else ""))
    return status


def _fail(message: str) -> int:
    print(f"stowplanner: {message}", file=sys.stderr)
    return UNUSABLE


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def _add_inputs(parser: argparse.ArgumentParser, count: str = "+") -> None:
    parser.add_argument("files", nargs=count, metavar="FILE", help="project, EDIFACT message, list or ship profile")
    parser.add_argument("--message", type=int, metavar="N", help="which of several messages in a file")
    parser.add_argument("--rules", choices=[rules.value for rules in Rules], help="default: the project's")
    parser.add_argument("--rotation", metavar="A,B,C", type=lambda text: text.split(","), help="the ports in order")


def _window_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="stowplanner", allow_abbrev=False)
    _add_inputs(parser, "*")
    parser.add_argument("--review", action="store_true", help="open read-only, on the verdict")
    parser.set_defaults(run=_window)
    return parser


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="stowplanner",
        usage="stowplanner [FILE ...] [--review] | stowplanner COMMAND ...",
        description="Plan how a container ship is loaded. Without a command, opens the window.",
        epilog="Exit status: 0 done; 1 done, but with violations or boxes left ashore; 2 the input cannot be used.",
    )
    parser.add_argument("--version", action="version", version=f"stowplanner {version('stowplanner')}")
    choice = parser.add_subparsers(title="commands", metavar="COMMAND", prog="stowplanner")
    commands = {}
    for name, (run, purpose) in _COMMANDS.items():
        commands[name] = choice.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        commands[name].set_defaults(run=run)
    for name in ("check", "solve", "sweep", "convert"):
        _add_inputs(commands[name])
        commands[name].add_argument(
            "--blockers", choices=["put-back", "relocated"], help="how the yard digs; default: the project's"
        )
        commands[name].add_argument(
            "--density", type=float, metavar="T/M3", help="of the water; default: the project's"
        )
    for name in ("check", "solve", "sweep", "compare"):
        commands[name].add_argument("--json", action="store_true", help="print the figures as JSON")
    for name in ("solve", "sweep"):
        commands[name].add_argument(
            "--ballast", action=argparse.BooleanOptionalAction, help="whether tanks may be changed"
        )
        commands[name].add_argument("--method", default="auto", choices=METHODS)
        commands[name].add_argument("--cranes", type=int, metavar="N", help="quay cranes; default: the project's")
        commands[name].add_argument(
            "--option", action="append", default=[], metavar="NAME=VALUE", help="a setting of the method"
        )
        commands[name].add_argument(
            "--time-limit", type=float, metavar="S", help="seconds; default: by the call's size"
        )
    for name in ("solve", "sweep", "example"):
        commands[name].add_argument("--seed", type=int, default=0, metavar="N")
    for name in ("solve", "convert", "example"):
        commands[name].add_argument(
            "-o", "--output", required=name != "example", metavar="OUT", help=".stow, .edi, .csv, .xlsx …"
        )
    commands["sweep"].add_argument("-o", "--output", required=True, metavar="DIR")
    commands["solve"].add_argument("--replan", metavar="PORT|all", help="also take off the boxes loaded at this port")
    for name in ("solve", "convert"):
        commands[name].add_argument(
            "--format", metavar="NAME", help=f"{', '.join(FORMATS)}; default: by OUT's extension"
        )
    commands["compare"].add_argument("plans", nargs=2, metavar="FILE", help="the plan, then the one to set against it")
    commands["example"].add_argument("name", nargs="?", metavar="NAME")
    return parser


def _read(arguments: argparse.Namespace) -> Project:
    project = read(*arguments.files, rules=arguments.rules, rotation=arguments.rotation, message=arguments.message)
    blockers, cranes = getattr(arguments, "blockers", None), getattr(arguments, "cranes", None)
    chosen = {
        "blockers": Blockers(blockers.replace("-", " ")) if blockers else None,
        "water_density": getattr(arguments, "density", None),
        "cranes": None if cranes is None else msgspec.structs.replace(project.settings.cranes, count=cranes),
        "may_ballast": getattr(arguments, "ballast", None),
    }
    changes = {name: value for name, value in chosen.items() if value is not None}
    return project.changed(settings=msgspec.structs.replace(project.settings, **changes))


def _read_for_planning(arguments: argparse.Namespace) -> Project:
    project = _read(arguments)
    if not project.vessel.bays:
        raise FileError(arguments.files[0], "has no ship to plan; give a project or a vessel file with it")
    return project


def _solve_settings(arguments: argparse.Namespace, project: Project) -> SolveSettings:
    method = METHODS[arguments.method]
    options = options_from(method, arguments.option)
    if caveat := method.caveat(project):
        print(f"warning: {caveat}", file=sys.stderr)
    return SolveSettings(method=method.name, options=options)


def _warn(assessment: Assessment) -> None:
    for warning in all_warnings(assessment):
        print(f"warning: {warning}", file=sys.stderr)


def _write(project: Project, arguments: argparse.Namespace) -> None:
    write(project, arguments.output, format=arguments.format)
    for caveat in format_for(arguments.output, arguments.format).caveats(project):
        print(f"warning: {arguments.output}: {caveat}", file=sys.stderr)


def _tell(assessment: Assessment, as_json: bool) -> None:
    _warn(assessment)
    print(json.dumps(summary(assessment), indent=1) if as_json else summary_text(assessment))


@contextmanager
def _running(seconds: float | None, usual: int) -> Iterator[tuple[Stop, Report]]:
    """A stop rule that Ctrl+C also ends, and a progress bar if there is a terminal to draw it in."""
    limit, cancel = TimeLimit(usual if seconds is None else seconds), Cancel()
    in_main = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, lambda *_: cancel.set()) if in_main else None
    with tqdm(total=100, disable=None, leave=False, bar_format="{percentage:3.0f}% {bar:20} {desc}") as bar:

        def report(progress: Progress) -> None:
            bar.n = min(round(100 * (progress.share or 0)), 100)
            bar.set_description_str(progress.doing)

        try:
            yield FirstOf(limit, cancel), report
        finally:
            if in_main:
                signal.signal(signal.SIGINT, previous)


def _window(arguments: argparse.Namespace) -> int:
    project = _read(arguments) if arguments.files else None
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise ValueError("there is no display to open the window on; 'stowplanner --help' lists the commands")
    try:
        from stowplanner.gui.application import run
    except ImportError as error:
        raise ValueError(f"Qt cannot be loaded ({error}); packaging/launch.py installs its system libraries") from error
    return run(project, arguments.files, arguments.review)


def _check(arguments: argparse.Namespace) -> int:
    assessment = evaluate(_read(arguments))
    _tell(assessment, arguments.json)
    return FAULTY if assessment.violations else DONE


def _solve(arguments: argparse.Namespace) -> int:
    project = _read_for_planning(arguments)
    if arguments.replan:
        port = None if arguments.replan.lower() == "all" else arguments.replan.upper()
        if port and all(box.load_port != port for box in project.cargo):
            raise ValueError(f"--replan: no box was loaded at {port}")
        project = unloaded(project, port)
    # Better to hear of a bad name now than after the search.
    if format_for(arguments.output, arguments.format) is FORMATS["benchmark"]:
        encoded(project, arguments.output, arguments.format)
    if not Path(arguments.output).resolve().parent.is_dir():
        raise FileError(arguments.output, "cannot be written (there is no such folder)")
    settings = _solve_settings(arguments, project)
    with _running(arguments.time_limit, usual_seconds(project)) as (stop, report):
        result = solve(project, settings, stop, arguments.seed, report)
    if result.remark:
        print(result.remark, file=sys.stderr)
    _write(result.project, arguments)
    _tell(result.assessment, arguments.json)
    return FAULTY if result.assessment.violations or result.assessment.unplaced else DONE


def _sweep(arguments: argparse.Namespace) -> int:
    project, folder = _read_for_planning(arguments), Path(arguments.output)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(folder, f"cannot be used as a folder ({error.strerror})") from error
    settings = _solve_settings(arguments, project)
    with _running(arguments.time_limit, usual_sweep_seconds(project)) as (stop, report):
        points = sweep(project, settings, stop, arguments.seed, report)
    rows, lines = [], [f"{'Weight set':<22}" + "".join(f"{aim.title:>16}" for aim in OBJECTIVES)]
    for number, point in enumerate(points, 1):
        plan, path = point.assessment, None
        if point.non_dominated:
            path = folder / f"{number:02}-{re.sub(r'[^a-z0-9]+', '-', point.weights.name.lower()).strip('-')[:60]}.stow"
            write(plan.project.changed(settings=msgspec.structs.replace(project.settings, weights=point.weights)), path)
        weights = msgspec.to_builtins(point.weights)
        rows.append(
            summary(plan) | {"weights": weights, "non_dominated": point.non_dominated, "file": path and str(path)}
        )
        figures = "".join(f"{aim.text(plan):>16}" for aim in OBJECTIVES)
        faults = f"  {verdict(plan).text}" if plan.violations or plan.unplaced else ""
        lines.append(f"{point.weights.name:<22}{figures}  {path or 'dominated'}{faults}")
    _warn(points[0].assessment)
    print(json.dumps({"points": rows}, indent=1) if arguments.json else "\n".join(lines))
    best = [point.assessment for point in points if point.non_dominated]
    return FAULTY if any(plan.violations or plan.unplaced for plan in best) else DONE


def _convert(arguments: argparse.Namespace) -> int:
    assessment = evaluate(_read(arguments))
    _write(assessment.project, arguments)
    _warn(assessment)
    if assessment.violations:
        print(f"warning: written as it is. {verdict(assessment).text}", file=sys.stderr)
    return FAULTY if assessment.violations else DONE


def _compare(arguments: argparse.Namespace) -> int:
    differences = compare(*map(read, arguments.plans))
    if arguments.json:
        fields = ("container", "before", "after")
        by_kind = {
            kind: [{name: getattr(d, name) for name in fields} for d in differences if d.kind == kind] for kind in KINDS
        }
        print(json.dumps(by_kind, indent=1))
    else:
        lines = [
            f"{d.kind.replace('_', ' '):<14}{d.container:<13}{d.before or '-':>10} -> {d.after or '-'}"
            for d in differences
        ]
        print("\n".join([*lines, tally(differences)]))
    return DONE


def _example(arguments: argparse.Namespace) -> int:
    if arguments.name is None:
        print("\n".join(f"{name:<19}{title}" for name, title in titles().items()))
    elif arguments.output is None:
        raise ValueError("say where to write the example, with -o OUT")
    else:
        write(example(arguments.name, arguments.seed), arguments.output)
    return DONE


_COMMANDS: dict[str, tuple[Callable[[argparse.Namespace], int], str]] = {
    "check": (_check, "read and assess"),
    "solve": (_solve, "discharge this port's boxes and plan the rest"),
    "sweep": (_sweep, "solve for every weight set, and write the non-dominated plans"),
    "convert": (_convert, "write in another format"),
    "compare": (_compare, "list what a second plan adds, lacks, moves or weighs differently"),
    "example": (_example, "write an example call, or list them"),
}
