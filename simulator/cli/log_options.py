"""How `replay` and `fit` are told about a log of visits."""

import argparse
from typing import TYPE_CHECKING

from simulator.cli import options
from simulator.observed.reading.dates import ORDERS
from simulator.observed.reading.headers import ROLES, SECONDS_IN
from simulator.report.progress import progress_bar
from simulator.text.console import printable, tell

if TYPE_CHECKING:
    from simulator.observed.reading.visits import Visits

_ABOUT = {
    "arrival": "when the customer came",
    "start": "when service began",
    "end": "when service ended",
    "service": "how long service took",
    "date": "the day",
}


def add_all(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a CSV file or a workbook, with a row for each visit")
    for role in ROLES:
        add(f"--{role}", metavar="COLUMN", help=_ABOUT[role])
    add("--unit", type=_unit, choices=SECONDS_IN, help="of plain numbers (default: seconds)")
    orders = parser.add_mutually_exclusive_group()
    for order, example in zip(ORDERS, ("1 February", "January 2"), strict=True):
        orders.add_argument(
            f"--{order}",
            dest="order",
            action="store_const",
            const=order,
            help=f"01/02 is {example}",
        )
    options.add_json(parser)


def _unit(word: str) -> str:
    """`s`, `min` and `hour` will do."""
    return next((unit for unit in SECONDS_IN if word and unit.startswith(word.lower())), word)


def read(given: argparse.Namespace) -> "Visits":
    from simulator.observed.reading.visits import read_visits

    named = {role: name for role in ROLES if (name := getattr(given, role)) is not None}
    with progress_bar() as progress:
        progress("Reading the log", None)
        visits = read_visits(given.file, named, given.unit, given.order)
    for note in visits.notes:
        tell(printable(f"Note: {note}"))
    return visits
