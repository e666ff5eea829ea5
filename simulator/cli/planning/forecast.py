"""Forecast the arrivals of the weeks to come from a history, and say how well that has worked."""

from collections.abc import Callable

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.cli.planning import forecast_options, log_options
from simulator.errors import InputError
from simulator.forecasting.options import DEFAULT_WEEKS, MOST_WEEKS
from simulator.logs.options import typed_date
from simulator.messages.message import Message, Option
from simulator.report.progress import progress_bar
from simulator.text.console import deliver_all
from simulator.text.files import check_outputs, write_whole
from simulator.text.system import typed_command

_WEEKS = Parameter(Option("--weeks"), 1, MOST_WEEKS)


def main(arguments: list[str]) -> int:
    """Make a forecast, deliver it in each form that was asked for, and return the exit status."""
    parser = options.new_parser("forecast", __doc__)
    add = parser.add_argument
    add("--from", dest="first", metavar="DATE", help="default: the day after the history ends")
    add("--weeks", metavar="N", default=str(DEFAULT_WEEKS), help=f"default: {DEFAULT_WEEKS}")
    add("--report", metavar="FILE", help="write an HTML page of the history and the forecast")
    add("--csv", metavar="FILE", help="write a row for each interval")
    add("--bom", action="store_true", help="mark the CSV file as UTF-8, for Excel on Windows")
    add("--xlsx", metavar="FILE", help="write an Excel workbook")
    forecast_options.add_all(parser)
    log_options.add_all(parser)
    given = parser.parse_args(arguments)
    weeks = options.number(_WEEKS, given.weeks)
    first = None if given.first is None else typed_date(Option("--from"), given.first)
    calendar = forecast_options.options_in(given)
    asked = log_options.options_in(given)
    if given.bom and not given.csv:
        raise InputError(Message("cli.needs_option", option=Option("--bom"), other=Option("--csv")))
    check_outputs([given.report, given.csv, given.xlsx], [given.file])

    from simulator.forecasting.forecast import forecast_log, read_history
    from simulator.report.answers.forecast import ForecastReport
    from simulator.report.outputs import terminal
    from simulator.report.outputs.page import page

    with progress_bar() as progress:
        progress(str(Message("cli.reading_log")), None)
        log = read_history(given.file, asked)
    log_options.tell_notes(log.notes)
    with progress_bar() as progress:
        progress(str(Message("cli.forecasting")), None)
        report = ForecastReport(forecast_log(log, asked.hours, first, weeks, calendar))
    findings = report.findings()

    def print_report() -> None:
        if given.json:
            options.print_json(report.json())
            terminal.warn(findings)
        else:
            terminal.show(findings)

    def html() -> str:
        in_full = findings.with_notes([Message("report.note", note=note) for note in log.notes])
        command = typed_command(["waitline", "forecast", *arguments])
        return page(f"Waitline: {given.file}", in_full, report.charts(), command=command)

    outputs: list[Callable[[], None]] = [print_report]
    if given.csv:
        encoding = "utf-8-sig" if given.bom else "utf-8"
        outputs.append(lambda: write_whole(given.csv, report.csv().encode(encoding)))
    if given.xlsx:
        outputs.append(lambda: write_whole(given.xlsx, report.workbook()))
    if given.report:
        outputs.append(lambda: write_whole(given.report, html()))
    deliver_all(*outputs)
    return 0
