"""The options that say which stored cases to run and how to judge them, for `check` and `grade`."""

import argparse
from collections import defaultdict
from pathlib import Path

from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.course.layouts import Layout
from simulator.errors import InputError
from simulator.grading.checking.cases import GradedCase
from simulator.grading.checking.detection import detect, named_in
from simulator.messages.message import Message
from simulator.messages.phrases import counted, either
from simulator.text.console import tell


def add(parser: argparse.ArgumentParser, program_required: bool) -> None:
    """Add the options that `check` and `grade` share to a command's parser."""
    parser.add_argument(
        "--level",
        type=int,
        choices=grading_options.LEVELS,
        help="default: worked out for each case",
    )
    grading_options.add_edition(parser)
    grading_options.add_program(parser, program_required)
    parser.add_argument("--strict", action="store_true", help="compare bytes, line ends and all")
    grading_options.add_allow_unspecified(parser)
    parser.add_argument("--junit", metavar="FILE", help="write a JUnit XML report")
    options.add_json(parser)


def cases(paths: list[Path], given: argparse.Namespace) -> list[GradedCase]:
    """Return each case with its stage. Say which stages were worked out that no path had named."""
    if stages := grading_options.stages(given.level, given):
        return [GradedCase(path, stages) for path in paths]
    found = []
    unnamed: dict[str, list[int]] = defaultdict(list)
    for path, stage in detect(paths, given.self_checks).items():
        if stage is None:
            raise InputError(
                Message(
                    "grading.level_unknown", path=path, options=grading_options.LEVEL_OR_EDITION
                )
            )
        found.append(GradedCase(path, [stage]))
        if stage != named_in(path, given.self_checks):
            unnamed[_family(stage.layout)].append(stage.layout.level)
    for family, numbers in unnamed.items():
        distinct = [str(number) for number in sorted(set(numbers))]
        noun = f"{family}s" if len(distinct) > 1 else family
        say(f"Read {counted(len(numbers), 'case')} as {noun} {either(distinct, 'and')}.", given)
    return found


def say(sentence: str, given: argparse.Namespace) -> None:
    """Print a sentence. With --json it goes to stderr, so that stdout holds the JSON alone."""
    if given.json:
        tell(sentence)
    else:
        print(sentence, flush=True)


def _family(layout: Layout) -> str:
    """Return the words that come before the number of a level or a stage."""
    if layout.edition:
        return f"edition {layout.edition}, stage"
    return "--self-checks, level" if layout.self_checks else "level"
