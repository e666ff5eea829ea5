"""What a planner may say about a forecast. Naming it needs no more than attrs."""

import re
from collections.abc import Iterable, Mapping
from datetime import date

from attrs import Factory, frozen

from simulator.errors import InputError
from simulator.logs.options import typed_date
from simulator.messages.message import Message, Option

DEFAULT_WEEKS = 4
MOST_WEEKS = 104
_LONGEST_RANGE = 3660  # Days.
_MOST_CHANGE = 10_000  # Per cent.

FOR = Option("--for")
HOLIDAYS = Option("--holidays")
CLOSED = Option("--closed")
ADJUST = Option("--adjust")
IGNORE = Option("--ignore")

Dates = str | date | Iterable[str | date]
Adjustments = str | Iterable[str] | Mapping[str | date, str]

_RANGE = re.compile(r"\s*(?:\.\.+|\s(?:to|-|–)\s|–|(?<=-[0-9]{2})[-:/](?=[0-9]{4}-))\s*")


@frozen
class ForecastOptions:
    """The planner's calendar. Days are ordinals, and ``factors`` multiply their days' arrivals."""

    holidays: str | None = None
    closed: frozenset[int] = frozenset()
    factors: Mapping[int, float] = Factory(dict)
    ignored: frozenset[int] = frozenset()


def forecast_options(
    holidays: str | None, closed: Dates = (), adjust: Adjustments = (), ignore: Dates = ()
) -> ForecastOptions:
    """Return the options that a user gave, checked. Adjustments of one day multiply each other."""
    factors: dict[int, float] = {}
    if isinstance(adjust, Mapping):
        pairs = [(days, str(change)) for days, change in adjust.items()]
    else:
        texts = [adjust] if isinstance(adjust, str) else adjust
        pairs = [(str(text).partition("=")[0], str(text).partition("=")[2]) for text in texts]
    for days, change in pairs:
        factor = _factor(change)
        for day in _days(ADJUST, days):
            factors[day] = factors.get(day, 1.0) * factor
    return ForecastOptions(holidays, _days(CLOSED, closed), factors, _days(IGNORE, ignore))


def week_to_fit(given: str | date | None, options: ForecastOptions) -> int | None:
    """Return the day that `--for` names, if any. Without it, the calendar's options are refused."""
    if given is not None:
        return typed_date(FOR, given)
    values = options.holidays, options.closed, options.factors, options.ignored
    for option, value in zip((HOLIDAYS, CLOSED, ADJUST, IGNORE), values, strict=True):
        if value:
            raise InputError(Message("cli.needs_option", option=option, other=FOR))
    return None


def _days(option: Option, given: Dates) -> frozenset[int]:
    """Return the days of some dates, and of ranges such as 2026-12-24..2026-12-26."""
    days: set[int] = set()
    for item in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        ends = _RANGE.split(item.strip(), maxsplit=1) if isinstance(item, str) else [item]
        first, last = typed_date(option, ends[0]), typed_date(option, ends[-1])
        if not 0 <= last - first < _LONGEST_RANGE:
            raise InputError(Message("forecast.bad_range", option=option, text=str(item)))
        days.update(range(first, last + 1))
    return frozenset(days)


def _factor(change: str) -> float:
    """Return the factor of a change such as +20%. Without its sign, 20% could also mean a fifth."""
    parts = re.fullmatch(r"([-+−])\s*([0-9]{1,9}(?:[.,][0-9]{1,2})?)\s*%", change.strip())
    if parts:
        percent = float(parts[2].replace(",", ".")) * (1 if parts[1] == "+" else -1)
        if -100 <= percent <= _MOST_CHANGE:
            return 1 + percent / 100
    raise InputError(Message("forecast.bad_change", option=ADJUST, text=change))
