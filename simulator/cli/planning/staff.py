"""Find the fewest servers that meet every target."""

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.study.limits import DEFAULT_CAP
from simulator.text.console import FAILED


def main(arguments: list[str]) -> int:
    """Search for head counts and deliver the report. The status is 0 only if some were found."""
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
    shrinkage = study_options.shrinkage_in(given)

    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.staffing import StaffingReport
    from simulator.study.staffing.search import staff_on

    command = StudyCommand("staff", given, [given.file])
    (file,) = command.files
    with command.runner() as runner:
        staffing = staff_on(
            file.model,
            given.target,
            runner,
            cap=given.max_replications,
            every_interval=given.every_interval,
            shrinkage=shrinkage,
            names=given.staff,
        )
    command.deliver(StaffingReport(staffing))
    return 0 if staffing.fewest else FAILED
