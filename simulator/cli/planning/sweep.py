"""Run a scenario under every mix of some values, on the same customers."""

import re

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.errors import InputError
from simulator.messages.phrases import brief
from simulator.scenario.read.toml import parse_value


def main(arguments: list[str]) -> int:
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
    vary = dict(map(_varied, given.vary))
    if len(vary) < len(given.vary) or any(
        one.partition("=")[0].strip() in vary for one in given.set
    ):
        raise InputError("a key may be given only once, in --vary or in --set")

    from simulator.cli.planning.study import Study
    from simulator.report import answers
    from simulator.study.sweep import sweep_on

    study = Study("sweep", given, [given.file])
    with study.runner() as runner:
        found = sweep_on(study.files[0].scenario, vary, runner)
    study.deliver(answers.of_sweep(found))
    return 0


def _varied(text: str) -> tuple[str, list[object] | range]:
    key, _, values = (part.strip() for part in text.partition("="))
    if ends := re.fullmatch(r"([0-9]{1,9})\s*\.\.\s*([0-9]{1,9})", values):
        step = 1 if int(ends[1]) <= int(ends[2]) else -1
        return key, range(int(ends[1]), int(ends[2]) + step, step)
    # Tables, lists and quoted texts have commas of their own, which TOML tells apart.
    listed = parse_value(f"[{values}]")
    if not isinstance(listed, list):
        listed = [parse_value(value.strip()) for value in values.split(",")]
    if not key or not listed or "" in listed or ".." in values:
        raise InputError(
            "--vary takes a range of whole numbers, as in servers.count=3..6, or a list, as in "
            f"arrivals.scale=1,1.1; not {brief(text)}"
        )
    return key, listed
