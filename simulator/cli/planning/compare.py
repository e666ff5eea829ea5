"""Run two scenarios on the same customers, and estimate the differences. --set applies to both."""

from simulator.cli import options
from simulator.cli.planning import study_options


def main(arguments: list[str]) -> int:
    parser = options.new_parser("compare", __doc__)
    parser.add_argument("a", metavar="A", help="a scenario")
    parser.add_argument("b", metavar="B", help="another")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.cli.planning.study import Study
    from simulator.report import answers
    from simulator.study.comparison import compare_on

    study = Study("compare", given, [given.a, given.b])
    with study.runner() as runner:
        comparison = compare_on(study.models[0], study.models[1], runner, [given.a, given.b])
    study.deliver(answers.of_comparison(comparison))
    return 0
