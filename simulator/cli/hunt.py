"""Generate inputs until a program differs from Waitline, then shrink the input and explain it."""

import argparse
import time
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from simulator.cli import grading_options, options
from simulator.cli.level import NUMBERS, load_level
from simulator.core.errors import InputError
from simulator.grading.program import Program
from simulator.models.parameters import Parameter
from simulator.models.seeds import SEED, settle
from simulator.report.progress import progress_bar
from simulator.text.columns import counted
from simulator.text.console import FAILED, deliver_all, printable
from simulator.text.files import check_outputs, write_whole

if TYPE_CHECKING:
    from simulator.grading.hunt import Catch, Hunt

SECONDS = Parameter("--seconds", 0.1, grading_options.LONGEST_SECONDS, whole=False)


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("hunt", __doc__)
    add = parser.add_argument
    add("--level", type=int, choices=NUMBERS, required=True)
    grading_options.add_self_checks(parser)
    grading_options.add_program(parser, required=True)
    add("--seconds", default="60", help="the budget, shrinking included (default: 60)")
    add("--unsorted", action="store_true", help="also try arrivals that are out of order")
    add("--save", metavar="DIR", type=Path, help="write the .in and .out pair here")
    options.add_seed(parser)
    return parser


def main(arguments: list[str]) -> int:
    given = _parser().parse_args(arguments)
    from simulator.grading.hunt import Hunt

    grading_options.require_layout(given.level, given.self_checks)
    seconds = options.number(SECONDS, given.seconds)
    seed = settle(options.optional(SEED, given.seed))
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    hunt = Hunt(load_level(given.level), given.self_checks, Program.parse(given.program), timeout)
    if given.save:
        try:
            given.save.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"--save: cannot make {given.save}: {error.strerror}") from None
        check_outputs([str(given.save / "hunt.in")])

    try:
        _search(hunt, seed, seconds, given.unsorted)
    finally:  # What was found before a Ctrl-C is still worth having.
        if catch := hunt.smallest:
            name = f"level{given.level}" + "-self-checks" * given.self_checks
            deliver_all(
                lambda: _show(catch, seed, hunt.out_of_time),
                lambda: _save(catch, given.save, name) if given.save else None,
            )
    if hunt.smallest:
        return FAILED
    if not hunt.tried:
        raise InputError(
            f"the program finished no input in {seconds:g} s; raise --seconds above --timeout"
        )
    print(f"No difference in {counted(hunt.tried, 'input')}. Seed {seed}.")
    return 0


def _search(hunt: "Hunt", seed: int, seconds: float, unsorted: bool) -> None:
    began = time.monotonic()
    with progress_bar() as update:

        def progress() -> None:
            label = f"{hunt.tried} inputs tried"
            if hunt.smallest:
                label += f"; shrinking one of {counted(hunt.smallest.customers, 'customer')}"
            update(label, (time.monotonic() - began) / seconds)

        hunt.run(seed, seconds, unsorted, progress)


def _show(catch: "Catch", seed: int, out_of_time: bool) -> None:
    print(f"Found a difference with {counted(catch.customers, 'customer')}. Seed {seed}.")
    if out_of_time:
        print("Time ran out while shrinking, so a smaller input may exist.")
    print("Input:")
    grading_options.print_indented(catch.text.splitlines())
    print(f"{catch.problem[0].capitalize()}:")
    grading_options.print_indented(catch.problem[1:])


def _save(catch: "Catch", folder: Path, level: str) -> None:
    pairs = ([folder / f"{level}-hunt-{n}.{end}" for end in ("in", "out")] for n in count(1))
    source, expected = next(pair for pair in pairs if not any(path.exists() for path in pair))
    write_whole(expected, catch.log)
    write_whole(source, catch.text)
    print(printable(f"Saved {source} and {expected}."))
