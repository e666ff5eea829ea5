"""How many tellers to hire: set the customers' wait against the tellers' idle time."""

import argparse
import sys
from collections.abc import Iterable, Iterator
from typing import TextIO

from attrs import asdict

from simulator.classics import tellers as model
from simulator.classics.seeds import SEED
from simulator.cli import options
from simulator.core.events import Arrive, Done, Event, Serve
from simulator.messages.message import Message
from simulator.messages.phrases import counted
from simulator.text.columns import columns
from simulator.text.console import tell
from simulator.text.fields import InputField, time_field
from simulator.text.pairs import read_pairs

HISTOGRAM = (time_field("value"), time_field("weight"))
PEOPLE = (time_field("arrival time"), time_field("transaction time"))


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("tellers", __doc__)
    add = parser.add_argument
    add("--tellers", required=True, metavar="K", help="a count, or a range such as 1-6")
    add("--close", required=True, metavar="T", help="closing time")
    add(
        "--arrivals",
        metavar="FILE",
        help="a histogram of the gaps, as `value weight` rows "
        f"(default: exponential with mean {model.DEFAULT_MEAN_GAP})",
    )
    add(
        "--service-mean",
        metavar="MEAN",
        help=f"the mean transaction time (default: {model.DEFAULT_SERVICE_MEAN})",
    )
    add("--people", metavar="FILE", help="`arrival transaction` rows, in place of random people")
    add("--trace", action="store_true", help="print each event (on stderr with --json)")
    options.add_seed(parser)
    options.add_json(parser)
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline tellers` for each number of tellers, and return its exit status."""
    given = _parser().parse_args(arguments)
    counts = options.counts(model.TELLERS, given.tellers)
    close = options.number(model.CLOSE, given.close)
    people = _read(given.people, PEOPLE)
    crowd, seed = model.gather(
        close,
        _read(given.arrivals, HISTOGRAM),
        options.optional(model.SERVICE_MEAN, given.service_mean),
        people,
        options.optional(SEED, given.seed),
    )
    if late := sum(arrival > close for arrival, _ in people or ()):
        note = Message("classics.turned_away", count=late)
        tell(f"waitline: note: {note}")

    results = {}
    for count in counts:
        day = model.events(count, crowd)
        if given.trace:
            day = _traced(day, count, sys.stderr if given.json else sys.stdout)
        results[count] = model.measure(day, count, close, seed)

    if given.json:
        _print_json(results)
    else:
        _print_table(results)
    return 0


def _print_json(results: dict[int, model.TellersResult]) -> None:
    first = next(iter(results.values()))
    if len(results) == 1:
        options.print_json(asdict(first))
    else:
        by_count = {count: asdict(result) for count, result in results.items()}
        options.print_json({"tellers": by_count, "seed": first.seed})


def _print_table(results: dict[int, model.TellersResult]) -> None:
    first = next(iter(results.values()))
    heading = f"People served: {first.served}."
    if first.seed is not None:
        heading += f" Seed {first.seed}."
    table = _table_by_teller(first) if len(results) == 1 else _table_by_count(results)
    print(f"{heading}\n\n{table}")


def _read(
    path: str | None, fields: tuple[InputField, InputField]
) -> list[tuple[float, float]] | None:
    """Return the pairs in a file, or None without a path. Print any notes on the file."""
    if path is None:
        return None
    pairs, notes = read_pairs(path, fields)
    for note in notes:
        tell(f"waitline: note: {note}")
    return pairs


def _traced(day: Iterable[Event], tellers: int, output: TextIO) -> Iterator[Event]:
    """Yield the events, and print each as it passes, with people and tellers numbered from 0."""
    print(f"With {counted(tellers, 'teller')}:", file=output)
    for event in day:
        match event:
            case Arrive(time, person):
                print(
                    f"New Person: {person.number - 1:4} enters the bank at {time:6.1f}. "
                    f"Transaction time: {person.service:6.1f}",
                    file=output,
                )
            case Serve(time, person, teller):
                print(
                    f"Teller:     {teller - 1:4} takes person {person.number - 1} at {time:.1f}, "
                    f"after a wait of {time - person.arrival:.1f}",
                    file=output,
                )
            case Done(time, person, teller):
                print(
                    f"Teller:     {teller - 1:4} is done with person {person.number - 1} "
                    f"at {time:.1f}",
                    file=output,
                )
        yield event
    print(file=output)


def _table_by_teller(result: model.TellersResult) -> str:
    idle = [[f"Idle time of teller {n}", f"{time:.3f}"] for n, time in enumerate(result.idle)]
    mean_wait, mean_idle = f"{result.mean_wait:.3f}", f"{result.mean_idle:.3f}"
    return columns([["Mean wait", mean_wait], *idle, ["Mean idle time", mean_idle]])


def _table_by_count(results: dict[int, model.TellersResult]) -> str:
    rows = [[str(n), f"{one.mean_wait:.3f}", f"{one.mean_idle:.3f}"] for n, one in results.items()]
    return columns([["Tellers", "Mean wait", "Mean idle time"], *rows])
