"""The results of `hunt` in words, for the terminal."""

import textwrap
from collections.abc import Iterable, Iterator

from simulator.grading.hunting.search import FoundFault, Hunt
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.text.console import printable

_WIDTH = 96


def progress_words(hunt: Hunt) -> str:
    """Return what the progress bar says of a hunt that is running."""
    return f"{counted(hunt.tried, 'input')} tried, {counted(len(hunt.faults), 'fault')}"


def fault_lines(faults: list[FoundFault], tried: int, seed: int) -> Iterator[str]:
    """Yield the lines that say how many real faults there are, and show each of them."""
    found = counted(len(faults), "difference") if faults else "no real fault"
    yield f"Found {found} in {counted(tried, 'input')}. Seed {seed}."
    if len(faults) > 1:
        yield "Some may share a cause, so mend the first and hunt again."
    for number, fault in enumerate(faults, 1):
        yield from _one_fault(fault, f"{number}. ")


def unspecified_lines(differences: list[FoundFault], is_allowed: bool) -> Iterator[str]:
    """Yield the differences on unspecified points, and say whether they fail the program."""
    for difference in differences:
        yield from _one_fault(difference, f"Unspecified: {difference.problem.unspecified}.\n")
    option = Option("--allow-unspecified")
    if is_allowed:
        yield str(Message("grading.hunt_allows_unspecified", option=option))
    else:
        yield str(Message("grading.hunt_counts_unspecified", option=option))


def closing_lines(hunt: Hunt, seed: int) -> Iterator[str]:
    """Yield the lines on what a hunt covered, what it did not count, and what it left out."""
    if not (hunt.faults or hunt.unspecified or hunt.not_run):
        shown = "; ".join(sorted(hunt.shown)) or "nothing rare"
        yield f"No difference in {counted(hunt.tried, 'input')}. Seed {seed}."
        yield textwrap.fill(f"They showed: {shown}.", _WIDTH)
    if hunt.other_roundings:
        note = Message("grading.other_roundings", count=hunt.other_roundings)
        yield textwrap.fill(str(note), _WIDTH)
    if hunt.left_out:
        numbers = [stage.layout.level for stage in hunt.left_out]
        yield str(Message("grading.stages_not_read", stages=numbers, option=Option("--stage")))
    if hunt.not_run:
        yield str(Message("grading.inputs_not_run", count=hunt.not_run, planned=hunt.planned))


def _one_fault(fault: FoundFault, label: str) -> Iterator[str]:
    """Yield a fault's input and its explanation, after a label."""
    trial = fault.trial
    odd = f", degenerate ({degeneracy})" if (degeneracy := trial.degeneracy()) else ""
    size = counted(trial.customers, "customer")
    yield ""
    yield (
        f"{label}First seen on run {fault.run}. An input of "
        f"{trial.stage.layout.name}, with {size}{odd}:"
    )
    yield from _indented(trial.text().splitlines())
    if not fault.shrunk:
        yield "Time ran out while shrinking, so a smaller input may exist."
    yield f"{fault.problem.headline[0].upper()}{fault.problem.headline[1:]}:"
    yield from _indented(fault.problem.details)


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"    {printable(line)}" for line in lines]
