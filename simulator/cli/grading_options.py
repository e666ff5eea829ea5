"""The options that `check`, `hunt` and `timeline` share."""

import argparse

from simulator.core.errors import InputError
from simulator.course.layouts import LAYOUTS
from simulator.models.parameters import Parameter
from simulator.text.console import printable

LONGEST_SECONDS = 86_400
TIMEOUT = Parameter("--timeout", 0.001, LONGEST_SECONDS, whole=False)


def add_self_checks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--self-checks", action="store_true", help="the layout with self-checkouts")


def add_program(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "--program",
        metavar="CMD",
        required=required,
        help='the program to test, such as "java Main3"; it gets each input on stdin',
    )
    parser.add_argument("--timeout", default="10", help="seconds for one input (default: 10)")


def require_layout(level: int, self_checks: bool) -> None:
    if not any((one.level, one.self_checks) == (level, self_checks) for one in LAYOUTS):
        raise InputError(f"--self-checks is for levels 4 and 5, not level {level}")


def print_indented(lines: list[str]) -> None:
    for line in lines:
        print(f"    {printable(line)}")
