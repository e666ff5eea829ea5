"""Estimate a scenario's waits, losses and utilisation, each with its 95% interval."""

from typing import TYPE_CHECKING

from simulator.cli import options, study_options
from simulator.report import export, findings
from simulator.study.result import Result, neighbours, run_on

if TYPE_CHECKING:
    from simulator.report.charts import Chart


def main(arguments: list[str]) -> int:
    parser = options.new_parser("run", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario; `waitline init` writes one")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    study = study_options.Study("run", given, [given.file])
    with study.runner() as runner:
        result = run_on(study.scenarios[0], runner)
        curve = neighbours(result, runner) if given.report else {}
    study.deliver(
        findings.of_run(result),
        export.run_json(result),
        lambda: export.replications_csv({"": result}),
        lambda: _charts(result, curve),
    )
    return 0


def _charts(result: Result, curve: dict[int, Result]) -> "list[Chart]":
    from simulator.report import charts

    named = {findings.shop_of(result.scenario): result}
    return [
        charts.waits(named),
        charts.line_length(named),
        charts.staffing_curve(curve, "service_level", result.scenario.servers),
    ]
