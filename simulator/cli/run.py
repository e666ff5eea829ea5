"""Estimate a scenario's waits, losses and utilisation, each with its 95% interval."""

from simulator.cli import options, study_options


def main(arguments: list[str]) -> int:
    parser = options.new_parser("run", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario; `waitline init` writes one")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.cli.study import Study
    from simulator.report import export, findings
    from simulator.study.result import run_on

    study = Study("run", given, [given.file])
    with study.runner() as runner:
        result = run_on(study.scenarios[0], runner)
    study.deliver(
        findings.of_run(result),
        export.run_json(result),
        lambda: export.replications_csv({"": result}),
        {"": result},
        lambda charts: charts.of_run(result, study.curve_around(result)),
    )
    return 0
