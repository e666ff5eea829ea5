"""Estimate a scenario's waits, losses and utilisation, each with its 95% interval."""

from simulator.cli import options
from simulator.cli.planning import study_options


def main(arguments: list[str]) -> int:
    parser = options.new_parser("run", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario; `waitline init` writes one")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.cli.planning.study import Study
    from simulator.report import answers
    from simulator.study.result import run_on

    study = Study("run", given, [given.file])
    with study.runner() as runner:
        result = run_on(study.models[0], runner)
    study.deliver(answers.of_run(result))
    return 0
