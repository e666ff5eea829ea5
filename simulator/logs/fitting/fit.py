"""Fitting a scenario to a log, writing it as a file, and checking it against the log."""

import tomllib

from attrs import field, frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import require_whole
from simulator.logs.fitting.check import FitCheck, check_fit, disagreements
from simulator.logs.fitting.model import FittedModel, fit_model
from simulator.logs.fitting.recent_weeks import unlike_recent_weeks
from simulator.logs.fitting.scenario_text import scenario_text
from simulator.logs.log import Log
from simulator.logs.visits import Visits
from simulator.messages.message import Message
from simulator.model.distributions import name_of
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.scenario import Scenario
from simulator.workers.runner import Runner


@frozen
class TriedDistribution:
    """How well one family fits the service times: its AIC, its KS distance and its p-value."""

    distribution: str
    aic: float | None
    ks: float
    p: float | None


@frozen
class FittedPatience:
    """The family, the mean and the standard deviation of the customers' patience."""

    distribution: str
    mean: float
    sd: float


@frozen
class LogFit:
    """A scenario that was fitted to a log, with the figures behind it.

    Times are in seconds, and rates in arrivals a second. What the log cannot show is None.
    """

    rows: int
    days: int
    served: int | None
    gave_up: int | None
    arrival_rate: float
    peak_rate: float
    mean_service: float | None
    distribution: str
    fits: tuple[TriedDistribution, ...]
    patience: FittedPatience | None
    check: FitCheck
    notes: tuple[Message | str, ...]
    warnings: tuple[Message, ...]
    mean_wrap_up: float  # The part of ``mean_service`` that is wrap-up.
    scenario: Scenario = field(repr=False)
    text: str = field(repr=False)  # The scenario's file.
    model: FittedModel = field(repr=False, eq=False)
    log: Log = field(repr=False, eq=False)


def fit_log(
    log: Log,
    source: str,
    hours: tuple[float, float] | None,
    servers: int | None,
    week: bool,
    runner: Runner,
) -> LogFit:
    """Fit a scenario to a log from the file ``source``: one typical day, or else a ``week``.

    ``hours`` are those that were recorded and ``servers`` those on duty, if the user knows them.
    """
    if servers is not None:
        require_whole("servers", servers, 1, MAX_SERVERS)
    fitted = fit_model(log, hours, servers, week)
    text = scenario_text(source, log.extent, fitted)
    # The check reads the file's own text, so that its rounding is checked too.
    scenario = load_scenario(tomllib.loads(text))
    check = check_fit(log, fitted, scenario.model, runner, knows_servers=servers is not None)

    service, patience = fitted.whole.service, fitted.whole.patience
    tried = tuple(
        TriedDistribution(name_of(one.distribution), one.aic, one.distance, one.p_value)
        for one in (service.candidates if service else [])
    )
    return LogFit(
        rows=log.served + log.gave_up if isinstance(log, Visits) else len(log.day),
        days=log.day_count,
        served=log.served if isinstance(log, Visits) else None,
        gave_up=log.gave_up if isinstance(log, Visits) else None,
        arrival_rate=float(fitted.window.arrivals.sum() / fitted.window.observed.sum()),
        peak_rate=fitted.whole.arrivals.peak,
        mean_service=service.mean + fitted.wrap_up if service else None,
        distribution=name_of(fitted.whole.service_distribution),
        fits=tried,
        patience=FittedPatience(name_of(patience), patience.mean, patience.sd)
        if patience
        else None,
        check=check,
        notes=(*log.notes, *fitted.findings),
        warnings=(
            *unlike_recent_weeks(fitted.window),
            *fitted.warnings,
            *disagreements(check, scenario.model),
        ),
        mean_wrap_up=fitted.wrap_up,
        scenario=scenario,
        text=text,
        model=fitted,
        log=log,
    )
