"""The options that the commands for students and graders share."""

import argparse
from collections.abc import Iterable

from attrs import evolve

from simulator.classics.parameters import Parameter
from simulator.cli import options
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
DRIVERS = Option("--drivers")
TIMEOUT = Parameter(Option("--timeout"), 0.001, LONGEST_SECONDS, whole=False)


def add_edition(parser: argparse.ArgumentParser) -> None:
    """Add --self-checks and --edition to a command's parser."""
    parser.add_argument("--self-checks", action="store_true", help="the layout with self-checkouts")
    parser.add_argument("--edition", choices=EDITIONS, help="another edition, in place of a level")


def add_program(parser: argparse.ArgumentParser, required: bool) -> None:
    """Add --program, --drivers and --timeout to a command's parser."""
    parser.add_argument(
        "--program",
        metavar="CMD",
        required=required,
        help='the program to test, such as "java Main" or "java Main{stage}"; it gets each input '
        "on stdin",
    )
    parser.add_argument(
        "--drivers",
        action="append",
        default=[],
        metavar="STAGE=NAME,...",
        help="what {stage} stands for, if not the stage's number, such as 2=Main5,3=Main6",
    )
    parser.add_argument("--timeout", default="10", help="seconds for one input (default: 10)")


def add_allow_unspecified(parser: argparse.ArgumentParser) -> None:
    """Add --allow-unspecified to a command's parser."""
    parser.add_argument(
        "--allow-unspecified",
        action="store_true",
        help="pass a log that differs only where the course's text may leave the choice open",
    )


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


def required_stages(given: argparse.Namespace) -> list[CourseStage]:
    """Return the stages that --level, --edition and --stage choose. There must be one."""
    chosen = stages(given.level, given)
    if not chosen:
        raise InputError(Message("grading.level_needed", options=LEVEL_OR_EDITION))
    if given.stage is None:
        return chosen
    if not given.edition:
        raise InputError(
            Message(
                "grading.stage_without_edition",
                stage=Option("--stage"),
                edition=Option("--edition"),
            )
        )
    Parameter(Option("--stage"), 1, len(chosen)).check(given.stage)
    return [chosen[given.stage - 1]]


def note_shadowing(program: Program, timeout: float) -> None:
    """Print a note if the program is only Waitline itself."""
    if note := shadowing(program, timeout):
        tell(f"waitline: note: {note}")


def named_program(given: argparse.Namespace) -> Program:
    """Return the program that --program and --drivers name."""
    parsed = Program(()) if given.program is None else Program.parse(given.program)
    if given.drivers and not parsed.has_stages:
        raise InputError(
            Message("grading.drivers_without_stage", option=DRIVERS, program=Option("--program"))
        )
    drivers: dict[int, str] = {}
    for stage, name in options.pairs(DRIVERS, given.drivers, example="2=Main5,3=Main6").items():
        if stage not in map(str, LEVELS):
            raise InputError(Message("grading.no_such_stage", option=DRIVERS, stage=stage))
        drivers[int(stage)] = name
    return evolve(parsed, drivers=drivers)


def check_drivers(program: Program, tested: Iterable[CourseStage]) -> None:
    """Refuse --drivers if it names none of the stages that are tested."""
    numbers = sorted({stage.layout.level for stage in tested})
    if program.drivers and program.drivers.keys().isdisjoint(numbers):
        raise InputError(Message("grading.drivers_unused", option=DRIVERS, stages=numbers))


def print_indented(lines: list[str]) -> None:
    """Print lines under a heading, indented and with control characters escaped."""
    for line in lines:
        print(f"    {printable(line)}")
