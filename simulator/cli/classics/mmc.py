"""Simulate an M/M/c queue beside its formulas. Values that are left out are asked for."""

from attrs import asdict

from simulator.classics import mmc as model
from simulator.classics.seeds import SEED
from simulator.cli import options
from simulator.messages.phrases import counted
from simulator.text.columns import columns

VALUES = {
    "N": model.CUSTOMERS,
    "LAMBDA": model.ARRIVAL_RATE,
    "MU": model.SERVICE_RATE,
    "M": model.SERVERS,
}
LABELS = {
    "Po": "Po   share of time empty",
    "L": "L    number in the system",
    "W": "W    time in the system",
    "Lq": "Lq   number in line",
    "Wq": "Wq   wait in line",
    "rho": "rho  utilisation",
    "p_wait": "     share who wait",
}


def main(arguments: list[str]) -> int:
    parser = options.new_parser("mmc", __doc__)
    options.add_values(parser, VALUES)
    options.add_seed(parser)
    options.add_json(parser)
    given = parser.parse_intermixed_args(arguments)
    seed = options.optional(SEED, given.seed)
    count, arrival_rate, service_rate, servers = options.answers(
        list(VALUES.values()), [getattr(given, word) for word in VALUES]
    )
    result = model.mmc(count, arrival_rate, service_rate, servers, seed)
    if given.json:
        options.print_json(asdict(result))
        return 0
    print(f"M/M/{servers}, {counted(count, 'customer')}. Seed {result.seed}.\n\n{_table(result)}")
    if result.analytic is None:
        print(
            f"\nThere is no steady state: lambda = {arrival_rate:g} is not below M × mu = "
            f"{servers * service_rate:g}.\nThe formulas do not apply, and waits grow with n."
        )
    return 0


def _table(result: model.MMCResult) -> str:
    rows = [["", "formula", "simulated", "difference"]]
    for name, label in LABELS.items():
        exact, measured = (
            getattr(part, name, None) for part in (result.analytic, result.simulated)
        )
        difference = None if exact is None or measured is None else measured - exact
        rows.append([label, _figure(exact), _figure(measured), _figure(difference, "+")])
    return columns(rows)


def _figure(value: float | None, sign: str = "") -> str:
    if value is None:
        return "-"
    return format(value, f"{sign}.2e" if 0 < abs(value) < 0.0001 else f"{sign}.4f")
