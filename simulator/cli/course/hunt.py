"""Try the inputs on which programs go wrong, then shrink and explain each different fault."""

import argparse
import textwrap
from functools import partial
from itertools import count
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.classics.seeds import SEED, choose_seed
from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.hunting.search import FoundFault, Hunt
from simulator.messages.phrases import counted, either
from simulator.report.progress import progress_bar
from simulator.text.console import FAILED, deliver_all, printable
from simulator.text.files import check_outputs, write_whole

SECONDS = Parameter("--seconds", 0.1, grading_options.LONGEST_SECONDS, whole=False)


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
    add("--seconds", default="60", help="the budget, shrinking included (default: 60)")
    add("--unsorted", action="store_true", help="also try arrivals that are out of order")
    add("--save", metavar="DIR", type=Path, help="write each .in and .out pair here")
    options.add_seed(parser)
    return parser


def main(arguments: list[str]) -> int:
    given = _parser().parse_args(arguments)
    stages, seconds = _stages(given), options.number(SECONDS, given.seconds)
    seed = choose_seed(options.optional(SEED, given.seed))
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    if given.save:
        try:
            given.save.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"--save: cannot make {given.save}: {error.strerror}") from None
        check_outputs([str(given.save / "hunt.in")])

    hunt = Hunt(stages, grading_options.program(given.program, timeout), timeout, seconds)
    try:
        with progress_bar() as update:
            hunt.progress = lambda hunt, share: update(
                f"{hunt.tried} inputs tried, {counted(len(hunt.faults), 'fault')}", share
            )
            hunt.run(seed, given.unsorted)
    finally:  # What was found before a Ctrl-C is still worth having.
        faults = sorted(hunt.faults.values(), key=lambda fault: bool(fault.trial.degeneracy()))
        if faults:
            saves = (partial(_save, fault, given.save) for fault in faults if given.save)
            deliver_all(partial(_show, faults, hunt, seed), *saves)
    if not hunt.tried:
        raise InputError(
            f"the program finished no input in {seconds:g} s; raise --seconds above --timeout"
        )
    if not faults:
        print(f"No difference in {counted(hunt.tried, 'input')}. Seed {seed}.")
        print(textwrap.fill(f"They showed: {'; '.join(sorted(hunt.shown)) or 'nothing rare'}.", 96))
    if hunt.left_out:
        numbers = either([str(stage.layout.level) for stage in hunt.left_out])
        print(f"The program does not read stage {numbers}. If it should, --stage shows why not.")
    return FAILED if faults else 0


def _stages(given: argparse.Namespace) -> list[CourseStage]:
    if not (stages := grading_options.stages(given.level, given)):
        raise InputError("give --level or --edition")
    if given.stage is None:
        return stages
    if not given.edition:
        raise InputError("--stage goes with --edition")
    Parameter("--stage", 1, len(stages)).check(given.stage)
    return [stages[given.stage - 1]]


def _show(faults: list[FoundFault], hunt: Hunt, seed: int) -> None:
    print(
        f"Found {counted(len(faults), 'difference')} in {counted(hunt.tried, 'input')}. "
        f"Seed {seed}."
    )
    if len(faults) > 1:
        print("Some may share a cause, so mend the first and hunt again.")
    for number, fault in enumerate(faults, 1):
        trial = fault.trial
        odd = f", degenerate ({degeneracy})" if (degeneracy := trial.degeneracy()) else ""
        size = counted(trial.customers, "customer")
        print(
            f"\n{number}. First seen on run {fault.run}. An input of "
            f"{trial.stage.layout.name}, with {size}{odd}:"
        )
        grading_options.print_indented(trial.text().splitlines())
        if not fault.shrunk:
            print("Time ran out while shrinking, so a smaller input may exist.")
        print(f"{fault.problem.headline[0].upper()}{fault.problem.headline[1:]}:")
        grading_options.print_indented(fault.problem.details)


def _save(fault: FoundFault, folder: Path) -> None:
    layout = fault.trial.stage.layout
    name = (
        f"{layout.edition}-stage{layout.level}"
        if layout.edition
        else f"level{layout.choice.replace(' --', '-')}"
    )
    pairs = ([folder / f"{name}-hunt-{n}.{end}" for end in ("in", "out")] for n in count(1))
    source, expected = next(pair for pair in pairs if not any(path.exists() for path in pair))
    write_whole(expected, fault.log)
    write_whole(source, fault.trial.text())
    print(printable(f"Saved {source} and {expected}."))
