"""All that is fitted to a log, class by class."""

from math import ceil

import numpy as np
from attrs import frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.logs.files.table import Mask
from simulator.logs.fitting.arrival_fit import ArrivalFit, fit_arrivals, unlike_poisson
from simulator.logs.fitting.observation_window import (
    SLOT,
    WEEK_SLOT,
    ObservationWindow,
    watch_of_tallies,
    watch_of_visits,
)
from simulator.logs.fitting.patience_fit import fit_patience, patience_of_counts
from simulator.logs.fitting.service_fit import ServiceFit, fit_service
from simulator.logs.fitting.week_fit import check_weekdays, fit_week, open_slots
from simulator.logs.log import Log
from simulator.logs.row_outcomes import GAVE_UP, SERVED
from simulator.logs.tallies import Tallies
from simulator.logs.visits import Visits
from simulator.model.distributions import Distribution, Exponential
from simulator.model.limits import MAX_CLASSES, MAX_NAME

STARTING_UTILISATION = 0.85
ASSUMED_SERVICE = 180.0


@frozen(eq=False)
class ClassFit:
    name: str
    arrivals: ArrivalFit
    service: ServiceFit | None  # None if the log says nothing of it.
    patience: Distribution | None = None

    @property
    def service_distribution(self) -> Distribution:
        return self.service.chosen if self.service else Exponential(ASSUMED_SERVICE)


@frozen(eq=False)
class FittedModel:
    watch: ObservationWindow
    whole: ClassFit
    classes: list[ClassFit]  # Just the whole, without --by.
    groups: list[int]  # Of the watch, for each class.
    servers: int
    about_servers: str
    findings: list[str]
    warnings: list[str]
    hours: dict[int, range]  # Of a week: the open slots of each weekday.
    wrap_up: float  # Its mean. The services are without it.


def fit_model(
    log: Log, hours: tuple[float, float] | None, servers: int | None, week: bool
) -> FittedModel:
    is_visits, step = isinstance(log, Visits), WEEK_SLOT if week else SLOT
    watch = (
        watch_of_visits(log, hours, step)
        if isinstance(log, Visits)
        else watch_of_tallies(log, hours)
    )
    wrap_up = _mean_wrap_up(log)
    absent = check_weekdays(watch, log.has_weekdays) if week else []
    open_hours = open_slots(watch) if week else {}

    def fitted(name: str, groups: list[int], whole: ClassFit | None) -> ClassFit:
        counts, counted = (
            watch.arrivals[groups].sum(axis=0),
            isinstance(log, Visits) or not log.is_forecast,
        )
        weekly = fit_week(watch, counts, open_hours, counted) if week else None
        arrivals = fit_arrivals(watch, counts, is_visits, log.has_weekdays, weekly)
        rows, pooled = np.isin(log.group, groups), whole.service if whole else None
        if isinstance(log, Visits):
            return _of_visits(name, arrivals, log.only(rows), pooled)
        patience = patience_of_counts(log.count[rows], log.abandoned[rows], log.wait[rows])
        return ClassFit(name, arrivals, _mean_service(log, rows) or pooled, patience)

    groups = np.flatnonzero(watch.arrivals.sum(axis=(1, 2))).tolist()
    if len(groups) > MAX_CLASSES:
        raise InputError(f"--by gives {len(groups):,} classes, over the limit of {MAX_CLASSES}")
    whole = fitted("", groups, None)
    classes = [whole]
    if log.groups != [""]:
        classes = [fitted(log.groups[g][:MAX_NAME] or "(blank)", [g], whole) for g in groups]
    count, about = (servers, "As given") if servers else _servers(log, whole, wrap_up)
    warnings = [
        *absent,
        *watch.notes,
        *(_of_counts(log, whole) if isinstance(log, Tallies) else _doubts(log, watch, whole)),
    ]
    if len(classes) > 1 and whole.arrivals.day_factor:
        warnings.append("Each class draws its own day_factor, so days busy for all are too rare.")
    return FittedModel(
        watch,
        whole,
        classes,
        groups,
        min(count, MAX_SERVERS),
        about,
        [*_smoothing(whole), *whole.arrivals.notes],
        warnings,
        open_hours,
        wrap_up,
    )


def _of_visits(
    name: str, arrivals: ArrivalFit, visits: Visits, pooled: ServiceFit | None
) -> ClassFit:
    served = visits.fate == SERVED
    service = fit_service(visits.served_times) if served.any() else pooled
    waits = visits.wait[visits.fate == GAVE_UP]
    # With the waits of only a few, the others' giving up would go uncounted.
    known = np.isnan(waits).sum() <= len(waits) / 2 and not np.isnan(visits.wait[served]).all()
    patience = fit_patience(waits, visits.wait[served]) if known else None
    return ClassFit(name, arrivals, service, patience)


def _mean_service(tallies: Tallies, rows: Mask) -> ServiceFit | None:
    known = rows & ~np.isnan(tallies.service) & (tallies.count > 0)
    if not known.any():
        return None
    mean = float(
        np.average((tallies.service - tallies.wrap_up)[known], weights=tallies.count[known])
    )
    return ServiceFit(mean, Exponential(mean), [])


def _mean_wrap_up(log: Log) -> float:
    if isinstance(log, Visits):
        return 0.0 if log.wrap_up is None else float(log.wrap_up[log.fate == SERVED].mean())
    weights = log.count * ~np.isnan(log.service)
    return float(log.wrap_up @ weights / (weights.sum() or 1))


def _smoothing(whole: ClassFit) -> list[str]:
    said = (
        "The counts are smoothed, so that a rota does not chase noise: each weekday keeps its "
        "total, and as much of its own shape as chance does not explain."
    )
    return [said] * bool(whole.arrivals.week and whole.arrivals.week.is_smoothed)


def _of_counts(tallies: Tallies, whole: ClassFit) -> list[str]:
    gave_up = float(np.nansum(tallies.abandoned))
    if not whole.service:
        found = [
            f"The file shows no service times. The scenario assumes an exponential service of "
            f"{ASSUMED_SERVICE / 60:g} minutes, and every answer rests on that: edit it, or give "
            "--service with a column or a length such as '4 min'."
        ]
    else:
        nobody = ", and nobody to give up" * (not gave_up)
        found = [
            "Counts show only a mean service time, so service is assumed to be "
            f"exponential{nobody}."
        ]
    if whole.patience:
        found.append(
            f"Patience is rough: the mean wait over the share who gave up. Chance alone leaves it "
            f"{min(2 / gave_up**0.5, 1):.0%} in doubt, and it is out by more if that wait is of "
            "answered calls only, or many hang up at once."
        )
    elif gave_up:
        found.append(
            f"{gave_up:,.0f} gave up, but the file shows no mean wait, so the scenario has no "
            "patience and serves them all. Name such a column with --wait."
        )
    return found


def _doubts(visits: Visits, watch: ObservationWindow, whole: ClassFit) -> list[str]:
    found = list(unlike_poisson(visits, watch, whole.arrivals))
    if visits.gave_up and not whole.patience:
        found.append(
            "The log does not show how long those who gave up had waited, so the scenario has no "
            "patience, and serves them all. Name such a column with --wait."
        )
    return found


def _servers(log: Log, whole: ClassFit, wrap_up: float) -> tuple[int, str]:
    if isinstance(log, Visits) and len(
        (timed := log.only((log.fate == SERVED) & ~np.isnan(log.wait))).day
    ):
        peaks = []
        for rows in np.split(np.arange(len(timed.day)), np.flatnonzero(np.diff(timed.day)) + 1):
            starts = timed.arrival[rows] + timed.wait[rows]
            ends, starts = np.sort(starts + timed.service[rows]), np.sort(starts)
            peaks.append((np.arange(1, len(rows) + 1) - ends.searchsorted(starts + 1e-3)).max())
        return max(ceil(np.median(peaks)), 1), "The most who were served at once on a usual day"
    load = whole.arrivals.peak * (whole.service_distribution.mean + wrap_up)
    about = f"Not from the log: enough to be at most {STARTING_UTILISATION:.0%} busy at the peak"
    return max(ceil(load / STARTING_UTILISATION), 1), about
