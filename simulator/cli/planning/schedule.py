"""Find the cheapest rota, from the shifts in [schedule], that meets every target."""

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.text.console import FAILED, INTERRUPTED


def main(arguments: list[str]) -> int:
    parser = options.new_parser("schedule", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario with a [schedule] table")
    study_options.add_targets(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with its shifts")
    study_options.add_all(parser, row="shift")
    given = parser.parse_args(arguments)
    shrinkage = study_options.shrinkage(given)

    from simulator.cli.planning.study import Study
    from simulator.report import answers
    from simulator.rota.schedule import schedule_on
    from simulator.scenario.write.saving import with_shifts

    study = Study("schedule", given, [given.file], given.output)
    with study.runner() as runner:
        found = schedule_on(study.models[0], given.target, runner, shrinkage, given.staff)
    saved = {}
    if given.output and found.result:
        saved[given.output] = with_shifts(
            study.files[0], found.result.model, [team.key for team in found.teams]
        )
    study.deliver(answers.of_schedule(found), saved)
    return INTERRUPTED if found.interrupted else 0 if found.verdict == "found" else FAILED
