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
from simulator.errors import InputError
from simulator.grading.comparing.choices import has_open_points
from simulator.grading.hunting.search import FoundFault, Hunt
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.report.progress import progress_bar
from simulator.text.console import FAILED, deliver_all, printable
from simulator.text.files import make_folder, write_whole

SECONDS = Parameter(Option("--seconds"), 0.1, grading_options.LONGEST_SECONDS, whole=False)
_WIDTH = 96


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
            hunt.progress = lambda hunt, share: update(
                f"{counted(hunt.tried, 'input')} tried, {counted(len(hunt.faults), 'fault')}", share
            )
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
    if not (hunt.faults or hunt.unspecified or hunt.not_run):
        shown = "; ".join(sorted(hunt.shown)) or "nothing rare"
        print(f"No difference in {counted(hunt.tried, 'input')}. Seed {seed}.")
        print(textwrap.fill(f"They showed: {shown}.", _WIDTH))
    if hunt.other_neighbours:
        note = Message("grading.other_neighbours", count=hunt.other_neighbours)
        print(textwrap.fill(str(note), _WIDTH))
    if hunt.left_out:
        numbers = [stage.layout.level for stage in hunt.left_out]
        print(Message("grading.stages_not_read", stages=numbers, option=Option("--stage")))
    has_failed = bool(hunt.faults or (hunt.unspecified and not given.allow_unspecified))
    if hunt.not_run:
        print(Message("grading.inputs_not_run", count=hunt.not_run, planned=hunt.planned))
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
    outputs = [partial(_show_faults, faults, hunt, seed)]
    if unspecified:
        outputs.append(partial(_show_unspecified, unspecified, allow_unspecified))
    if folder:
        outputs += [partial(_save, fault, folder) for fault in faults + unspecified]
    deliver_all(*outputs)


def _show_faults(faults: list[FoundFault], hunt: Hunt, seed: int) -> None:
    """Print how many real faults there are, and each of them."""
    found = counted(len(faults), "difference") if faults else "no real fault"
    print(f"Found {found} in {counted(hunt.tried, 'input')}. Seed {seed}.")
    if len(faults) > 1:
        print("Some may share a cause, so mend the first and hunt again.")
    for number, fault in enumerate(faults, 1):
        _show(fault, f"{number}. ")


def _show_unspecified(differences: list[FoundFault], is_allowed: bool) -> None:
    """Print the differences on unspecified points, and say whether they fail the program."""
    for difference in differences:
        _show(difference, f"Unspecified: {difference.problem.unspecified}.\n")
    option = Option("--allow-unspecified")
    if is_allowed:
        print(Message("grading.hunt_allows_unspecified", option=option))
    else:
        print(Message("grading.hunt_counts_unspecified", option=option))


def _show(fault: FoundFault, label: str) -> None:
    """Print a fault's input and its explanation, after a label."""
    trial = fault.trial
    odd = f", degenerate ({degeneracy})" if (degeneracy := trial.degeneracy()) else ""
    size = counted(trial.customers, "customer")
    print(
        f"\n{label}First seen on run {fault.run}. An input of "
        f"{trial.stage.layout.name}, with {size}{odd}:"
    )
    grading_options.print_indented(trial.text().splitlines())
    if not fault.shrunk:
        print("Time ran out while shrinking, so a smaller input may exist.")
    print(f"{fault.problem.headline[0].upper()}{fault.problem.headline[1:]}:")
    grading_options.print_indented(fault.problem.details)


def _save(fault: FoundFault, folder: Path) -> None:
    """Write a fault's input and its right log as a case for `check`, under an unused name."""
    layout = fault.trial.stage.layout
    if layout.edition:
        name = f"{layout.edition}-stage{layout.level}"
    elif layout.self_checks:
        name = f"level{layout.level}-self-checks"
    else:
        name = f"level{layout.level}"
    for number in count(1):
        source = folder / f"{name}-hunt-{number}.in"
        expected = source.with_suffix(".out")
        if not source.exists() and not expected.exists():
            break
    write_whole(expected, fault.log)
    write_whole(source, fault.trial.text())
    print(printable(f"Saved {source} and {expected}."))
