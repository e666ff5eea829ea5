"""`replay`, `fit` and `forecast` as library functions. They import `full` only when called.

A log is a path or a DataFrame, and the keyword options are those of the commands.
"""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack, overload

from simulator.errors import InputError
from simulator.forecasting.options import (
    DEFAULT_WEEKS,
    Adjustments,
    Dates,
    forecast_options,
    week_to_fit,
)
from simulator.logs.options import Given, checked, typed_date
from simulator.messages.message import Message, Option

if TYPE_CHECKING:
    from simulator.library.forecast_result import Forecast
    from simulator.library.log_results import Fit, PlanReplay, Replay
    from simulator.library.rotas import RotaPath
    from simulator.scenario.read.loading import Source


@overload
def replay(
    log: Any, servers: int | Iterable[int], *, lines: str = "shared", **options: Unpack[Given]
) -> "Replay": ...


@overload
def replay(
    log: Any,
    *,
    plan: "Source",
    targets: str | Iterable[str] | None = None,
    rota: "RotaPath | None" = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    **options: Unpack[Given],
) -> "PlanReplay": ...


def replay(
    log: Any,
    servers: int | Iterable[int] | None = None,
    *,
    lines: str = "shared",
    plan: "Source | None" = None,
    targets: str | Iterable[str] | None = None,
    rota: "RotaPath | None" = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    **options: Unpack[Given],
) -> "Replay | PlanReplay":
    """Send the arrivals of a file or a DataFrame through each number of servers, or a plan.

    A ``plan`` is a scenario. Its days are judged by ``targets``, or by a service level of 80%.
    """
    from simulator.library.log_results import public_plan_replay, public_replay
    from simulator.library.rotas import files_with
    from simulator.logs.log import read_log
    from simulator.logs.replaying.plan_replay import replay_plan
    from simulator.logs.replaying.replay import replay_log
    from simulator.workers.runner import Runner

    if plan is not None and servers is None:
        if lines != "shared":
            raise InputError(Message("replay.needs_other", option="lines", other="servers"))
        model = files_with([plan], rota, rota_sheet, shift_codes)[0].model
        with Runner() as runner:
            found = replay_plan(read_log(log, checked(options)), model, targets, runner)
        return public_plan_replay(found)
    if plan is not None or servers is None:
        raise InputError(Message("replay.servers_or_plan", servers="servers", plan="plan"))
    if rota is not None or rota_sheet is not None or shift_codes:
        raise InputError(Message("replay.needs_other", option="rota", other="plan"))
    if targets is not None:
        raise InputError(Message("replay.needs_other", option="targets", other="plan"))
    counts = (
        servers if isinstance(servers, Iterable) and not isinstance(servers, str) else [servers]
    )
    return public_replay(replay_log(read_log(log, checked(options)), counts, lines))


def fit(
    log: Any,
    *,
    by: str | None = None,
    servers: int | None = None,
    week: bool = False,
    for_: str | datetime.date | None = None,
    holidays: str | None = None,
    closed: Dates = (),
    adjust: Adjustments = (),
    ignore: Dates = (),
    **options: Unpack[Given],
) -> "Fit":
    """Fit a scenario to a file or a DataFrame, and check that it reproduces that log.

    With ``for_``, the scenario is the week that has that date in it, as it is forecast.
    """
    from simulator.library.log_results import public_fit
    from simulator.logs.fitting.fit import fit_log
    from simulator.logs.log import read_log
    from simulator.report.answers.fit import FitReport
    from simulator.workers.runner import Runner

    given = checked(options, by)
    calendar = forecast_options(holidays, closed, adjust, ignore)
    day = week_to_fit(for_, calendar)
    source = os.path.basename(log) if isinstance(log, str | os.PathLike) else "a DataFrame"
    rows = read_log(log, given)
    with Runner() as runner:
        if day is None:
            return public_fit(FitReport(fit_log(rows, source, given.hours, servers, week, runner)))

        from simulator.forecasting.week import fit_for
        from simulator.library.forecast_result import public_forecast
        from simulator.report.answers.coming_week import coming_week_report

        coming = fit_for(rows, source, given.hours, servers, day, calendar, runner)
    return public_fit(coming_week_report(coming), public_forecast(coming.forecast))


def forecast(
    history: Any,
    *,
    from_: str | datetime.date | None = None,
    weeks: int = DEFAULT_WEEKS,
    holidays: str | None = None,
    closed: Dates = (),
    adjust: Adjustments = (),
    ignore: Dates = (),
    **options: Unpack[Given],
) -> "Forecast":
    """Forecast the arrivals of so many weeks, by default from the day after the history ends."""
    from simulator.forecasting.forecast import forecast_log, read_history
    from simulator.library.forecast_result import public_forecast

    given = checked(options)
    calendar = forecast_options(holidays, closed, adjust, ignore)
    first = None if from_ is None else typed_date(Option("--from"), from_)
    log = read_history(history, given)
    return public_forecast(forecast_log(log, given.hours, first, weeks, calendar))
