"""The options that `check`, `hunt` and `timeline` share."""

import argparse

from simulator.classics.parameters import Parameter
from simulator.course.editions import EDITIONS
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.catalogue import level_stage
from simulator.grading.program import Program
from simulator.grading.program.shadowing import shadowing
from simulator.messages.message import Message, Option
from simulator.text.console import printable, tell

LEVELS = range(1, 6)
LONGEST_SECONDS = 86_400
LEVEL_OR_EDITION = (Option("--level"), Option("--edition"))
TIMEOUT = Parameter(Option("--timeout"), 0.001, LONGEST_SECONDS, whole=False)


def add_edition(parser: argparse.ArgumentParser) -> None:
    """Add --self-checks and --edition to a command's parser."""
    parser.add_argument("--self-checks", action="store_true", help="the layout with self-checkouts")
    parser.add_argument("--edition", choices=EDITIONS, help="another edition, in place of a level")


def add_program(parser: argparse.ArgumentParser, required: bool) -> None:
    """Add --program and --timeout to a command's parser."""
    parser.add_argument(
        "--program",
        metavar="CMD",
        required=required,
        help='the program to test, such as "java Main" or "java Main{stage}"; it gets each input '
        "on stdin",
    )
    parser.add_argument("--timeout", default="10", help="seconds for one input (default: 10)")


def stages(level: int | None, given: argparse.Namespace) -> list[CourseStage]:
    """Return the stage of a level or the stages of --edition, or none if neither is given."""
    if given.edition and (level or given.self_checks):
        raise InputError(
            Message(
                "grading.edition_with_level",
                edition=Option("--edition"),
                self_checks=Option("--self-checks"),
            )
        )
    if given.edition:
        return EDITIONS[given.edition].stages
    return [level_stage(level, given.self_checks)] if level else []


def program(command: str, timeout: float) -> Program:
    """Return the program that --program names, with a note if it is only Waitline itself."""
    parsed = Program.parse(command)
    if note := shadowing(parsed, timeout):
        tell(f"waitline: note: {note}")
    return parsed


def print_indented(lines: list[str]) -> None:
    """Print lines under a heading, indented and with control characters escaped."""
    for line in lines:
        print(f"    {printable(line)}")
