"""Reading and fitting a log as the user has chosen, and keeping a preview even if that fails."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, cast

from attrs import evolve

from simulator.errors import InputError
from simulator.logs.fitting.fit import LogFit, fit_log
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import Given, Options, checked
from simulator.logs.preview import Preview, preview
from simulator.logs.tallies import Tallies
from simulator.logs.values.days import FIRST_REAL_DATE
from simulator.messages.message import Message, Option
from simulator.workers.runner import Runner

_TYPED_LIMITS = ("hours", "since", "until")
_DAYS_FOR_A_WEEK = 5  # A log of so many days is fitted by weekday, unless the user says otherwise.
_CHOICES_OF_THE_FIT = ("by", "week", "servers")  # The other choices are options of the reader.


class LogReading(NamedTuple):
    """The first rows of a log, and either its fit or the fault that prevents one."""

    preview: Preview
    fit: LogFit | None
    fault: Message | None = None


def read_and_fit(file: InMemory, choices: Mapping[str, Any], runner: Runner) -> LogReading:
    """Return what can be made of a log. ``choices`` are by the names in ``labels.LOG_FIELDS``."""
    given = {name: value for name, value in choices.items() if name not in _CHOICES_OF_THE_FIT}
    if "weekday" in given:
        given["weekday"] = ",".join(given["weekday"])
    seen = Preview([], [], [], {})
    try:
        runner.progress("Reading the file", None)
        # A mistake in the hours or the dates should not hide the rows.
        without_limits = {name: value for name, value in given.items() if name not in _TYPED_LIMITS}
        seen = preview(file.data, checked(cast(Given, without_limits)))
        options = checked(cast(Given, given), choices.get("by"))
        return LogReading(seen, _fit(file, options, choices, runner))
    except InputError as error:
        return LogReading(seen, None, error.cause)


def _fit(file: InMemory, options: Options, choices: Mapping[str, Any], runner: Runner) -> LogFit:
    log = read_log(file, options)
    servers = choices.get("servers")
    if servers and servers.strip().isdecimal():
        servers = int(servers)
    fit = partial(fit_log, log, file.name, options.hours, servers, runner=runner)
    is_by_weekday = (
        isinstance(log, Tallies) and log.has_weekdays and log.day.max() < FIRST_REAL_DATE
    )
    if "week" not in choices and (
        log.day_count >= _DAYS_FOR_A_WEEK or (is_by_weekday and log.day_count > 1)
    ):
        if not log.has_weekdays and _needs_only_the_order_of_dates(file, options):
            raise InputError(Message("app.order_decides_weekdays", order=Option("--day-first")))
        with suppress(InputError):  # Without weekdays, it is fitted as one typical day.
            return fit(week=True)
    return fit(week=choices.get("week", False))


def _needs_only_the_order_of_dates(file: InMemory, options: Options) -> bool:
    """Say whether the log would have weekdays if the user said that the day comes first."""
    if options.order:
        return False
    try:
        return read_log(file, evolve(options, order="day-first")).has_weekdays
    except InputError:
        return False
