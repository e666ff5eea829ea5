"""The options by which `replay` and `fit` are told how to read a log."""

import argparse
from collections.abc import Iterable
from typing import cast

from simulator.cli import options
from simulator.logs.options import DECIMAL_MARKS, REPEATS, ROLES, Given, Options, checked
from simulator.logs.values.dates import ORDERS
from simulator.messages.message import Message
from simulator.text.console import printable, tell
from simulator.text.times import SECONDS_IN, seconds_in


def add_all(parser: argparse.ArgumentParser) -> None:
    """Add the log's file, --json, and the options that name its columns and choose its rows."""
    parser.add_argument("file", metavar="FILE", help="a CSV file or a workbook")
    options.add_json(parser)
    columns = parser.add_argument_group(
        "columns", "Each is guessed unless given by its header or its number, or as `none`."
    )
    add = columns.add_argument
    for role, about in ROLES.items():
        add(f"--{role}".replace("_", "-"), metavar="COLUMN", help=about)
    add("--case", metavar="COLUMN", help="the number that the steps of one customer share")
    add = parser.add_argument_group("rows and values").add_argument
    add("--where", action="append", metavar="COLUMN=VALUE", help="use only such rows; repeatable")
    add("--sheet", action="append", metavar="NAME", help="read only this sheet; repeatable")
    add("--since", metavar="DATE", help="use only the rows of this date and later: 2026-03-02")
    add("--until", metavar="DATE", help="use only the rows of this date and earlier")
    add("--weekday", metavar="DAYS", help="use only such days: mon, or sat,sun, or mon-fri")
    add("--hours", metavar="FROM-TO", help="when the desk was open and recorded: 08:00-18:00")
    add("--gave-up", action="append", metavar="VALUE", help="an outcome that means so; repeatable")
    add("--unit", type=_unit, choices=SECONDS_IN, help="of plain numbers (default: seconds)")
    add(
        "--decimal",
        choices=DECIMAL_MARKS,
        help="the mark in numbers such as 1.250 (default: found)",
    )
    add("--repeats", choices=REPEATS, help="what to do with further rows for the same interval")
    add("--encoding", help="of a text file, such as shift_jis (default: guessed)")
    orders = parser.add_mutually_exclusive_group()
    for order, example in zip(ORDERS, ("1 February", "January 2"), strict=True):
        about = f"01/02 is {example}"
        orders.add_argument(
            f"--{order}", dest="order", action="store_const", const=order, help=about
        )


def _unit(word: str) -> str:
    """Return the full name of a unit that is given as `s`, `min` or `hour`, or else the word
    itself.
    """
    lower = word.lower()
    for unit in reversed(SECONDS_IN):
        if SECONDS_IN[unit] == seconds_in(lower) or (lower and unit.startswith(lower)):
            return unit
    return word


def options_in(given: argparse.Namespace, by: str | None = None) -> Options:
    """Return the options for reading the log, checked. ``by`` is the column of its classes."""
    return checked(cast(Given, {key: getattr(given, key) for key in Given.__annotations__}), by)


def tell_notes(notes: Iterable[Message | str]) -> None:
    """Print the notes on how a log was read, on standard error."""
    for note in notes:
        tell(printable(str(Message("report.note", note=note))))
