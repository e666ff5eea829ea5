"""Run the same customers through one common line and through a line for each teller."""

from attrs import asdict

from simulator.classics import bank as model
from simulator.classics.seeds import SEED
from simulator.cli import options
from simulator.text.columns import columns

VALUES = {
    "CUSTOMERS": model.CUSTOMERS,
    "TELLERS": model.TELLERS,
    "MINUTES": model.MINUTES,
    "MEAN_SERVICE": model.MEAN_SERVICE,
}
# The label of each row of times, and the attribute of a run that it shows.
TIMES = {
    "Total time": "total_time",
    "Mean time in the bank": "mean_time",
    "Standard deviation": "sd_time",
    "Longest wait": "max_wait",
    "Total service time": "service_time",
    "Total idle time": "idle_time",
}


def main(arguments: list[str]) -> int:
    """Run `waitline bank`, and return its exit status."""
    parser = options.new_parser("bank", __doc__)
    for word, parameter in VALUES.items():
        parser.add_argument(word, help=str(parameter.span))
    parser.add_argument("SEED", nargs="?", help="the same as --seed")
    options.add_seed(parser)
    options.add_json(parser)
    given = parser.parse_intermixed_args(arguments)
    customers, tellers, minutes, mean_service = (
        options.number(parameter, getattr(given, word)) for word, parameter in VALUES.items()
    )
    seed = options.optional(SEED, options.one_seed(given.SEED, given.seed))
    result = model.bank(customers, tellers, minutes, mean_service, seed)
    if given.json:
        options.print_json(asdict(result))
    else:
        print(
            f"Times are in minutes. Seed {result.seed}.",
            _table(result),
            _verdict(result),
            sep="\n\n",
        )
    return 0


def _table(result: model.BankResult) -> str:
    runs = result.common, result.separate
    rows = [
        ["Kind of line", "common", "separate"],
        ["Tellers", *(str(run.tellers) for run in runs)],
        ["Customers served", *(str(run.served) for run in runs)],
    ]
    for label, name in TIMES.items():
        rows.append([label, *(f"{getattr(run, name):.3f}" for run in runs)])
    return columns(rows)


def _verdict(result: model.BankResult) -> str:
    """Return a sentence on how the common line did against the separate ones."""

    def against(common: float, separate: float) -> str:
        gap = f"{abs(common - separate):.3f}"
        direction = "shorter" if common < separate else "longer"
        return f"{gap} minutes {direction}" if float(gap) else "the same"

    common, separate = result.common, result.separate
    return (
        "In this run, with the common line, the mean time in the bank was "
        f"{against(common.mean_time, separate.mean_time)}\n"
        f"and the longest wait {against(common.max_wait, separate.max_wait)}; "
        "one run cannot show which is better in general."
    )
