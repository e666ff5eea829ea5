"""Find the fewest servers that meet every target."""

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.study.limits import DEFAULT_CAP
from simulator.text.console import FAILED


def main(arguments: list[str]) -> int:
    parser = options.new_parser("staff", __doc__)
    add = parser.add_argument
    add("file", metavar="FILE", help="a scenario")
    study_options.add_targets(parser)
    add(
        "--every-interval", action="store_true", help="hold the targets in each interval of the day"
    )
    add(
        "--max-replications",
        type=int,
        metavar="N",
        help=f"the cap for a count that is too close to call (default: up to {DEFAULT_CAP})",
    )
    study_options.add_all(parser)
    given = parser.parse_args(arguments)
    asked = (
        given.max_replications,
        given.every_interval,
        study_options.shrinkage(given),
        given.staff,
    )

    from simulator.cli.planning.study import Study
    from simulator.report import answers
    from simulator.study.staffing import staff_on

    study = Study("staff", given, [given.file])
    with study.runner() as runner:
        staffing = staff_on(study.models[0], given.target, runner, *asked)
    study.deliver(answers.of_staffing(staffing))
    return 0 if staffing.servers else FAILED
