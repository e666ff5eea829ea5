"""Noticing that a log's last weeks differ from its mean, which is then no plan for the next."""

from collections.abc import Iterator
from datetime import date
from math import sqrt

import numpy as np

from simulator.logs.fitting.arrays import ratio
from simulator.logs.fitting.observation_window import ObservationWindow
from simulator.logs.fitting.week_fit import recorded_by_weekday
from simulator.logs.values.days import FIRST_REAL_DATE, weekday_of
from simulator.messages.message import Message, Option

_MOST_RECENT_WEEKS = 4
_FEWEST_WEEKS = 4
_LEAST_CHANGE = 0.04  # A difference of this share moves a service level by several points.
_STANDARD_ERRORS = 3


def unlike_recent_weeks(window: ObservationWindow) -> Iterator[Message]:
    """Yield a warning if the last weeks lie above or below the mean, by more than chance."""
    days = window.days
    weeks = round((np.ptp(days) + 1) / 7)
    if days.min() < FIRST_REAL_DATE or weeks < _FEWEST_WEEKS:
        return
    recent_weeks = min(_MOST_RECENT_WEEKS, weeks // 2)
    seen = window.arrivals.sum(axis=(0, 2))
    expected = (ratio(*recorded_by_weekday(window))[weekday_of(days)] * window.observed).sum(axis=1)
    is_recent = days > days[-1] - 7 * recent_weeks
    recent = expected[is_recent].sum()
    if not 0 < recent < expected.sum():
        return
    change = float(seen[is_recent].sum() / recent - 1)
    # The noise is measured between neighbouring days, so that a trend does not count as noise.
    # It is a multiple of the Poisson variance, corrected for the fitted means of the weekdays.
    residuals = (seen - expected) / np.sqrt(np.maximum(expected, 1))
    noise = max(float(np.mean(np.diff(residuals) ** 2)) / 2 * weeks / (weeks - 1), 1)
    error = sqrt(noise * (1 / recent - 1 / expected.sum()))
    if abs(change) < max(_LEAST_CHANGE, _STANDARD_ERRORS * error):
        return
    monday = int(days[-1] + 7 - weekday_of(days[-1]))
    yield Message(
        "logs.recent_weeks_busier" if change > 0 else "logs.recent_weeks_quieter",
        weeks=recent_weeks,
        share=abs(change),
        option=Option("--for"),
        monday=date.fromordinal(monday),
    )
