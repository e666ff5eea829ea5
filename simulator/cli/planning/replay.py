"""Send the customers of a real log through a plan, or through other numbers of servers."""

import argparse

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.planning import log_options, rota_options, study_options
from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.report.progress import progress_bar

_SERVERS = Parameter(Option("--servers"), 1, MAX_SERVERS)
_GOES_WITH = {
    "lines": "servers",
    "target": "plan",
    "set": "plan",
    "rota": "plan",
    "rota_sheet": "rota",
    "shift_code": "rota",
}


def main(arguments: list[str]) -> int:
    """Replay a log, print the answer, and return the exit status."""
    parser = options.new_parser("replay", __doc__)
    staffing = parser.add_mutually_exclusive_group(required=True)
    staffing.add_argument("--servers", help="a count, or a range such as 2-5")
    staffing.add_argument("--plan", metavar="FILE", help="a scenario, whose staffing is used")
    parser.add_argument("--lines", choices=("shared", "separate"), help="default: shared")
    parser.add_argument(
        "--target",
        action="append",
        help="for a plan, such as 80/20; repeatable (default: its plan.targets, or else 80%%)",
    )
    study_options.add_set(parser)
    rota_options.add_all(parser)
    log_options.add_all(parser)
    given = parser.parse_args(arguments)
    for name, other in _GOES_WITH.items():
        if getattr(given, name) and getattr(given, other) is None:
            raise InputError(
                Message(
                    "replay.needs_other",
                    option=Option("--" + name.replace("_", "-")),
                    other=Option(f"--{other}"),
                )
            )
    if given.plan is None:
        _with_servers(given)
    else:
        _with_plan(given)
    return 0


def _with_servers(given: argparse.Namespace) -> None:
    from simulator.logs.log import read_log
    from simulator.logs.replaying.replay import replay_log
    from simulator.report.answers.replay import ReplayReport
    from simulator.report.outputs import terminal

    counts = options.counts(_SERVERS, given.servers)
    with progress_bar() as progress:
        progress(str(Message("cli.reading_log")), None)
        log = read_log(given.file, log_options.options_in(given))
        replay = replay_log(log, counts, given.lines or "shared", progress)
    log_options.tell_notes(replay.notes)
    report = ReplayReport(replay)
    if given.json:
        options.print_json(report.json())
    else:
        terminal.show(report.findings())


def _with_plan(given: argparse.Namespace) -> None:
    from simulator.logs.log import read_log
    from simulator.logs.replaying.plan_replay import replay_plan
    from simulator.report.answers.plan_replay import PlanReplayReport
    from simulator.report.outputs import terminal
    from simulator.workers.runner import Runner

    (plan,) = rota_options.read_scenarios(given, [given.plan])
    with progress_bar() as progress, Runner(progress=progress) as runner:
        progress(str(Message("cli.reading_log")), None)
        log = read_log(given.file, log_options.options_in(given))
        replay = replay_plan(log, plan.model, given.target, runner)
    log_options.tell_notes(replay.log_notes)
    report = PlanReplayReport(replay)
    if given.json:
        options.print_json(report.json())
        terminal.warn(report.findings())
    else:
        terminal.show(report.findings())
