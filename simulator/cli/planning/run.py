"""Estimate a scenario's waits, losses and utilisation, each with its 95% interval."""

from simulator.cli import options
from simulator.cli.planning import rota_options, study_options


def main(arguments: list[str]) -> int:
    """Run a scenario, deliver its report, and return the exit status."""
    parser = options.new_parser("run", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario; `waitline init` writes one")
    rota_options.add_all(parser)
    study_options.add_all(parser)
    given = parser.parse_args(arguments)

    # These are slow to import, so --help and a mistake in the arguments do not wait for them.
    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.run import RunReport
    from simulator.study.result import run_on
    from simulator.study.targets.of_plan import own_targets

    command = StudyCommand("run", given, [given.file])
    (file,) = command.files
    model, targets = own_targets(file.model)
    with command.runner() as runner:
        result = run_on(model, runner)
    command.deliver(RunReport(result, targets))
    return 0
