"""Making a history fit to learn from: its opening hours, its closures and its outages.

A desk's hours are those of its last weeks. A day that covers only part of them, because of an
outage or a gap in the file, still shows how busy it was.
"""

import numpy as np
from attrs import frozen

from simulator.forecasting.history import ArrivalHistory
from simulator.jit.arrays import Floats
from simulator.logs.column import Mask
from simulator.logs.fitting.arrays import ratio
from simulator.logs.fitting.observation_window import empty_stretches
from simulator.logs.values.days import weekday_of

_RECENT_WEEKS = 6  # The opening hours are those of so many weeks.
_TOO_MANY_MISSING = 12  # A stretch in which so many were expected, and nobody came, was closed.
# Hours have been given up if they were empty on so many of the last days, or of one weekday.
_DAYS_EMPTY = 5
_SAME_WEEKDAYS_EMPTY = 2
QUIET_DAY = 4  # With fewer arrivals than this a day, a day without a row had none.
_LONGEST_QUIET_SPELL = 7  # Days.
_ALL_BUT_CLOSED = 0.05  # Of a usual day's arrivals. So few are stray calls to a closed desk.


@frozen(eq=False)
class CleanHistory:
    """A history whose ``counts`` are NaN outside today's hours, in outages and on closed days.

    ``is_open`` gives the hours, by weekday and interval, and ``lately_closed`` those that were
    given up in the last weeks. The other masks are by day: ``was_shut`` on a weekday that is
    usually open, and ``had_outage``.
    """

    history: ArrivalHistory
    counts: Floats
    is_open: Mask
    lately_closed: Mask
    was_shut: Mask
    had_outage: Mask

    @property
    def open_weekdays(self) -> Mask:
        """Return, for each weekday, whether the desk is usually open on it."""
        return np.asarray(self.is_open.any(axis=1))


def cleaned(history: ArrivalHistory, ignored: frozenset[int]) -> CleanHistory:
    """Return the history as the forecast uses it, without the ``ignored`` days."""
    counts = _with_quiet_days(history)
    is_ignored = np.isin(history.days, list(ignored))
    counts[is_ignored] = np.nan
    weekdays = weekday_of(history.days)
    is_open = _opening_hours(counts, weekdays)
    lately_closed = _lately_closed(counts, weekdays) & is_open
    is_open &= ~lately_closed
    counts[~is_open[weekdays]] = np.nan
    was_shut = (
        _shut_days(counts, weekdays) & np.asarray(is_open.any(axis=1))[weekdays] & ~is_ignored
    )
    counts[was_shut] = np.nan
    outages = _outages(counts, weekdays)
    counts[outages] = np.nan
    return CleanHistory(
        history, counts, is_open, lately_closed, was_shut, np.asarray(outages.any(axis=1))
    )


def _with_quiet_days(history: ArrivalHistory) -> Floats:
    """Return the counts with 0 for the missing days, if the desk is so quiet that nobody came."""
    counts = history.counts.copy()
    totals = history.totals
    if np.nanmean(totals) < QUIET_DAY and not (totals == 0).any():
        for spell in empty_stretches(np.isnan(totals)):
            if spell.stop - spell.start < _LONGEST_QUIET_SPELL:
                counts[spell] = 0
    return counts


def _opening_hours(counts: Floats, weekdays: np.ndarray) -> Mask:
    """Return the intervals in which each weekday has been open of late."""
    with_arrivals = np.flatnonzero(np.nansum(counts, axis=1) > 0)
    # The weeks are counted without any long gap, so that one before the end does not empty them.
    weeks = np.unique((with_arrivals[-1] - with_arrivals) // 7)[:_RECENT_WEEKS]
    age = with_arrivals[-1] - np.arange(len(counts))
    is_recent = np.isin(age // 7, weeks)
    recent = np.zeros((7, counts.shape[1]))
    ever = np.zeros((7, counts.shape[1]))
    np.add.at(recent, weekdays[is_recent], np.nan_to_num(counts[is_recent]))
    np.add.at(ever, weekdays, np.nan_to_num(counts))
    is_open = np.zeros(recent.shape, np.bool_)
    for weekday in range(7):
        # What the longer history would have brought in those weeks, had the hours not changed.
        as_before = ever[weekday] * ratio(recent.sum(keepdims=True)[0], ever.sum(keepdims=True)[0])
        days_open = (np.nansum(counts[is_recent & (weekdays == weekday)], axis=1) > 0).sum()
        is_one_off = (
            days_open == 1 and len(weeks) >= 4 and recent[weekday].sum() >= _TOO_MANY_MISSING
        )
        is_one_off = is_one_off and not np.nansum(
            counts[(weekdays == weekday) & (age >= 0) & (age < 7)]
        )
        if not ever[weekday].any() or is_one_off:
            continue
        if not recent[weekday].any():
            is_open[weekday] = (ever[weekday] > 0) & (as_before.sum() < _TOO_MANY_MISSING)
            continue
        like_others = ratio(
            recent.sum(axis=0) * recent[weekday].sum(),
            recent.sum(axis=0)[recent[weekday] > 0].sum(keepdims=True),
        )
        is_open[weekday] = ever.any(axis=0)
        for stretch in empty_stretches(recent[weekday] == 0):
            if max(as_before[stretch].sum(), like_others[stretch].sum()) >= _TOO_MANY_MISSING:
                is_open[weekday, stretch] = False
    return is_open


def _lately_closed(counts: Floats, weekdays: np.ndarray) -> Mask:
    """Return the intervals of each weekday that used to be busy, and are empty on the last days."""
    known = np.nan_to_num(counts)
    open_days = np.flatnonzero(known.any(axis=1))
    closed = np.zeros((7, counts.shape[1]), np.bool_)
    for weekday in range(7):
        own = open_days[weekdays[open_days] == weekday]
        for last in (open_days[-_DAYS_EMPTY:], own[-_SAME_WEEKDAYS_EMPTY:]):
            before = own[own < last.min(initial=len(counts))][-_RECENT_WEEKS:]
            if not len(before) or not np.isin(last, own).any():
                continue
            usual = np.median(known[before], axis=0)
            for stretch in empty_stretches(known[last].sum(axis=0) == 0):
                closed[weekday, stretch] |= usual[stretch].sum() >= _TOO_MANY_MISSING
    return closed


def _shut_days(counts: Floats, weekdays: np.ndarray) -> Mask:
    """Return the days with no arrivals, or hardly any, where the weekday usually has many."""
    totals = np.nansum(counts, axis=1)
    is_missing = np.isnan(counts).all(axis=1)
    shut = np.array(is_missing)
    for weekday in range(7):
        rows = np.flatnonzero((weekdays == weekday) & ~is_missing)
        for place, row in enumerate(rows):
            usual = np.median(totals[rows[max(place - 4, 0) : place + 5]])
            shut[row] = usual >= _TOO_MANY_MISSING and totals[row] < _ALL_BUT_CLOSED * usual
    return shut


def mean_shapes(counts: Floats, weekdays: np.ndarray) -> Floats:
    """Return the share of each weekday's arrivals that come in each interval, over all weeks."""
    sums = np.zeros((7, counts.shape[1]))
    recorded = np.zeros((7, counts.shape[1]))
    np.add.at(sums, weekdays, np.nan_to_num(counts))
    np.add.at(recorded, weekdays, ~np.isnan(counts))
    means = ratio(sums, recorded)
    return ratio(means, means.sum(axis=1, keepdims=True))


def _outages(counts: Floats, weekdays: np.ndarray) -> Mask:
    """Return the stretches in which nobody came, though the rest of that day says many would."""
    shapes = mean_shapes(counts, weekdays)
    outages = np.zeros(counts.shape, np.bool_)
    totals = np.nansum(counts, axis=1)
    for row in np.flatnonzero((counts == 0).any(axis=1) & (totals >= 1)):
        shape = np.where(np.isnan(counts[row]), 0, shapes[weekdays[row]])
        for stretch in empty_stretches(~(counts[row] > 0)):
            share = shape[stretch].sum()
            by_this_day = totals[row] * share / max(shape.sum() - share, 1e-9)
            by_other_days = totals[(weekdays == weekdays[row]) & (totals > 0)].mean() * share
            if min(by_this_day, by_other_days) >= _TOO_MANY_MISSING:
                outages[row, stretch] = counts[row, stretch] == 0
    return outages
