"""Find the fewest servers that meet every target."""

from typing import TYPE_CHECKING

from simulator.cli import options, study_options
from simulator.report import export, findings
from simulator.study.staffing import DEFAULT_CAP, Staffing, staff_on
from simulator.text.columns import counted
from simulator.text.console import FAILED

if TYPE_CHECKING:
    from simulator.report.charts import Chart


def main(arguments: list[str]) -> int:
    parser = options.new_parser("staff", __doc__)
    add = parser.add_argument
    add("file", metavar="FILE", help="a scenario")
    add("--target", action="append", required=True, help='such as "service_level>=0.8"; repeatable')
    add(
        "--max-replications",
        type=int,
        metavar="N",
        help=f"the cap for a count that is too close to call (default: up to {DEFAULT_CAP})",
    )
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    study = study_options.Study("staff", given, [given.file])
    study.words += [word for target in given.target for word in ("--target", target)]
    if given.max_replications is not None:
        study.words += ["--max-replications", str(given.max_replications)]
    with study.runner() as runner:
        staffing = staff_on(study.scenarios[0], given.target, given.max_replications, runner)
    study.deliver(
        findings.of_staffing(staffing, study.scenarios[0]),
        export.staffing_json(staffing),
        lambda: export.replications_csv(
            {str(n): r for n, r in staffing.results.items()}, "servers"
        ),
        lambda: _charts(staffing),
    )
    return 0 if staffing.servers else FAILED


def _charts(staffing: Staffing) -> "list[Chart]":
    from simulator.report import charts

    if staffing.chosen is None:
        return []
    servers, results = staffing.chosen.scenario.servers, staffing.results
    named = {counted(n, "server"): results[n] for n in (servers, servers - 1) if n in results}
    curves = (
        charts.staffing_curve(results, t.metric, staffing.servers, t) for t in staffing.targets
    )
    return [*curves, charts.waits(named), charts.line_length(named)]
