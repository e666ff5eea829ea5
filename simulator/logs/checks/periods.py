"""Totals by the week, month, quarter or year, which must not pass for the counts of single days."""

import re
from datetime import date
from typing import Literal

import numpy as np

from simulator.logs.roles.choice import RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.table import Unclear
from simulator.logs.values.dates import ORDERS, Order
from simulator.logs.values.days import date_in
from simulator.logs.values.names import month_in, weekdays_of
from simulator.messages.message import Message, Option

Period = Literal["week", "fortnight", "month", "quarter", "year"]

_DAYS_IN: dict[Period, tuple[int, int]] = {
    "week": (7, 7),
    "fortnight": (14, 14),
    "month": (28, 31),
    "quarter": (89, 92),
    "year": (365, 366),
}
_FEWEST_PERIODS = 3
_FEWEST_MONTHS = 6  # For dates that could also be days to be taken as months.
_YEAR = "(?:19|20)[0-9]{2}"
_LABELS: dict[Period, re.Pattern[str]] = {
    "week": re.compile(
        rf"({_YEAR}[- ]?)?(w|wk|week|kw|sem(ana|aine)?)[ .]*[0-9]{{1,2}}([-/ ,]+{_YEAR})?"
    ),
    "month": re.compile(
        rf"{_YEAR}(?:[-/.m年]?(0[1-9]|1[0-2])|[-/年][1-9])月?|(0?[1-9]|1[0-2])[-/.]{_YEAR}"
    ),
    "quarter": re.compile(rf"({_YEAR}[- ]?)?[qt][1-4]([-/ ]+{_YEAR})?"),
}


def refuse_long_periods(choice: RoleChoice, are_counts: bool) -> None:
    """Raise Unclear if each row, or each set of intervals, is for a period longer than a day.

    Until the rows are known to be counts, only a table that has no times of day can show that.
    """
    has_times = any(
        one.type == "stamp" or one.is_instant or (one.has_equal_steps and one.type == "clock")
        for one in choice.profiles
    )
    if not are_counts and (
        has_times or any(one.suggests("arrival", "gaps", "start") for one in choice.profiles)
    ):
        return
    headers = [one.header for one in choice.profiles]
    if (
        sum(bool(re.fullmatch(_YEAR, header) or month_in(header)) for header in headers)
        >= _FEWEST_MONTHS
        and not are_counts
    ):
        is_yearly = not any(map(month_in, headers))
        across = Message("reading.the_header")
        raise Unclear(
            Message(
                "reading.long_periods",
                period="year" if is_yearly else "month",
                header=across,
                hint=None,
            )
        )
    days = choice.chosen.get("date") or next(
        (one for one in choice.profiles if one.has_dates), None
    )
    arrival = choice.chosen.get("arrival")
    if arrival and arrival.type == "stamp":
        days = arrival
    is_daily = (
        not has_times
        and arrival is None
        and not any(one.suggests("interval") for one in choice.profiles)
    )
    period = _period_of_dates(days, is_daily, choice.options.order) if days else None
    labelled = days
    if days is None or not (days.has_dates or days.type == "stamp"):
        has_other_days = any(one.suggests("date") or _has_weekdays(one) for one in choice.profiles)
        candidates = [days] if days else choice.profiles
        found = [(one, own) for one in candidates if (own := _period_of_labels(one, choice))]
        if found and (days or not has_other_days or found[0][0].suggests("date")):
            labelled, period = found[0]
    if period == "week" and choice.options.weekdays:
        return  # The user has said that these are single days.
    if period and labelled and any(one.type == "number" for one in choice.profiles):
        hint = Message("reading.if_single_days", weekday=Option("--weekday"))
        raise Unclear(
            Message(
                "reading.long_periods",
                period=period,
                header=labelled.column.name,
                hint=hint if period == "week" and labelled.has_dates else None,
            )
        )


def _has_weekdays(profile: ColumnProfile) -> bool:
    return profile.type == "words" and bool(weekdays_of(profile.values))


def _period_of_dates(profile: ColumnProfile, is_daily: bool, order: Order | None) -> Period | None:
    """Return the period by which dates lie apart, under every order of day and month that fits.

    A report by interval may well be of every Monday, so there a week's step needs a header too.
    """
    dates = np.array([date_in(value) for value in profile.values]).reshape(-1, 2).T
    if order:
        dates = dates[[ORDERS.index(order)]]
    periods = []
    for ordinals in (np.unique(own) for own in dates if len(own) and own.all()):
        steps = np.diff(ordinals)
        fitting = [
            name
            for name, (shortest, longest) in _DAYS_IN.items()
            if len(ordinals) >= _FEWEST_PERIODS and steps.min() >= shortest
            if (steps <= longest).mean() >= 0.7
        ]
        periods.append(fitting[0] if fitting else None)
    # 01/01, 01/02 and so on to 01/12 may be twelve days, but are far more often twelve months.
    are_firsts = (
        len(periods) == 2
        and dates.shape[1] >= _FEWEST_MONTHS
        and any(_are_firsts(own) for own in dates)
    )
    period = next(filter(None, periods), None) if is_daily and are_firsts else None
    if period is None and periods and all(periods):
        period = periods[0]
    return (
        None
        if period in ("week", "fortnight") and not is_daily and not profile.suggests("week")
        else period
    )


def _are_firsts(ordinals: np.ndarray) -> bool:
    return all(date.fromordinal(int(ordinal)).day == 1 for ordinal in ordinals)


def _period_of_labels(profile: ColumnProfile, choice: RoleChoice) -> Period | None:
    """Return the period that a column's labels name, as `2025-03` and `Week 12` do."""
    texts = [str(value).strip().lower() for value in profile.values]
    if len(texts) < 2:
        return None
    if profile is choice.month or (profile.suggests("month") and not profile.has_dates):
        return "month"
    if profile.suggests("week") and not _has_weekdays(profile):
        return "week"
    for period, pattern in _LABELS.items():
        if all(map(pattern.fullmatch, texts)) and (period != "quarter" or len(texts) >= 4):
            return period
    names = [
        re.fullmatch(rf"(?:{_YEAR}\W*)?([^\W\d]+)\W*(?:{_YEAR}|[0-9]{{2}})?", text)
        for text in texts
    ]
    months = {month_in(name[1]) if name else None for name in names}
    # `Mar 02` is a day, so months with two digits must be different ones.
    is_monthly = None not in months and len(months) >= min(len(texts), 12)
    return "month" if is_monthly else None
