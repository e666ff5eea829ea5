"""Run a scenario under every mix of some values, on the same customers."""

import re

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.scenario.read.toml import parse_value

_RANGE = r"([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})"


def main(arguments: list[str]) -> int:
    """Run a sweep, deliver its report, and return the exit status."""
    parser = options.new_parser("sweep", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario")
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="KEY=VALUES",
        help="such as servers.count=3..6 or arrivals.scale=1,1.1,1.2; repeatable",
    )
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    vary = dict(map(_key_and_values, given.vary))
    keys_set = {setting.partition("=")[0].strip() for setting in given.set}
    if len(vary) < len(given.vary) or not keys_set.isdisjoint(vary):
        raise InputError(Message("cli.key_given_twice", vary=Option("--vary"), set=Option("--set")))

    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.sweep import SweepReport
    from simulator.study.sweep import sweep_on

    command = StudyCommand("sweep", given, [given.file])
    (file,) = command.files
    with command.runner() as runner:
        sweep = sweep_on(file.scenario, vary, runner)
    command.deliver(SweepReport(sweep))
    return 0


def _key_and_values(text: str) -> tuple[str, list[object] | range]:
    """Read one --vary, which is `KEY=3..6` or `KEY=1,1.1,1.2`. A range may run downwards."""
    key, _, values = (part.strip() for part in text.partition("="))
    if ends := re.fullmatch(_RANGE, values):
        first, last = map(int, ends.groups())
        step = 1 if first <= last else -1
        return key, range(first, last + step, step)
    # Tables, lists and quoted texts have commas of their own, which TOML tells apart.
    listed = parse_value(f"[{values}]")
    if not isinstance(listed, list):
        listed = [parse_value(value.strip()) for value in values.split(",")]
    if not key or not listed or "" in listed or ".." in values:
        raise InputError(Message("cli.bad_vary", option=Option("--vary"), text=text))
    return key, listed
