"""Run two scenarios on the same customers, and estimate the differences. --set applies to both."""

from simulator.cli import options
from simulator.cli.planning import rota_options, study_options


def main(arguments: list[str]) -> int:
    """Compare two scenarios, deliver the report, and return the exit status."""
    parser = options.new_parser("compare", __doc__)
    parser.add_argument("a", metavar="A", help="a scenario")
    parser.add_argument("b", metavar="B", help="another")
    rota_options.add_all(parser, "; once for both, or once for each")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.comparison import ComparisonReport
    from simulator.study.comparison import compare_on

    paths = [given.a, given.b]
    command = StudyCommand("compare", given, paths)
    a, b = command.files
    with command.runner() as runner:
        comparison = compare_on(a.model, b.model, runner, paths)
    command.deliver(ComparisonReport(comparison))
    return 0
