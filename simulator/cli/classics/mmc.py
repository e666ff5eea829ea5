"""Simulate an M/M/c queue beside its formulas. Values that are left out are asked for."""

from attrs import asdict

from simulator.classics import mmc as model
from simulator.classics.seeds import SEED
from simulator.cli import options
from simulator.messages.message import Message
from simulator.messages.phrases import counted
from simulator.text.columns import columns

VALUES = {
    "N": model.CUSTOMERS,
    "LAMBDA": model.ARRIVAL_RATE,
    "MU": model.SERVICE_RATE,
    "M": model.SERVERS,
}
_SMALLEST_WITH_DECIMALS = 0.0001  # A smaller figure is printed with an exponent.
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
    """Run `waitline mmc`, and return its exit status."""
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
        note = Message(
            "classics.no_steady_state", rate=arrival_rate, capacity=servers * service_rate
        )
        print(f"\n{note}")
    return 0


def _table(result: model.MMCResult) -> str:
    rows = [["", "formula", "simulated", "difference"]]
    for name, label in LABELS.items():
        exact = getattr(result.analytic, name, None)
        measured = getattr(result.simulated, name, None)
        difference = None if exact is None or measured is None else measured - exact
        rows.append([label, _figure(exact), _figure(measured), _figure(difference, "+")])
    return columns(rows)


def _figure(value: float | None, sign: str = "") -> str:
    if value is None:
        return "-"
    if 0 < abs(value) < _SMALLEST_WITH_DECIMALS:
        return f"{value:{sign}.2e}"
    return f"{value:{sign}.4f}"
