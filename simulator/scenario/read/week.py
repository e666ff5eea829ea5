"""Reading a week's opening hours, and keys that name days of the week."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.week import MeasuredDay, Week
from simulator.scenario.read.table import TomlTable
from simulator.text.times import DAY, DAY_KEYS, hours_in, weekdays_in, weekdays_text

OPEN_KEY = Key("week.open")
MOST_DAY_KEYS = 8  # Seven weekdays, and "all".


def read_week(table: TomlTable) -> Week:
    """Return the week that a [week] table describes. Its `open` is one text, or one by weekday."""
    given = table.expect("week").get("open")
    seconds = table.quantities.seconds_in_unit(OPEN_KEY, given)
    by_day = TomlTable(
        OPEN_KEY, {"all": given} if isinstance(given, str) else given, table.quantities
    )
    days = []
    for weekday, key in keys_by_weekday(by_day, by_day.names(MOST_DAY_KEYS)).items():
        text = str(by_day.get(key)).strip().lower()
        if text == "closed":
            continue
        hours = (0, DAY) if text == "always" else hours_in(text)
        if not hours:
            name = OPEN_KEY if key == "all" else by_day.name(key)
            raise InputError(Message("scenario.not_hours", key=name, value=by_day.get(key)))
        opens, closes = hours
        start = (weekday * DAY + opens) / seconds
        days.append(MeasuredDay(start, (closes - opens) / seconds, weekday))
    if not days:
        raise InputError(Message("scenario.no_open_day", key=OPEN_KEY))
    week = Week(tuple(days), DAY / seconds)
    _refuse_overlaps(week)
    return week


def _refuse_overlaps(week: Week) -> None:
    for day, following in pairwise([*week.days, week.days[0].moved(week.length)]):
        if day.end > following.start and not week.is_same_time(day.end, following.start):
            raise InputError(
                Message(
                    "scenario.hours_overlap", key=OPEN_KEY, day=day.key, following=following.key
                )
            )


def checked_weekdays(key: Key, value: object) -> frozenset[int]:
    """Return the weekdays that a text such as "mon-fri", or a list of such texts, names."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    weekdays = weekdays_in(text)
    if not weekdays:
        raise InputError(Message("scenario.not_weekdays", key=key, value=value))
    return weekdays


def open_days(week: Week, key: Key, weekdays: Collection[int]) -> list[MeasuredDay]:
    """Return the days of the week that a key names, and refuse any on which the desk is closed."""
    if closed := set(weekdays) - {day.weekday for day in week.days}:
        raise InputError(
            Message("scenario.closed_days", key=key, days=weekdays_text(closed), open=OPEN_KEY)
        )
    return [day for day in week.days if day.weekday in weekdays]


def keys_by_weekday(table: TomlTable, keys: Sequence[str]) -> dict[int, str]:
    """Return the key that applies to each weekday.

    "all" stands for days that no other key names.
    """
    named: dict[int, str] = {}
    by_default: dict[int, str] = {}
    for key in keys:
        if key.lower() == "all":
            by_default = dict.fromkeys(range(7), key)
            continue
        for day in checked_weekdays(table.name(key), key):
            if named.setdefault(day, key) != key:
                raise InputError(
                    Message(
                        "scenario.day_named_twice",
                        key=table.name(named[day]),
                        other=table.name(key),
                        day=DAY_KEYS[day],
                    )
                )
    return dict(sorted((by_default | named).items()))
