"""Print a scenario's exact steady state, where a formula gives it."""

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.read.overrides import parse_overrides
from simulator.study.formulas import theory_json, theory_of


def main(arguments: list[str]) -> int:
    parser = options.new_parser("theory", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario")
    study_options.add_set(parser)
    options.add_json(parser)
    given = parser.parse_args(arguments)
    model = load_scenario(given.file, parse_overrides(given.set)).model
    theory = theory_of(model)
    if given.json:
        options.print_json(theory_json(model, theory))
    else:
        from simulator.report import summaries, terminal

        terminal.show(summaries.of_theory(model, theory))
    return 0
