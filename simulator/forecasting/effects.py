"""The effects that may move a day's arrivals, each as a covariance between two days.

Each effect adds to the logarithm of a day's mean. Its kernel says which days it moves alike, and
its variance how far. The variances are learnt from the history, so an effect that the history does
not support fades away. ``typical`` is the standard deviation from which each starts, and which
holds where a history is too short to say.
"""

from collections.abc import Callable, Collection, Iterable
from datetime import date
from typing import Any, Literal, NamedTuple

import numpy as np
from attrs import astuple, frozen

from simulator.forecasting.calendar import Holidays, same_holiday
from simulator.jit.arrays import Floats
from simulator.logs.values.days import weekday_of

YEAR = 365.25
# The labels of a month's first three working days, and of its last two.
MONTH_START = (0, 1, 2)
MONTH_END = (3, 4)
_MONTH_FEATURE = 4 / 30  # The width of a feature of the month, as a share of it.
_DAYS_BESIDE_HOLIDAY = 3
_NONE = -1  # The label of a day that has none, and so shares none.
_EPOCH = date(1970, 1, 1).toordinal()

Group = Literal["level", "step", "recent", "weekday", "month", "season", "holiday"]


@frozen(eq=False)
class DayFeatures:
    """What the calendar says of some days. Each array has an item for each, and -1 means none."""

    day: Any
    weekday: Any
    month_phase: Any  # From 0 on a month's first day to 1 on the next month's.
    turn_of_month: Any  # A label for each of the first and the last open days of a month.
    date_in_year: Any  # A label for each date from 21 December to 4 January.
    holiday: Any  # A label for each holiday's name.
    beside_holiday: Any  # A label for each holiday and number of days from it.
    after_break: Any  # 0 on the first open day after a holiday or a closure, and 1 on the second.
    after_closure: Any  # 0 on the first open day after a closure, when its customers come instead.
    before_break: Any  # 0 on the last open day before one.

    def __getitem__(self, rows: Any) -> "DayFeatures":
        return DayFeatures(*(values[rows] for values in astuple(self, recurse=False)))


def features_of(
    first: int,
    end: int,
    holidays: Holidays,
    closures: Collection[int],
    open_weekdays: Collection[int],
) -> DayFeatures:
    """Return the features of every day from ``first`` until just before ``end``."""
    margin = 31  # So that the first and the last months are whole.
    days = np.arange(first - margin, end + margin)
    stamps = (days - _EPOCH).astype("M8[D]")
    months = stamps.astype("M8[M]")
    day_of_month = (stamps - months).astype(int)
    month_length = ((months + 1).astype("M8[D]") - months.astype("M8[D]")).astype(int)
    is_usually_open = np.isin(weekday_of(days), list(open_weekdays))
    is_break = np.isin(days, [*holidays, *closures]) & is_usually_open
    is_closure = np.isin(days, list(closures)) & is_usually_open
    is_working = is_usually_open & ~is_break
    names = sorted({same_holiday(name) for name in holidays.values()})
    holiday = np.array(
        [names.index(same_holiday(holidays[d])) if d in holidays else _NONE for d in days.tolist()]
    )
    month_and_day = 100 * (months.astype(int) % 12 + 1) + day_of_month + 1
    features = DayFeatures(
        day=days,
        weekday=weekday_of(days),
        month_phase=day_of_month / month_length,
        turn_of_month=_turn_of_month(months, is_working & (weekday_of(days) < 5)),
        date_in_year=np.where(
            (month_and_day >= 1221) | (month_and_day <= 104), month_and_day, _NONE
        ),
        holiday=holiday,
        beside_holiday=_beside(holiday),
        after_break=_working_days_since(is_break, is_working, most=2),
        after_closure=_working_days_since(is_closure, is_usually_open & ~is_closure, most=1),
        before_break=_working_days_since(is_break[::-1], is_working[::-1], most=1)[::-1],
    )
    return features[margin:-margin]


def _turn_of_month(months: Any, is_working: Any) -> Any:
    """Label the first three working days of each month 0 to 2, and the last two 3 and 4."""
    labels = np.full(len(months), _NONE)
    for month in np.unique(months):
        rows = np.flatnonzero((months == month) & is_working)
        if len(rows) >= 5:
            labels[rows[[0, 1, 2, -2, -1]]] = (*MONTH_START, *MONTH_END)
    return labels


def _beside(holiday: Any) -> Any:
    """Label each day near a holiday by that holiday and by how far off it is.

    The nearest counts.
    """
    labels = np.full(len(holiday), _NONE)
    width = 2 * _DAYS_BESIDE_HOLIDAY + 1
    for distance in range(_DAYS_BESIDE_HOLIDAY, 0, -1):
        for shift in (-distance, distance):
            near = np.roll(holiday, shift)
            labels = np.where(near != _NONE, near * width + shift + _DAYS_BESIDE_HOLIDAY, labels)
    return np.where(holiday == _NONE, labels, _NONE)


def _working_days_since(is_break: Any, is_working: Any, most: int) -> Any:
    """Label the first working days after each break, from 0."""
    labels = np.full(len(is_break), _NONE)
    since = most
    for row in range(len(labels)):
        if is_break[row]:
            since = 0
        elif is_working[row] and since < most:
            labels[row] = since
            since += 1
    return labels


Kernel = Callable[[DayFeatures, DayFeatures], Floats]


class Effect(NamedTuple):
    """One effect: the ``group`` that it is reported in, its kernel and its usual size."""

    name: str
    group: Group
    typical: float
    kernel: Kernel
    fewest_days: int = 0  # A history that spans fewer days cannot show it.


def _by_lag(correlation: Callable[[Floats], Floats]) -> Kernel:
    """Return a kernel that depends only on the number of days between two."""

    def kernel(one: DayFeatures, other: DayFeatures) -> Floats:
        lags = np.abs(one.day[:, None] - other.day)
        return np.asarray(correlation(np.arange(lags.max() + 1.0))[lags])

    return kernel


def _rough(days: float) -> Callable[[Floats], Floats]:
    """Return the correlation of a level that wanders and returns (Ornstein-Uhlenbeck)."""
    return lambda lag: np.exp(-lag / days)


def _smooth(days: float) -> Callable[[Floats], Floats]:
    """Return the correlation of a trend that carries on for a while and flattens (Matérn 3/2)."""
    return lambda lag: (1 + lag / days) * np.exp(-lag / days)


def _yearly(days: float) -> Callable[[Floats], Floats]:
    """Return the correlation of a season whose features are so many days wide, and drift slowly."""
    width = np.pi * days / YEAR
    return lambda lag: np.exp(-0.5 * (np.sin(np.pi * lag / YEAR) / width) ** 2 - lag / (10 * YEAR))


def _cycle(lag: Floats) -> Floats:
    """Return the correlation of one smooth wave a year, which is the same in every year."""
    return np.cos(2 * np.pi * lag / YEAR)


def _weekly(days: float) -> Callable[[Floats], Floats]:
    """Return the correlation of a weekday's own effect, which drifts over so many days."""
    return lambda lag: (lag % 7 == 0) * np.exp(-lag / days)


def _same(feature: str) -> Kernel:
    """Return a kernel that moves alike the days that have the same label."""

    def kernel(one: DayFeatures, other: DayFeatures) -> Floats:
        labels = getattr(one, feature)[:, None]
        return np.asarray((labels == getattr(other, feature)) & (labels != _NONE), float)

    return kernel


def _any_holiday(one: DayFeatures, other: DayFeatures) -> Floats:
    """Move all holidays alike, on working days and at weekends apart."""
    both = np.outer(one.holiday != _NONE, other.holiday != _NONE)
    return np.asarray(both & ((one.weekday[:, None] < 5) == (other.weekday < 5)), float)


def _christmas_week(one: DayFeatures, other: DayFeatures) -> Floats:
    """Move alike the days from 24 December to 1 January, so that a lull is not a new level."""
    within = [(days.date_in_year >= 1224) | (days.date_in_year == 101) for days in (one, other)]
    return np.asarray(np.outer(*within), float)


def _each_holiday(one: DayFeatures, other: DayFeatures) -> Floats:
    """Move each holiday by itself, as no two are quite alike, even from year to year."""
    return np.asarray((one.day[:, None] == other.day) & (other.holiday != _NONE), float)


def _monthly(one: DayFeatures, other: DayFeatures) -> Floats:
    """Move alike the days that lie at nearly the same point of their months."""
    apart = np.abs(one.month_phase[:, None] - other.month_phase)
    return np.asarray(np.exp(-np.minimum(apart, 1 - apart) / _MONTH_FEATURE))


def step_at(day: int) -> Effect:
    """Return the effect of a lasting step in the level, from this day on."""

    def kernel(one: DayFeatures, other: DayFeatures) -> Floats:
        return np.asarray(np.outer(one.day >= day, other.day >= day), float)

    return Effect(f"step {day}", "step", 0.4, kernel)


EFFECTS = (
    Effect("trend", "level", 0.15, _by_lag(_smooth(400))),
    Effect("medium trend", "level", 0.02, _by_lag(_smooth(40))),
    Effect("level", "level", 0.02, _by_lag(_rough(100))),
    Effect("spell", "recent", 0.02, _by_lag(_rough(10))),
    Effect("last days", "recent", 0.02, _by_lag(_rough(1.5))),
    Effect("weekday", "weekday", 0.3, _same("weekday")),
    Effect("drifting weekday", "weekday", 0.015, _by_lag(_weekly(150))),
    Effect("day of month", "month", 0.015, _monthly, 45),
    Effect("turn of month", "month", 0.02, _same("turn_of_month"), 45),
    Effect("broad season", "season", 0.03, _by_lag(_cycle), 380),
    Effect("season", "season", 0.03, _by_lag(_yearly(35)), 380),
    Effect("fine season", "season", 0.015, _by_lag(_yearly(6)), 380),
    Effect("turn of year", "holiday", 0.08, _same("date_in_year")),
    Effect("Christmas week", "holiday", 0.2, _christmas_week),
    Effect("holidays", "holiday", 0.3, _any_holiday),
    Effect("same holiday", "holiday", 0.15, _same("holiday")),
    Effect("each holiday", "holiday", 0.08, _each_holiday),
    Effect("beside holiday", "holiday", 0.03, _same("beside_holiday")),
    Effect("after break", "holiday", 0.04, _same("after_break")),
    Effect("after closure", "holiday", 0.1, _same("after_closure")),
    Effect("before break", "holiday", 0.03, _same("before_break")),
)


def effects_for(span: int, steps: Iterable[int]) -> list[Effect]:
    """Return the effects that a history of so many days can show, with those of its steps."""
    return [*(one for one in EFFECTS if span >= one.fewest_days), *map(step_at, steps)]
