"""Try the inputs on which programs go wrong, then shrink and explain each different fault."""

import argparse
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.classics.seeds import SEED, choose_seed
from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.errors import InputError
from simulator.grading.comparing.choices import has_open_points
from simulator.grading.generating.saving import unused_hunt_path
from simulator.grading.hunting.search import FoundFault, Hunt
from simulator.messages.message import Message, Option
from simulator.report.marks.hunt import (
    closing_lines,
    fault_lines,
    progress_words,
    unspecified_lines,
)
from simulator.report.progress import progress_bar
from simulator.text.console import FAILED, deliver_all, printable
from simulator.text.files import make_folder, write_whole

SECONDS = Parameter(Option("--seconds"), 0.1, grading_options.LONGEST_SECONDS, whole=False)


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("hunt", __doc__)
    add = parser.add_argument
    add("--level", type=int, choices=grading_options.LEVELS)
    grading_options.add_edition(parser)
    add(
        "--stage",
        type=int,
        metavar="N",
        help="of the edition (default: all that the program reads)",
    )
    grading_options.add_program(parser, required=True)
    grading_options.add_allow_unspecified(parser)
    add("--seconds", default="60", help="the budget, shrinking included (default: 60)")
    add("--unsorted", action="store_true", help="also try arrivals that are out of order")
    add("--save", metavar="DIR", type=Path, help="write each .in and .out pair here")
    options.add_seed(parser)
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline hunt`, and return 1 if it finds a fault or 0 if it finds none.

    A hunt that finds none, but has no time for all its planned inputs, is an InputError.
    """
    given = _parser().parse_args(arguments)
    stages = grading_options.required_stages(given)
    if given.allow_unspecified and not any(map(has_open_points, stages)):
        raise InputError(
            Message(
                "grading.nothing_unspecified",
                option=Option("--allow-unspecified"),
                stage=stages[-1].layout.name,
            )
        )
    seconds = options.number(SECONDS, given.seconds)
    seed = choose_seed(options.optional(SEED, given.seed))
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    if given.save:
        make_folder(given.save, Option("--save"))

    program = grading_options.named_program(given)
    grading_options.note_shadowing(program, timeout)
    hunt = Hunt(stages, program, timeout, seconds)
    try:
        with progress_bar() as update:
            hunt.progress = lambda hunt, share: update(progress_words(hunt), share)
            hunt.run(seed, given.unsorted)
    finally:  # What was found before a Ctrl-C is still worth having.
        if hunt.faults or hunt.unspecified:
            _deliver_faults(hunt, seed, given.save, given.allow_unspecified)
    if not hunt.tried:
        raise InputError(
            Message(
                "grading.no_input_finished",
                seconds=seconds,
                budget=Option("--seconds"),
                timeout=Option("--timeout"),
            )
        )
    _print_lines(closing_lines(hunt, seed))
    has_failed = bool(hunt.faults or (hunt.unspecified and not given.allow_unspecified))
    if hunt.not_run:
        more_time = Message(
            "grading.give_more_time", option=Option("--seconds"), seconds=hunt.seconds_needed()
        )
        if not has_failed:
            raise InputError(
                Message("grading.hunt_unfinished", tried=hunt.tried, seed=seed, advice=more_time)
            )
        print(Message("grading.to_run_them", advice=more_time))
    return FAILED if has_failed else 0


def _deliver_faults(hunt: Hunt, seed: int, folder: Path | None, allow_unspecified: bool) -> None:
    """Print the faults, and save them if asked to. Degenerate and unspecified ones come last."""
    faults = sorted(hunt.faults.values(), key=lambda fault: fault.trial.degeneracy() is not None)
    unspecified = list(hunt.unspecified.values())
    outputs = [partial(_print_lines, fault_lines(faults, hunt.tried, seed))]
    if unspecified:
        outputs.append(partial(_print_lines, unspecified_lines(unspecified, allow_unspecified)))
    if folder:
        outputs += [partial(_save, fault, folder) for fault in faults + unspecified]
    deliver_all(*outputs)


def _print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(line)


def _save(fault: FoundFault, folder: Path) -> None:
    """Write a fault's input and its right log as a case for `check`, under an unused name."""
    source = unused_hunt_path(fault.trial.stage.layout, folder)
    expected = source.with_suffix(".out")
    write_whole(expected, fault.log)
    write_whole(source, fault.trial.text())
    print(printable(f"Saved {source} and {expected}."))
