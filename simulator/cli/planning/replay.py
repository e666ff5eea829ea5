"""Send the customers of a real log through other numbers of servers."""

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.planning import log_options
from simulator.core.shop import MAX_SERVERS
from simulator.messages.message import Message, Option
from simulator.report.progress import progress_bar

_SERVERS = Parameter(Option("--servers"), 1, MAX_SERVERS)


def main(arguments: list[str]) -> int:
    """Replay a log, print the waits, and return the exit status."""
    parser = options.new_parser("replay", __doc__)
    parser.add_argument("--servers", required=True, help="a count, or a range such as 2-5")
    parser.add_argument("--lines", choices=("shared", "separate"), default="shared")
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.logs.log import read_log
    from simulator.logs.replaying.replay import replay_log
    from simulator.report.answers.replay import ReplayReport
    from simulator.report.outputs import terminal

    counts = options.counts(_SERVERS, given.servers)
    with progress_bar() as progress:
        progress(str(Message("cli.reading_log")), None)
        log = read_log(given.file, log_options.options_in(given))
        replay = replay_log(log, counts, given.lines, progress)
    log_options.tell_notes(replay.notes)
    report = ReplayReport(replay)
    if given.json:
        options.print_json(report.json())
    else:
        terminal.show(report.findings())
    return 0
