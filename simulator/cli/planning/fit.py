"""Fit arrivals and service times to a real log, and write a scenario for `run` and `staff`."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from simulator.cli import options
from simulator.cli.planning import forecast_options, log_options
from simulator.forecasting.options import week_to_fit
from simulator.messages.message import Message, Option
from simulator.report.progress import progress_bar
from simulator.scenario.read.loading import MAX_SCENARIO_BYTES
from simulator.text.console import deliver_all
from simulator.text.files import check_new, check_outputs, write_whole
from simulator.text.system import typed_command

if TYPE_CHECKING:
    from simulator.report.answers.fit import FitReport


def main(arguments: list[str]) -> int:
    """Fit a scenario to a log, deliver it with its report, and return the exit status."""
    parser = options.new_parser("fit", __doc__)
    parser.add_argument("-o", "--output", metavar="SCENARIO", help="the TOML file to write")
    parser.add_argument("--report", metavar="FILE", help="write an HTML page of the data and fits")
    parser.add_argument("--by", metavar="COLUMN", help="fit a class for each value of this column")
    parser.add_argument("--servers", type=int, metavar="N", help="how many really were on duty")
    parser.add_argument("--week", action="store_true", help="fit each weekday, and write a week")
    parser.add_argument(
        "--for",
        dest="week_of",
        metavar="DATE",
        help="write the week that has this date, as forecast",
    )
    forecast_options.add_all(parser)
    log_options.add_all(parser)
    given = parser.parse_args(arguments)

    from simulator.logs.fitting.fit import fit_log
    from simulator.logs.log import read_log
    from simulator.report.answers.fit import FitReport
    from simulator.workers.runner import Runner

    check_outputs([given.output, given.report], [given.file])
    if given.output and not _is_replaceable(Path(given.output)):
        check_new(given.output)
    asked = log_options.options_in(given, given.by)
    calendar = forecast_options.options_in(given)
    day = week_to_fit(given.week_of, calendar)
    with progress_bar() as progress:
        progress(str(Message("cli.reading_log")), None)
        log = read_log(given.file, asked)
    log_options.tell_notes(log.notes)
    with progress_bar() as progress, Runner(progress=progress) as runner:
        source = Path(given.file).name
        if day is None:
            report = FitReport(fit_log(log, source, asked.hours, given.servers, given.week, runner))
        else:
            from simulator.forecasting.week import fit_for
            from simulator.report.answers.coming_week import coming_week_report

            progress(str(Message("cli.forecasting")), None)
            coming = fit_for(log, source, asked.hours, given.servers, day, calendar, runner)
            report = coming_week_report(coming)
    _deliver(report, given, typed_command(["waitline", "fit", *arguments]))
    return 0


def _deliver(report: "FitReport", given: argparse.Namespace, command: str) -> None:
    """Write the scenario, print the report and write its page, as far as each was asked for."""
    from simulator.report.outputs import terminal

    fit = report.fit
    findings = report.findings()
    last_notes = [] if given.output else [Message("cli.add_output", option=Option("-o"))]

    def write_scenario() -> None:
        write_whole(given.output, fit.text)
        last_notes.append(Message("cli.wrote", path=given.output))

    def print_report() -> None:
        if given.json:
            options.print_json(report.json())
            terminal.warn(findings)
        else:
            terminal.show(report.brief_findings().with_notes(last_notes))

    def write_page() -> None:
        from simulator.report.outputs.page import page

        in_full = findings.with_notes([Message("report.note", note=note) for note in fit.log.notes])
        sources = {given.output or "The scenario": fit.text}
        html = page(f"Waitline: {given.file}", in_full, report.charts(), sources, command)
        write_whole(given.report, html)

    outputs: list[Callable[[], None]] = [write_scenario] if given.output else []
    outputs.append(print_report)
    if given.report:
        outputs.append(write_page)
    deliver_all(*outputs)


def _is_replaceable(path: Path) -> bool:
    """Say whether a path is free or holds an untouched output of ours, so that no edit is lost."""
    from simulator.logs.fitting.scenario_text import is_unedited

    if not path.is_file():
        return True
    is_small = path.stat().st_size <= MAX_SCENARIO_BYTES
    return is_small and is_unedited(path.read_bytes().decode(errors="replace"))
