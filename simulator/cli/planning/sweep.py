"""Run a scenario under every mix of some values, on the same customers."""

import re

from simulator.cli import options
from simulator.cli.planning import rota_options, study_options
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.scenario.read.overrides import key_parts, parse_overrides, split_setting
from simulator.scenario.read.toml import QUOTED, parse_value
from simulator.text.console import FAILED, INTERRUPTED

_RANGE = r"([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})"
_QUOTED_TEXT = re.compile(rf"(?<!\w)(?:{QUOTED})")  # An apostrophe within a word opens no quotes.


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
    rota_options.add_all(parser)
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    pairs = list(map(_key_and_values, given.vary))
    keys_varied = {tuple(key_parts(key)) for key, _ in pairs}
    keys_set = {tuple(key_parts(key)) for key in parse_overrides(given.set)}
    if len(keys_varied) < len(pairs) or keys_varied & keys_set:
        raise InputError(Message("cli.key_given_twice", vary=Option("--vary"), set=Option("--set")))

    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.sweep import SweepReport
    from simulator.study.sweep import sweep_on

    command = StudyCommand("sweep", given, [given.file])
    (file,) = command.files
    with command.runner() as runner:
        sweep = sweep_on(file.scenario, dict(pairs), runner)
    command.deliver(SweepReport(sweep))
    if sweep.has("interrupted"):
        return INTERRUPTED
    return FAILED if sweep.has("failed") else 0


def _key_and_values(text: str) -> tuple[str, list[object] | range]:
    """Read one --vary, which is `KEY=3..6` or `KEY=1,1.1,1.2`. A range may run downwards."""
    key, values = split_setting(text)
    if ends := re.fullmatch(_RANGE, values):
        first, last = map(int, ends.groups())
        step = 1 if first <= last else -1
        return key, range(first, last + step, step)
    # Quoted texts are blanked out, so that their dots, commas and brackets count for nothing.
    outline = _QUOTED_TEXT.sub(lambda quoted: "_" * len(quoted[0]), values)
    listed = parse_value(f"[{values}]")
    if not isinstance(listed, list):  # Some value is not TOML, such as `2min`.
        listed = [parse_value(value.strip()) for value in _split_at_commas(values, outline)]
    if not key or not listed or "" in listed or ".." in outline:
        raise InputError(Message("cli.bad_vary", option=Option("--vary"), text=text))
    return key, listed


def _split_at_commas(values: str, outline: str) -> list[str]:
    """Split a text wherever its outline has a comma that is in no list or table."""
    pieces = []
    start = 0
    depth = 0
    for position, character in enumerate(outline):
        if character in "[{":
            depth += 1
        elif character in "]}":
            depth -= 1
        elif character == "," and depth <= 0:
            pieces.append(values[start:position])
            start = position + 1
    return [*pieces, values[start:]]
