"""What a user may say about a log. Naming it needs no more than attrs."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from attrs import Factory, frozen

from simulator.errors import InputError
from simulator.logs.values.dates import ORDERS, Order
from simulator.messages.phrases import brief
from simulator.text.times import DAY_KEYS, SECONDS_IN, hours_in, weekdays_in

ROLES = {
    "arrival": "when the customer came, or when an interval began",
    "gaps": "the time since the arrival before",
    "start": "when service began",
    "end": "when service ended",
    "service": "how long service took; for counts, a column or a length such as '4 min'",
    "wait": "how long the customer waited; for counts, on average",
    "wrap_up": "the work after a service, as in an after-call column",
    "count": "how many came in an interval",
    "abandoned": "how many of an interval's gave up",
    "outcome": "whether the customer was served",
    "date": "the day",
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
    count: str
    abandoned: str
    outcome: str
    date: str
    case: str
    sheet: str | Sequence[str]
    gave_up: str | Sequence[str]
    where: Mapping[str, object] | Sequence[str]
    weekday: str
    hours: str
    unit: str
    order: Order
    encoding: str


@frozen
class Options:
    """A role in ``named`` with None is one that must not be guessed. ``hours`` are in seconds."""

    named: dict[str, str | None] = Factory(dict)
    gave_up: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()
    weekdays: frozenset[int] = frozenset()
    hours: tuple[float, float] | None = None
    unit: str | None = None
    order: Order | None = None
    encoding: str | None = None
    sheets: tuple[str, ...] = ()


def checked(given: Given, by: str | None = None) -> Options:
    if unknown := given.keys() - Given.__annotations__.keys():
        raise InputError(f"there is no option {brief(min(unknown))}")
    names = {role: str(name) for role, name in {**given, "by": by}.items() if name is not None}
    for key, choices in ("unit", SECONDS_IN), ("order", ORDERS):
        if key in names and names[key] not in choices:
            raise InputError(f"{key} must be one of {', '.join(choices)}, not {brief(names[key])}")
    gave_up, where = given.get("gave_up") or (), given.get("where") or ()
    sheets = given.get("sheet") or ()
    if isinstance(where, Mapping):
        pairs = [(column, "=", str(value)) for column, value in where.items()]
    else:
        pairs = [one.partition("=") for one in ([where] if isinstance(where, str) else where)]
    if not all(equals for _, equals, _ in pairs):
        raise InputError("--where takes COLUMN=VALUE, such as Branch=North")
    return Options(
        {
            r: None if n.lower() == "none" else n
            for r, n in names.items()
            if r in (*ROLES, "by", "case")
        },
        (gave_up,) if isinstance(gave_up, str) else tuple(gave_up),
        tuple((column, value) for column, _, value in pairs),
        _weekdays(names["weekday"]) if "weekday" in names else frozenset(),
        _hours(names["hours"]) if "hours" in names else None,
        given.get("unit"),
        given.get("order"),
        given.get("encoding"),
        (sheets,) if isinstance(sheets, str) else tuple(sheets),
    )


def _weekdays(text: str) -> frozenset[int]:
    if not (found := weekdays_in(text)):
        names = ", ".join(DAY_KEYS)
        raise InputError(f"--weekday takes {names}, a list or a range, not {brief(text)}")
    return found


def _hours(text: str) -> tuple[float, float]:
    if not (hours := hours_in(text)):
        raise InputError(f"--hours looks like 08:00-18:00 or 8am-6pm, not {brief(text)}")
    return hours
