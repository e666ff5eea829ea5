"""Fit arrivals and service times to a real log, and write a scenario for `run` and `staff`."""

import tomllib
from pathlib import Path

from attrs import evolve

from simulator.cli import log_options, options
from simulator.scenario.loading import MAX_SCENARIO_BYTES, load_scenario
from simulator.text.console import deliver_all
from simulator.text.files import check_new, check_outputs, write_whole
from simulator.text.system import typed_command


def main(arguments: list[str]) -> int:
    parser = options.new_parser("fit", __doc__)
    parser.add_argument("-o", "--output", metavar="SCENARIO", help="the TOML file to write")
    parser.add_argument("--report", metavar="FILE", help="write an HTML page of the data and fits")
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.observed.fitting.arrival_fit import fit_arrivals
    from simulator.observed.fitting.scenario_text import scenario_text
    from simulator.observed.fitting.service_fit import fit_service
    from simulator.report import observed, terminal

    check_outputs([given.output, given.report], [given.file])
    if given.output and not _is_replaceable(Path(given.output)):
        check_new(given.output)

    visits = log_options.read(given)
    arrivals, service = fit_arrivals(visits), fit_service(visits.service)
    text = scenario_text(Path(given.file).name, visits, arrivals, service)
    load_scenario(tomllib.loads(text))  # Data out of a scenario's range is refused here, not later.
    findings = observed.of_fit(visits, arrivals, service)
    ending = ["Add -o FILE to write the scenario."] * (not given.output)

    def write_scenario() -> None:
        write_whole(given.output, text)
        ending.append(f"Wrote {given.output}.")

    def write_report() -> None:
        from simulator.report import fit_charts, page  # Matplotlib is slow to import.

        charts = fit_charts.service_charts(visits.service, service)
        charts.append(fit_charts.arrivals_chart(arrivals, visits.by_the_clock))
        full = evolve(
            findings, notes=[*findings.notes, *(f"Note: {note}" for note in visits.notes)]
        )
        sources = {given.output or "The scenario": text}
        command = typed_command(["waitline", "fit", *arguments])
        write_whole(
            given.report, page.page(f"Waitline: {given.file}", full, charts, sources, command)
        )

    def show() -> None:
        if given.json:
            options.print_json(observed.fit_json(visits, arrivals, service))
            terminal.warn(findings)
        else:
            terminal.show(evolve(findings, notes=[*findings.notes, *ending]))

    deliver_all(*[write_scenario] * bool(given.output), show, *[write_report] * bool(given.report))
    return 0


def _is_replaceable(path: Path) -> bool:
    """Only our own untouched output is, so that nobody's edits are lost."""

    from simulator.observed.fitting.scenario_text import is_unedited

    if not path.is_file():
        return True
    small = path.stat().st_size <= MAX_SCENARIO_BYTES
    return small and is_unedited(path.read_bytes().decode(errors="replace"))
