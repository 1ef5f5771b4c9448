"""The options that change the call's crane settings."""

import argparse

from msgspec.structs import replace

from stowplanner.model.settings import BerthSide, Cranes

# Each option, and the setting that it gives.
_SETTINGS = {
    "--cranes": "count",
    "--crane-rate": "seconds_a_move",
    "--cover-minutes": "cover_seconds",
    "--berth-side": "berth_side",
    "--highest-tier": "highest_tier",
    "--furthest-row": "furthest_row",
    "--twin-lifts": "twin_lifts",
    "--dual-cycling": "dual_cycling",
}


def add_crane_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("quay cranes", "The default of each is the project's.").add_argument
    add("--cranes", type=int, metavar="N", help="how many; 0 for as many as suit the call")
    add("--crane-rate", type=_seconds_a_move, metavar="MOVES/H", help="single lifts an hour, by one crane")
    add("--cover-minutes", type=_cover_seconds, metavar="MIN", help="to take a hatch cover off, or to put it on")
    add("--berth-side", choices=[side.value for side in BerthSide], help="the ship's side that lies to the quay")
    add("--highest-tier", type=int, metavar="TIER", help="the highest tier on deck that they reach; 0 for any")
    add("--furthest-row", type=int, metavar="N", help="how many rows from the quay they reach; 0 for any")
    add("--twin-lifts", action=argparse.BooleanOptionalAction, help="lift two 20 ft boxes of a cell at once")
    add("--dual-cycling", action=argparse.BooleanOptionalAction, help="load a hold while it is discharged")


def with_crane_options(cranes: Cranes, arguments: argparse.Namespace) -> Cranes:
    for option, setting in _SETTINGS.items():
        if (value := getattr(arguments, option[2:].replace("-", "_"), None)) is None:
            continue
        try:
            cranes = replace(cranes, **{setting: BerthSide(value) if setting == "berth_side" else value})
        except ValueError as error:
            raise ValueError(f"{option} {value}: {error}") from error
    return cranes


def _seconds_a_move(text: str) -> float:
    return 3600 / _number(text, 1, 200, "moves an hour")


def _cover_seconds(text: str) -> float:
    return 60 * _number(text, 0.1, 120, "minutes")


def _number(text: str, least: float, most: float, unit: str) -> float:
    refusal = argparse.ArgumentTypeError(f"'{text}' is not a number of {unit} from {least:g} to {most:g}")
    try:
        number = float(text)
    except ValueError as error:
        raise refusal from error
    if not least <= number <= most:
        raise refusal
    return number
