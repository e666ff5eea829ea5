"""The options with which a command takes its people from a rota spreadsheet."""

import argparse
from collections.abc import Sequence
from typing import TYPE_CHECKING

from simulator.errors import InputError
from simulator.messages.message import Message, Option

if TYPE_CHECKING:
    from simulator.scenario.read.loading import ScenarioFile


def add_all(parser: argparse.ArgumentParser, more_help: str = "") -> None:
    """Add --rota, and the options that say how to read it."""
    add = parser.add_argument
    about = f"take the people and their shifts from a spreadsheet{more_help}"
    add("--rota", action="append", metavar="FILE", help=about)
    add("--rota-sheet", metavar="NAME", help="the sheet to read, if several have a rota")
    about = "what a code in the rota means, as in Early=7am-3pm or Training=off; repeatable"
    add("--shift-code", action="append", metavar="CODE=HOURS", help=about)


def paths_in(given: argparse.Namespace) -> list[str]:
    """Return the paths of the rotas that were given, if the command takes any."""
    return getattr(given, "rota", None) or []


def read_scenarios(given: argparse.Namespace, paths: Sequence[str]) -> list["ScenarioFile"]:
    """Read some scenario files, with --set and any --rota applied to each."""
    from simulator.scenario.read.loading import read_scenario
    from simulator.scenario.read.overrides import parse_overrides

    overrides = parse_overrides(given.set)
    rotas = paths_in(given)
    if not rotas:
        for name in "rota_sheet", "shift_code":
            if getattr(given, name, None):
                option = Option("--" + name.replace("_", "-"))
                raise InputError(
                    Message("importing.needs_rota", option=option, rota=Option("--rota"))
                )
        return [read_scenario(path, overrides) for path in paths]

    from simulator.importing.staffing import read_with_rotas

    codes = {}
    for text in given.shift_code or ():
        code, _, hours = text.partition("=")
        codes[code] = hours
    return read_with_rotas(paths, overrides, rotas, given.rota_sheet, codes)
