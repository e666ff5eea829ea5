"""Fitting all the parts of a scenario to a log: arrivals, service, patience and a head count."""

from collections.abc import Iterator
from math import ceil, sqrt

import numpy as np
from attrs import frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.logs.column import Mask
from simulator.logs.fitting.arrays import run_starts
from simulator.logs.fitting.arrival_fit import ArrivalFit, fit_arrivals, unlike_poisson
from simulator.logs.fitting.observation_window import (
    SLOT,
    WEEK_SLOT,
    ObservationWindow,
    window_of,
)
from simulator.logs.fitting.patience_fit import fit_patience, patience_of_counts
from simulator.logs.fitting.service_factor_fit import ServiceFactorFit, fit_service_factor
from simulator.logs.fitting.service_fit import ServiceFit, fit_service
from simulator.logs.fitting.week_fit import check_weekdays, fit_week, open_slots
from simulator.logs.log import Log
from simulator.logs.row_outcomes import GAVE_UP, SERVED
from simulator.logs.tallies import Tallies
from simulator.logs.visits import Visits
from simulator.messages.message import Key, Message, Option
from simulator.model.distributions import Distribution, Exponential
from simulator.model.limits import MAX_CLASSES, MAX_NAME
from simulator.text.times import length_text

_STARTING_UTILISATION = 0.85  # At the peak, where the log does not show the head count.
_ASSUMED_SERVICE = 180.0  # Seconds, where the log shows no service times.
_HANDOVER = 1e-3  # A service that ends within this of the next one's start is over by then.


@frozen(eq=False)
class ClassFit:
    """What was fitted to one class of customers, or to all of them together."""

    name: str
    arrivals: ArrivalFit
    service: ServiceFit | None  # None if the log shows no service times.
    patience: Distribution | None = None
    service_factor: ServiceFactorFit | None = None  # None if the time of arrival does not matter.

    @property
    def service_distribution(self) -> Distribution:
        """Return the service time that the scenario gets: the fitted one, or an assumed one."""
        return self.service.chosen if self.service else Exponential(_ASSUMED_SERVICE)


@frozen(eq=False)
class FittedModel:
    """Everything that was fitted to a log, before it is written as a scenario."""

    window: ObservationWindow
    whole: ClassFit  # All customers together.
    classes: list[ClassFit]  # Just the whole, unless a column divides them into classes.
    groups: list[int]  # Each class's index into the window's arrivals.
    servers: int
    about_servers: Message  # Where that head count comes from.
    findings: list[Message]
    warnings: list[Message]
    hours: dict[int, range]  # For a week, the open slots of each weekday. Otherwise empty.
    wrap_up: float  # The mean wrap-up time, which the fitted service times leave out.


def fit_model(
    log: Log, hours: tuple[float, float] | None, servers: int | None, week: bool
) -> FittedModel:
    """Fit one typical day or, for a ``week``, each weekday.

    ``hours`` and ``servers`` may be None.
    """
    window = window_of(log, hours, WEEK_SLOT if week else SLOT)
    warnings = check_weekdays(window, log.has_weekdays) if week else []
    open_hours = open_slots(window) if week else {}

    groups = np.flatnonzero(window.arrivals.sum(axis=(1, 2))).tolist()
    if len(groups) > MAX_CLASSES:
        raise InputError(
            Message("logs.too_many_classes", by=Option("--by"), count=len(groups), most=MAX_CLASSES)
        )
    whole = _fit_class("", log, window, groups, open_hours, pooled=None)
    classes = [whole]
    if log.groups != [""]:
        names = {group: log.groups[group][:MAX_NAME] or "(blank)" for group in groups}
        classes = [
            _fit_class(name, log, window, [group], open_hours, pooled=whole.service)
            for group, name in names.items()
        ]

    warnings += window.notes
    if isinstance(log, Visits):
        warnings += _doubts_about_visits(log, window, whole)
    else:
        warnings += _doubts_about_counts(log, whole)
    if len(classes) > 1 and whole.arrivals.day_factor:
        warnings.append(Message("logs.separate_day_factors", key=Key("day_factor")))
    findings = list(whole.arrivals.notes)
    if whole.arrivals.week and whole.arrivals.week.is_smoothed:
        findings.insert(0, Message("logs.smoothed"))
    findings += about_service_factors(classes)

    wrap_up = _mean_wrap_up(log)
    count, about_servers = head_count(log, window, whole, wrap_up, servers)
    return FittedModel(
        window=window,
        whole=whole,
        classes=classes,
        groups=groups,
        servers=count,
        about_servers=about_servers,
        findings=findings,
        warnings=warnings,
        hours=open_hours,
        wrap_up=wrap_up,
    )


def _fit_class(
    name: str,
    log: Log,
    window: ObservationWindow,
    groups: list[int],
    open_hours: dict[int, range],
    pooled: ServiceFit | None,
) -> ClassFit:
    """Fit some groups of rows as one class.

    If they show no service, they get the ``pooled`` one.
    """
    counts = window.arrivals[groups].sum(axis=0)
    were_counted = isinstance(log, Visits) or not log.is_forecast
    week = fit_week(window, counts, open_hours, may_smooth=were_counted) if open_hours else None
    arrivals = fit_arrivals(window, counts, isinstance(log, Visits), log.has_weekdays, week)
    rows = np.isin(log.group, groups)
    factor = None
    if name or log.groups == [""]:  # Where there are classes, only they are written.
        factor = fit_service_factor(log, groups, window, is_week=bool(open_hours))
    if isinstance(log, Visits):
        visits = log.only(rows)
        times = factor.plain_times if factor else None
        if times is None:
            times = visits.served_times
        service = fit_service(times) if visits.served else pooled
        return ClassFit(name, arrivals, service, _patience_of_visits(visits), factor)
    patience = patience_of_counts(log.count[rows], log.abandoned[rows], log.wait[rows])
    return ClassFit(name, arrivals, _service_of_counts(log, rows) or pooled, patience, factor)


def _patience_of_visits(visits: Visits) -> Distribution | None:
    """Fit the patience, unless the log lacks so many waits that most giving up would be missed."""
    gave_up = visits.wait[visits.outcome == GAVE_UP]
    served = visits.wait[visits.outcome == SERVED]
    if np.isnan(gave_up).sum() > len(gave_up) / 2 or np.isnan(served).all():
        return None
    return fit_patience(gave_up, served)


def _service_of_counts(tallies: Tallies, rows: Mask) -> ServiceFit | None:
    """Return an exponential service with the mean of some intervals, weighted by their counts."""
    is_known = rows & ~np.isnan(tallies.service) & (tallies.count > 0)
    if not is_known.any():
        return None
    without_wrap_up = (tallies.service - tallies.wrap_up)[is_known]
    mean = float(np.average(without_wrap_up, weights=tallies.count[is_known]))
    return ServiceFit(mean, Exponential(mean), [])


def _mean_wrap_up(log: Log) -> float:
    if isinstance(log, Visits):
        return 0.0 if log.wrap_up is None else float(log.wrap_up[log.outcome == SERVED].mean())
    weights = np.where(np.isnan(log.service), 0.0, log.count)
    return float(log.wrap_up @ weights / (weights.sum() or 1))


def about_service_factors(classes: list[ClassFit]) -> Iterator[Message]:
    """Yield a sentence for each class whose service times depend on the time of arrival."""
    for one in classes:
        if factor := one.service_factor:
            mean = one.service_distribution.mean
            yield Message(
                "logs.service_varies",
                of_class=Message("logs.service_of_class", name=one.name) if one.name else None,
                low=length_text(factor.low * mean, 3),
                high=length_text(factor.high * mean, 3),
                key=Key("service_factor"),
            )


def _doubts_about_counts(tallies: Tallies, whole: ClassFit) -> Iterator[Message]:
    gave_up = float(np.nansum(tallies.abandoned))
    if whole.service:
        yield Message("logs.assumed_exponential" if gave_up else "logs.assumed_erlang_c")
    else:
        minutes = _ASSUMED_SERVICE / 60
        yield Message("logs.assumed_service", minutes=minutes, service=Option("--service"))
    if whole.patience:
        # Two standard errors of a Poisson count, as a share of it.
        yield Message("logs.rough_patience", doubt=min(2 / sqrt(gave_up), 1))
    elif gave_up:
        yield Message("logs.counts_lack_waits", gave_up=gave_up, wait=Option("--wait"))


def _doubts_about_visits(
    visits: Visits, window: ObservationWindow, whole: ClassFit
) -> Iterator[Message]:
    if warning := unlike_poisson(visits, window, whole.arrivals):
        yield warning
    if visits.gave_up and not whole.patience:
        yield Message("logs.visits_lack_waits", wait=Option("--wait"))


def head_count(
    log: Log, window: ObservationWindow, whole: ClassFit, wrap_up: float, given: int | None
) -> tuple[int, Message]:
    """Return a number of servers for the scenario to start from, and where it comes from."""
    if given:
        return given, Message("logs.servers_given")
    if isinstance(log, Visits):
        timed = log.only((log.outcome == SERVED) & ~np.isnan(log.wait))
        if len(timed.day):
            seen = max(ceil(np.median(_most_in_service(timed))), 1)
            return min(seen, MAX_SERVERS), Message("logs.servers_seen")
    peak_load = whole.arrivals.peak * (whole.service_distribution.mean + wrap_up)
    if whole.service_factor:
        rates = whole.arrivals.week.rates if whole.arrivals.week else whole.arrivals.rates
        means = whole.service_distribution.mean * whole.service_factor.by_slot(window)
        peak_load = float((rates * (means + wrap_up)).max())
    count = min(max(ceil(peak_load / _STARTING_UTILISATION), 1), MAX_SERVERS)
    return count, Message("logs.servers_for_peak", utilisation=_STARTING_UTILISATION)


def _most_in_service(visits: Visits) -> list[int]:
    """Return, for each day, the most customers who were being served at the same time."""
    peaks = []
    for rows in np.split(np.arange(len(visits.day)), run_starts(visits.day)[1:]):
        starts = visits.arrival[rows] + visits.wait[rows]
        ends = np.sort(starts + visits.service[rows])
        begun = np.arange(1, len(rows) + 1)
        finished = ends.searchsorted(np.sort(starts) + _HANDOVER)
        peaks.append(int((begun - finished).max()))
    return peaks
