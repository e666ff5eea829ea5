"""Print a scenario's exact steady state, where a formula gives it."""

from simulator.cli import options
from simulator.cli.planning import study_options
from simulator.report.answers.theory import TheoryReport
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.read.overrides import parse_overrides
from simulator.study.formulas import theory_of


def main(arguments: list[str]) -> int:
    """Print what exact formulas say about a scenario, and return the exit status."""
    parser = options.new_parser("theory", __doc__)
    parser.add_argument("file", metavar="FILE", help="a scenario")
    study_options.add_set(parser)
    options.add_json(parser)
    given = parser.parse_args(arguments)
    model = load_scenario(given.file, parse_overrides(given.set)).model
    report = TheoryReport(model, theory_of(model))
    if given.json:
        options.print_json(report.json())
    else:
        from simulator.report.outputs import terminal

        terminal.show(report.findings())
    return 0
