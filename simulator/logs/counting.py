"""Counting the arrivals of a log of visits by interval."""

import numpy as np

from simulator.errors import InputError
from simulator.logs.row_outcomes import GAVE_UP, SERVED
from simulator.logs.tallies import Tallies
from simulator.logs.visits import Visits
from simulator.messages.message import Message, Option
from simulator.text.times import MINUTE

INTERVAL = 30 * MINUTE


def counted_by_interval(visits: Visits, service: float | None = None) -> Tallies:
    """Return the visits as a report of half-hours. ``service`` stands for any that it lacks.

    Every day has a row for each half-hour from the log's earliest arrival to its latest.
    """
    if not visits.by_the_clock:
        raise InputError(Message("reading.counting_needs_clock", service=Option("--service")))
    days, day_index = np.unique(visits.day, return_inverse=True)
    slot = (np.maximum(visits.arrival, 0) // INTERVAL).astype(int)
    first = slot.min()
    shape = len(days), slot.max() + 1 - first, len(visits.groups)
    places = np.ravel_multi_index((day_index, slot - first, visits.group), shape)

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(places, values, minlength=int(np.prod(shape)))

    def mean(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
        rows = rows & ~np.isnan(values)
        counts = total(rows)
        sums = total(np.where(rows, values, 0))
        return np.asarray(sums / np.where(counts > 0, counts, np.nan))

    is_served = visits.outcome == SERVED
    services = mean(visits.service, is_served)
    wrap_up = np.zeros(len(services)) if visits.wrap_up is None else mean(visits.wrap_up, is_served)
    day, start, group = (index.ravel() for index in np.indices(shape))
    gave_up = total(visits.outcome == GAVE_UP)
    return Tallies(
        day=days[day],
        start=(start + first) * float(INTERVAL),
        count=total(np.ones(len(places))),
        service=services if service is None else np.full(len(services), service),
        wrap_up=np.nan_to_num(wrap_up),
        abandoned=gave_up if gave_up.any() else np.full(len(gave_up), np.nan),
        wait=mean(visits.wait, np.ones(len(places), np.bool_)),
        group=group.astype(np.int32),
        groups=visits.groups,
        length=INTERVAL,
        has_weekdays=visits.has_weekdays,
        is_forecast=False,
        notes=visits.notes,
    )
