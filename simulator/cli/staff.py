"""Find the fewest servers that meet every target."""

from simulator.cli import options, study_options
from simulator.study.limits import DEFAULT_CAP
from simulator.text.console import FAILED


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

    from simulator.cli.study import Study
    from simulator.report import export, findings
    from simulator.study.staffing import staff_on

    study = Study("staff", given, [given.file])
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
        {"": staffing.chosen} if staffing.chosen else {},
        lambda charts: charts.of_staffing(staffing),
    )
    return 0 if staffing.servers else FAILED
