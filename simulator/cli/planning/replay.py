"""Send the customers of a real log through other numbers of servers."""

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.planning import log_options
from simulator.core.shop import MAX_SERVERS
from simulator.report.progress import progress_bar

SERVERS = Parameter("--servers", 1, MAX_SERVERS)


def main(arguments: list[str]) -> int:
    parser = options.new_parser("replay", __doc__)
    parser.add_argument("--servers", required=True, help="a count, or a range such as 2-5")
    parser.add_argument("--lines", choices=("shared", "separate"), default="shared")
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.logs.log import read_log
    from simulator.logs.replaying.replay import replay_log
    from simulator.report import replayed, terminal

    counts = options.counts(SERVERS, given.servers)
    with progress_bar() as progress:
        progress("Reading the log", None)
        log = read_log(given.file, log_options.options_in(given))
        found = replay_log(log, counts, given.lines, progress)
    log_options.tell_notes(found.notes)
    if given.json:
        log_options.print_json(found)
    else:
        terminal.show(replayed.of_replay(found))
    return 0
