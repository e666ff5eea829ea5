"""Fit arrivals and service times to a real log, and write a scenario for `run` and `staff`."""

from pathlib import Path

from attrs import evolve

from simulator.cli import options
from simulator.cli.planning import log_options
from simulator.report.progress import progress_bar
from simulator.scenario.read.loading import MAX_SCENARIO_BYTES
from simulator.text.console import deliver_all
from simulator.text.files import check_new, check_outputs, write_whole
from simulator.text.system import typed_command


def main(arguments: list[str]) -> int:
    parser = options.new_parser("fit", __doc__)
    parser.add_argument("-o", "--output", metavar="SCENARIO", help="the TOML file to write")
    parser.add_argument("--report", metavar="FILE", help="write an HTML page of the data and fits")
    parser.add_argument("--by", metavar="COLUMN", help="fit a class for each value of this column")
    parser.add_argument("--servers", type=int, metavar="N", help="how many really were on duty")
    parser.add_argument("--week", action="store_true", help="fit each weekday, and write a week")
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.logs.fitting.fit import fit_log
    from simulator.logs.log import read_log
    from simulator.report import fitted, terminal
    from simulator.workers.runner import Runner

    check_outputs([given.output, given.report], [given.file])
    if given.output and not _is_replaceable(Path(given.output)):
        check_new(given.output)
    asked = log_options.options_in(given, given.by)
    with progress_bar() as progress:
        progress("Reading the log", None)
        log = read_log(given.file, asked)
    log_options.tell_notes(log.notes)
    with progress_bar() as progress, Runner(progress=progress) as runner:
        found = fit_log(log, Path(given.file).name, asked.hours, given.servers, given.week, runner)
    findings = fitted.of_fit(found)
    ending = ["Add -o FILE to write the scenario."] * (not given.output)

    def write_scenario() -> None:
        write_whole(given.output, found.text)
        ending.append(f"Wrote {given.output}.")

    def write_report() -> None:
        from simulator.report import fit_charts, page  # Matplotlib is slow to import.

        full = evolve(findings, notes=[*findings.notes, *(f"Note: {note}" for note in log.notes)])
        sources = {given.output or "The scenario": found.text}
        command = typed_command(["waitline", "fit", *arguments])
        html = page.page(
            f"Waitline: {given.file}", full, fit_charts.of_fit(found), sources, command
        )
        write_whole(given.report, html)

    def show() -> None:
        if given.json:
            log_options.print_json(found)
            terminal.warn(findings)
        else:
            terminal.show(evolve(findings, notes=[*findings.notes, *ending]))

    deliver_all(*[write_scenario] * bool(given.output), show, *[write_report] * bool(given.report))
    return 0


def _is_replaceable(path: Path) -> bool:
    """Only our own untouched output is, so that nobody's edits are lost."""

    from simulator.logs.fitting.scenario_text import is_unedited

    if not path.is_file():
        return True
    small = path.stat().st_size <= MAX_SCENARIO_BYTES
    return small and is_unedited(path.read_bytes().decode(errors="replace"))
