"""Find the cheapest rota, from the shifts in [schedule], that meets every target."""

from simulator.cli import options
from simulator.cli.planning import rota_options, study_options
from simulator.text.console import FAILED, INTERRUPTED


def main(arguments: list[str]) -> int:
    """Search for a rota and deliver its report. The status is 0 only if one was confirmed."""
    parser = options.new_parser("schedule", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario with [schedule] or people")
    study_options.add_targets(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with its shifts")
    parser.add_argument("--no-hiring", action="store_true", help="use only the listed people")
    parser.add_argument("--most-changes", type=int, metavar="N", help="move at most N of them")
    parser.add_argument("--save", metavar="FILE", help="write the whole plan, with its people")
    rota_options.add_all(parser)
    study_options.add_all(parser, row="shift")
    given = parser.parse_args(arguments)
    shrinkage = study_options.shrinkage_in(given)

    from simulator.cli.planning.study_command import StudyCommand
    from simulator.report.answers.schedule import ScheduleReport
    from simulator.rota.saving import plan_text
    from simulator.rota.schedule import schedule_on
    from simulator.scenario.write.saving import with_shifts

    command = StudyCommand("schedule", given, [given.file], given.output, given.save)
    (file,) = command.files
    with command.runner() as runner:
        rota = schedule_on(
            file.model,
            given.target,
            runner,
            shrinkage,
            given.staff,
            given.no_hiring,
            given.most_changes,
        )
    saved = {}
    if given.output and rota.result:
        saved[given.output] = with_shifts(
            file, rota.result.model, [team.key for team in rota.teams]
        )
    if given.save and rota.result:
        saved[given.save] = plan_text(file, rota)
    command.deliver(ScheduleReport(rota), saved)
    if rota.interrupted:
        return INTERRUPTED
    return 0 if rota.verdict == "found" else FAILED
