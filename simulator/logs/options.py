"""What a user may say about a log. Naming it needs no more than attrs."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from typing import TypedDict

from attrs import Factory, frozen

from simulator.errors import InputError
from simulator.logs.values.dates import NO_DAY, ORDERS, Order, read_date
from simulator.messages.message import Message, Option
from simulator.text.system import typed_command
from simulator.text.times import DAY_KEYS, SECONDS_IN, hours_in, weekdays_in

ROLES = {
    "arrival": "when the customer came, or when an interval began",
    "gaps": "the time since the arrival before",
    "start": "when service began",
    "end": "when service ended",
    "service": "how long service took; for counts, a column or a length such as '4 min'",
    "wait": "how long the customer waited; for counts, on average",
    "wrap_up": "the work after a service, as in an after-call column",
    "hold": "the time on hold during a call, which is added to its talk time",
    "count": "how many came in an interval",
    "answered": "how many of an interval's were served",
    "abandoned": "how many of an interval's gave up",
    "outcome": "whether the customer was served",
    "date": "the day",
}
DECIMAL_MARKS = {"point": ".", "comma": ","}
REPEATS = ("add", "skip")
SINCE = Option("--since")
UNTIL = Option("--until")
_CHOICES: dict[str, Collection[str]] = {
    "unit": SECONDS_IN,
    "order": ORDERS,
    "decimal": DECIMAL_MARKS,
    "repeats": REPEATS,
}


class Given(TypedDict, total=False):
    """The library's keywords, which are the commands' options."""

    arrival: str
    gaps: str
    start: str
    end: str
    service: str
    wait: str
    wrap_up: str
    hold: str
    count: str
    answered: str
    abandoned: str
    outcome: str
    date: str
    case: str
    sheet: str | Sequence[str]
    gave_up: str | Sequence[str]
    where: Mapping[str, object] | Sequence[str]
    since: str | datetime.date
    until: str | datetime.date
    weekday: str
    hours: str
    unit: str
    order: Order
    encoding: str
    decimal: str
    repeats: str


@frozen
class Options:
    """The user's choices, checked. ``hours`` are in seconds.

    ``since`` and ``until`` are the ordinals of the first and the last date to use.
    ``named`` has the column for each role that was named, or None if it must not be guessed.
    """

    named: dict[str, str | None] = Factory(dict)
    gave_up: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    weekdays: frozenset[int] = frozenset()
    hours: tuple[float, float] | None = None
    unit: str | None = None
    order: Order | None = None
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    decimal_mark: str | None = None
    repeats: str | None = None
    since: int | None = None
    until: int | None = None
    allows_daily_totals: bool = False  # Without hours, such a row then stands for a whole day.

    @property
    def needs_service(self) -> bool:
        """Return whether a log of visits must show its service times."""
        return self.named.get("service", "") is not None

    def column_names(self) -> list[str]:
        """Return the name of every column that an option mentions."""
        return [*filter(None, self.named.values()), *(name for name, _ in self.where)]


def checked(given: Given, by: str | None = None) -> Options:
    """Return the options that the keywords give, or raise InputError. ``by`` names a column."""
    if unknown := given.keys() - Given.__annotations__.keys():
        raise InputError(Message("logs.unknown_option", name=min(unknown)))
    names = {role: str(name) for role, name in {**given, "by": by}.items() if name is not None}
    for key, choices in _CHOICES.items():
        if key in names and names[key] not in choices:
            raise InputError(
                Message("logs.bad_choice", name=key, choices=list(choices), value=names[key])
            )
    gave_up, where = given.get("gave_up") or (), given.get("where") or ()
    sheets = given.get("sheet") or ()
    if isinstance(where, Mapping):
        pairs = [(column, "=", str(value)) for column, value in where.items()]
    else:
        pairs = [one.partition("=") for one in ([where] if isinstance(where, str) else where)]
    if not all(equals for _, equals, _ in pairs):
        raise InputError(Message("logs.bad_where", where=Option("--where")))
    named = {role: name for role, name in names.items() if role in (*ROLES, "by", "case")}
    first, last = given.get("since"), given.get("until")
    since = None if first is None else typed_date(SINCE, first)
    until = None if last is None else typed_date(UNTIL, last)
    if since is not None and until is not None and since > until:
        raise InputError(Message("logs.dates_reversed", since=SINCE, until=UNTIL))
    return Options(
        named={role: None if name.lower() == "none" else name for role, name in named.items()},
        gave_up=(gave_up,) if isinstance(gave_up, str) else tuple(gave_up),
        where=tuple((column, value) for column, _, value in pairs),
        weekdays=_weekdays(names["weekday"]) if "weekday" in names else frozenset(),
        hours=_hours(names["hours"]) if "hours" in names else None,
        unit=given.get("unit"),
        order=given.get("order"),
        encoding=given.get("encoding"),
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        decimal_mark=DECIMAL_MARKS.get(names.get("decimal", "")),
        repeats=given.get("repeats"),
        since=since,
        until=until,
    )


def typed_date(option: Option, value: object) -> int:
    """Return the ordinal of a date that was given for an option, or raise InputError.

    Text must be readable in only one way: 2026-03-02 and 13/02/2026 are, but 01/02/2026 is not.
    """
    try:
        readings = read_date(value if isinstance(value, datetime.date) else str(value))
    except ValueError:  # The missing date of pandas is a date without an ordinal.
        readings = NO_DAY
    ordinals = sorted(set(filter(None, readings)))
    if not ordinals:
        raise InputError(Message("logs.bad_date", option=option, value=str(value)))
    if len(ordinals) > 1:
        dates = [datetime.date.fromordinal(ordinal) for ordinal in ordinals]
        raise InputError(
            Message("logs.ambiguous_date", option=option, value=str(value), dates=dates)
        )
    return ordinals[0]


def give_value(option: str, value: str) -> Message:
    """Return the advice to give an option one of its fixed values, such as "none"."""
    return Message("logs.give_value", option=Option(option), value=value)


def option_value(option: str, value: str) -> Message:
    """Return an option with one of its fixed values, as part of a longer message."""
    return Message("logs.option_value", option=Option(option), value=value)


def option_with(option: str, value: str) -> Message:
    """Return an option with a name or a value from the file, quoted as a shell needs it."""
    return Message("logs.option_with", option=Option(option), value=typed_command([value]))


def _weekdays(text: str) -> frozenset[int]:
    if not (found := weekdays_in(text)):
        raise InputError(
            Message("logs.bad_weekday", weekday=Option("--weekday"), names=DAY_KEYS, value=text)
        )
    return found


def _hours(text: str) -> tuple[float, float]:
    if not (hours := hours_in(text)):
        raise InputError(Message("logs.bad_hours", hours=Option("--hours"), value=text))
    return hours
