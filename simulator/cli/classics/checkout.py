"""Run a supermarket checkout, tick by tick. Values that are left out are asked for."""

from attrs import asdict

from simulator.classics import checkout as model
from simulator.classics.seeds import SEED, choose_seed
from simulator.cli import options

VALUES = {
    "LINES": model.LINES,
    "PERCENT": model.PERCENT,
    "LONGEST": model.LONGEST,
    "DURATION": model.DURATION,
    "SEED": SEED,
}


def main(arguments: list[str]) -> int:
    """Run `waitline checkout`, and return its exit status."""
    parser = options.new_parser("checkout", __doc__)
    options.add_values(parser, VALUES)
    parser.add_argument("--quiet", action="store_true", help="leave out the snapshots")
    options.add_seed(parser)
    options.add_json(parser)
    given = parser.parse_intermixed_args(arguments)
    given.SEED = options.one_seed(given.SEED, given.seed)
    lines, percent, longest, duration, asked_seed = options.answers(
        list(VALUES.values()), [getattr(given, word) for word in VALUES]
    )
    day = model.CheckoutRun(lines, percent, longest, duration, choose_seed(asked_seed))
    if not (given.quiet or given.json):
        for tick, snapshot in model.snapshots(day.events, lines, duration):
            print(_picture(tick, snapshot))
    result = day.result()
    if given.json:
        options.print_json(asdict(result))
        return 0
    mean_wait = _counted(int(result.mean_wait + 0.5), "tick")
    remain = "remains" if result.remaining == 1 else "remain"
    print(f"{_counted(result.served, 'customer')} waited an average of {mean_wait}.")
    print(f"The longest time a customer waited was {_counted(result.max_wait, 'tick')}.")
    print(f"{_counted(result.remaining, 'customer')} {remain} in the lines.")
    if asked_seed is None:
        print(f"Seed {result.seed}.")
    return 0


def _counted(count: int, noun: str) -> str:
    """Return a count with its noun. It has no thousands separator, as scripts read these lines."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _picture(tick: int, snapshot: model.Snapshot) -> str:
    """Return the clock, and for each line the teller's remaining ticks and those who wait."""
    clock = f"{tick:4}"
    rows = []
    for ticks_left, arrivals in snapshot:
        waiting = " ".join(map(str, arrivals))
        rows.append(f"{ticks_left:8}  {waiting}".rstrip())
    margin = " " * len(clock)
    return clock + f"\n{margin}".join(rows) + "\n"
