"""Send the customers of a real log through other numbers of servers, each day on its own."""

from attrs import asdict, fields_dict

from simulator.cli import log_options, options
from simulator.core.shop import MAX_SERVERS
from simulator.models.parameters import Parameter
from simulator.report.progress import progress_bar

SERVERS = Parameter("--servers", 1, MAX_SERVERS)


def main(arguments: list[str]) -> int:
    parser = options.new_parser("replay", __doc__)
    parser.add_argument("--servers", required=True, help="a count, or a range such as 2-5")
    parser.add_argument("--lines", choices=("shared", "separate"), default="shared")
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.observed.replaying.replay import Waits, replay
    from simulator.report import observed, terminal

    counts, shared = options.counts(SERVERS, given.servers), given.lines == "shared"
    visits = log_options.read(given)
    with progress_bar() as progress:
        replayed = replay(visits, counts, shared, progress)
    seen = None if visits.wait is None else Waits.of(visits.wait)
    if given.json:
        options.print_json(
            {
                **observed.size_of(visits),
                "observed": asdict(seen) if seen else dict.fromkeys(fields_dict(Waits)),
                "servers": {count: asdict(waits) for count, waits in replayed.items()},
            }
        )
    else:
        terminal.show(observed.of_replay(visits, seen, replayed, shared))
    return 0
