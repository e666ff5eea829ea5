"""Run two scenarios on the same customers, and estimate the differences. --set applies to both."""

from typing import TYPE_CHECKING

from simulator.cli import options, study_options
from simulator.report import export, findings
from simulator.study.comparison import compare_on
from simulator.study.result import Result, neighbours

if TYPE_CHECKING:
    from simulator.report.charts import Chart


def main(arguments: list[str]) -> int:
    parser = options.new_parser("compare", __doc__)
    parser.add_argument("a", metavar="A", help="a scenario")
    parser.add_argument("b", metavar="B", help="another")
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    study = study_options.Study("compare", given, [given.a, given.b])
    with study.runner() as runner:
        comparison = compare_on(study.scenarios[0], study.scenarios[1], runner)
        named = {"A": comparison.a, "B": comparison.b}
        curves = {name: neighbours(one, runner) for name, one in named.items() if given.report}
    study.deliver(
        findings.of_comparison(comparison, [given.a, given.b]),
        export.comparison_json(comparison),
        lambda: export.replications_csv(named, "scenario"),
        lambda: _charts(named, curves),
    )
    return 0


def _charts(named: dict[str, Result], curves: dict[str, dict[int, Result]]) -> "list[Chart]":
    from simulator.report import charts

    drawn = [charts.waits(named), charts.line_length(named)]
    for name, curve in curves.items():
        chart = charts.staffing_curve(curve, "service_level", named[name].scenario.servers)
        drawn.append(chart._replace(title=f"{chart.title} in {name}"))
    return drawn
