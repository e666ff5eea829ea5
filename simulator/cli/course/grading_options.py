"""The options that `check`, `hunt` and `timeline` share."""

import argparse

from simulator.classics.parameters import Parameter
from simulator.course.editions import EDITIONS
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.catalogue import level_stage
from simulator.grading.program import Program
from simulator.grading.program.shadowing import shadowing
from simulator.text.console import printable, tell

LEVELS = range(1, 6)
LONGEST_SECONDS = 86_400
TIMEOUT = Parameter("--timeout", 0.001, LONGEST_SECONDS, whole=False)


def add_edition(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--self-checks", action="store_true", help="the layout with self-checkouts")
    parser.add_argument("--edition", choices=EDITIONS, help="another edition, in place of a level")


def add_program(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "--program",
        metavar="CMD",
        required=required,
        help='the program to test, such as "java Main" or "java Main{stage}"; it gets each input '
        "on stdin",
    )
    parser.add_argument("--timeout", default="10", help="seconds for one input (default: 10)")


def stages(level: int | None, given: argparse.Namespace) -> list[CourseStage]:
    """None if the arguments leave it open."""
    if given.edition and (level or given.self_checks):
        raise InputError("--edition takes no level and no --self-checks: the input tells the stage")
    if given.edition:
        return EDITIONS[given.edition].stages
    return [level_stage(level, given.self_checks)] if level else []


def program(command: str, timeout: float) -> Program:
    parsed = Program.parse(command)
    if note := shadowing(parsed, timeout):
        tell(f"waitline: note: {note}")
    return parsed


def print_indented(lines: list[str]) -> None:
    for line in lines:
        print(f"    {printable(line)}")
