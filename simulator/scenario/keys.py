"""Every key of a scenario file: its type, the format that introduced it, and its meaning.

The reader refuses any key that is not listed here for its table, and the writer finds from this
list the lowest format that can hold a file. To add a key, list it here and read it in ``read``.
"""

from enum import Enum, auto
from typing import NamedTuple


class ValueType(Enum):
    """The kinds of value that a key can have."""

    NUMBER = auto()
    WHOLE = auto()
    SHARE = auto()  # 0.15 or "15%".
    LENGTH = auto()  # 90, or "90 s".
    INSTANT = auto()  # A length from the start, or a clock time such as "9am".
    RATE = auto()  # 2, or "120/hour".
    TEXT = auto()
    TEXTS = auto()  # One text, or a list of them.
    CHOICE = auto()  # One of a few words.
    FLAG = auto()
    DATE = auto()
    WEEKDAYS = auto()  # Such as "mon-fri".
    HOURS = auto()  # Two clock times, such as "20:00-06:00".
    LIST = auto()  # Of plain values.
    MAPPING = auto()  # A table of plain values, whose keys the user chooses.
    DISTRIBUTION = auto()
    TABLE = auto()
    ROWS = auto()  # A list of tables.
    NAMED_TABLES = auto()  # A table of tables, whose names the user chooses.


class KeySpec(NamedTuple):
    """One key of a table. If its value holds tables, ``table`` names their entry in ``TABLES``."""

    name: str
    type: ValueType
    format: int
    meaning: str
    table: str = ""


_T = ValueType

# A station's own servers and a named team are staffed with the same keys.
_STAFFING = (
    KeySpec("count", _T.WHOLE, 1, 'A fixed number of servers, or "unlimited".'),
    KeySpec("shifts", _T.ROWS, 2, "Who is on duty when, in place of a count.", "shift"),
    KeySpec("every", _T.LENGTH, 2, "The period with which the shifts repeat."),
    KeySpec("at_shift_end", _T.CHOICE, 2, "Whether a service is finished or handed over."),
    KeySpec("cost", _T.NUMBER, 3, "The cost of one person for an hour."),
    KeySpec("wrap_up", _T.DISTRIBUTION, 3, "The work that follows each service."),
    KeySpec("at_once", _T.WHOLE, 3, "How many customers one server takes at the same time."),
    KeySpec("absence", _T.SHARE, 4, "The chance that one person misses one shift without notice."),
)
# A scenario's only class, in [customers], and each named class behave by the same keys.
_CUSTOMERS = (
    KeySpec("greedy", _T.SHARE, 1, "The share who join the shortest of separate lines."),
    KeySpec("patience", _T.DISTRIBUTION, 1, "How long they wait before they abandon."),
    KeySpec("route", _T.LIST, 2, "The stations that they visit, in order."),
    KeySpec("start", _T.TEXT, 2, "Their first station, from which each `next` leads on."),
    KeySpec("balk", _T.SHARE, 3, "The chance of going home; a list gives it by line length."),
    KeySpec("retry", _T.TABLE, 3, "Whether and when those who are lost try again.", "retry"),
    KeySpec("escalate", _T.TABLE, 3, "A better priority after a long wait.", "escalate"),
)

TABLES: dict[str, tuple[KeySpec, ...]] = {
    "file": (
        KeySpec("format", _T.WHOLE, 1, "The version of the file format."),
        KeySpec("time_unit", _T.TEXT, 1, "The unit of the times that are plain numbers."),
        KeySpec("opens", _T.INSTANT, 2, "The time of day at which the run starts."),
        KeySpec("week", _T.TABLE, 3, "A whole week, in place of one run.", "week"),
        KeySpec("service", _T.DISTRIBUTION, 1, "The service time at the only station."),
        KeySpec("arrivals", _T.TABLE, 1, "When the only class arrives.", "arrivals"),
        KeySpec("servers", _T.TABLE, 1, "The only station's servers and lines.", "servers"),
        KeySpec("customers", _T.TABLE, 1, "How the only class behaves.", "customers"),
        KeySpec("rests", _T.TABLE, 1, "Rests after a service at the only station.", "rests"),
        KeySpec("run", _T.TABLE, 1, "What to simulate and to measure.", "run"),
        KeySpec("classes", _T.NAMED_TABLES, 2, "Several classes of customers.", "class"),
        KeySpec("stations", _T.NAMED_TABLES, 2, "Several stations.", "station"),
        KeySpec("teams", _T.NAMED_TABLES, 2, "Teams, which may serve several stations.", "team"),
        KeySpec("schedule", _T.TABLE, 2, "The shifts that a rota may be made of.", "schedule"),
        KeySpec("plan", _T.TABLE, 4, "The targets, the shrinkage and the date.", "plan"),
        KeySpec("people", _T.ROWS, 4, "The staff by name, with their shifts.", "person"),
    ),
    "plan": (
        KeySpec("week_of", _T.DATE, 4, "The Monday on which the week begins."),
        KeySpec("targets", _T.TEXTS, 4, "The targets, unless a command is given others."),
        KeySpec("shrinkage", _T.SHARE, 4, "The share of paid time that people spend away."),
        KeySpec("staff", _T.TEXTS, 4, "The teams whose staffing is to be chosen."),
    ),
    "person": (
        KeySpec("name", _T.TEXT, 4, "What they are called."),
        KeySpec("team", _T.TEXT, 4, "Their team, if there are several."),
        KeySpec("kind", _T.TEXT, 4, "Their type of shift, which is their contract."),
        KeySpec("available", _T.MAPPING, 4, "The hours within which they can work, by weekday."),
        KeySpec("works", _T.MAPPING, 4, "Their shifts, by weekday."),
        KeySpec("breaks", _T.MAPPING, 4, "Their breaks, by weekday."),
        KeySpec("fixed", _T.FLAG, 4, "Whether a rota search must keep their shifts."),
        KeySpec("spare", _T.FLAG, 4, "Whether they cover shrinkage, and are not simulated."),
    ),
    "week": (KeySpec("open", _T.MAPPING, 3, "The hours of each weekday, or one text for all."),),
    "arrivals": (
        KeySpec("rate", _T.RATE, 1, "The rate of a Poisson process."),
        KeySpec("gaps", _T.DISTRIBUTION, 1, "The time between arrivals."),
        KeySpec("profile", _T.ROWS, 1, "A Poisson rate that changes in steps.", "profile step"),
        KeySpec("counts", _T.MAPPING, 3, "The mean number who come in each step of each day."),
        KeySpec("times", _T.LIST, 2, "The times of appointments."),
        KeySpec("scale", _T.SHARE, 3, "A factor on the rate."),
        KeySpec("no_show", _T.SHARE, 2, "The chance that an appointment is not kept."),
        KeySpec("batch", _T.DISTRIBUTION, 2, "How many come together; also a number or a list."),
        KeySpec("day_factor", _T.DISTRIBUTION, 2, "A factor on the rate that is drawn each day."),
        KeySpec("service_factor", _T.MAPPING, 4, "A factor on service times, by step of arrival."),
        KeySpec("population", _T.WHOLE, 3, "The number of customers who exist."),
    ),
    "profile step": (
        KeySpec("until", _T.INSTANT, 1, "When the step ends."),
        KeySpec("rate", _T.RATE, 1, "The rate during the step."),
    ),
    "servers": (
        *_STAFFING,
        KeySpec("lines", _T.CHOICE, 1, "Whether the servers share a line or have one each."),
        KeySpec("capacity", _T.WHOLE, 1, "The waiting places in a line."),
        KeySpec("preempt", _T.FLAG, 2, "Whether a better priority interrupts a service."),
        KeySpec("order", _T.CHOICE, 3, "The queue discipline within a priority."),
        KeySpec("jockey", _T.FLAG, 3, "Whether customers move over to a shorter line."),
        KeySpec("when_full", _T.CHOICE, 3, "Whether those who find no room leave or block."),
        KeySpec("held_through", _T.LIST, 3, "Stations at which a customer keeps this server."),
    ),
    "shift": (
        KeySpec("from", _T.INSTANT, 2, "When the shift starts."),
        KeySpec("to", _T.INSTANT, 2, "When it ends."),
        KeySpec("count", _T.WHOLE, 2, "How many people work it."),
        KeySpec("breaks", _T.ROWS, 2, "When they are off duty within it.", "shift break"),
        KeySpec("name", _T.TEXT, 2, "What the shift is called."),
        KeySpec("days", _T.WEEKDAYS, 3, "The days of the week on which it is worked."),
    ),
    "shift break": (
        KeySpec("from", _T.INSTANT, 2, "When the break starts."),
        KeySpec("to", _T.INSTANT, 2, "When it ends."),
    ),
    "customers": _CUSTOMERS,
    "retry": (
        KeySpec("chance", _T.SHARE, 3, "The chance of trying again."),
        KeySpec("after", _T.DISTRIBUTION, 3, "The time until the next try."),
    ),
    "escalate": (
        KeySpec("after", _T.LENGTH, 3, "The wait after which the priority changes."),
        KeySpec("priority", _T.NUMBER, 3, "The priority from then on."),
    ),
    "rests": (
        KeySpec("probability", _T.SHARE, 1, "The chance of a rest after each service."),
        KeySpec("length", _T.DISTRIBUTION, 1, "The length of a rest."),
    ),
    "run": (
        KeySpec("duration", _T.LENGTH, 1, "The time that is measured."),
        KeySpec("warmup", _T.LENGTH, 1, 'The time before that, or "auto".'),
        KeySpec("replications", _T.WHOLE, 1, "How many independent runs to make."),
        KeySpec("seed", _T.WHOLE, 1, "The seed of the random numbers."),
        KeySpec("within", _T.LENGTH, 1, "The service level's threshold."),
        KeySpec("interval", _T.LENGTH, 2, "The length of the intervals that have results."),
        KeySpec("closing", _T.CHOICE, 2, "Whether those in line at the close are served."),
    ),
    "class": (
        KeySpec("arrivals", _T.TABLE, 2, "When this class arrives.", "arrivals"),
        *_CUSTOMERS,
        KeySpec("priority", _T.NUMBER, 2, "Its priority. A lower number is served first."),
        KeySpec("service", _T.DISTRIBUTION, 2, "Its own service time, at every station."),
        KeySpec("service_at", _T.MAPPING, 2, "Its own service time, by station."),
        KeySpec("within", _T.LENGTH, 4, "Its own threshold for the service level."),
    ),
    "station": (
        KeySpec("service", _T.DISTRIBUTION, 2, "The service time at this station."),
        KeySpec("servers", _T.TABLE, 2, "Its own servers, and its lines.", "servers"),
        KeySpec("rests", _T.TABLE, 2, "Rests after a service there.", "rests"),
        KeySpec("next", _T.MAPPING, 2, "The chance of going on to each other station."),
    ),
    "team": (
        KeySpec("serves", _T.LIST, 2, "The stations that this team serves."),
        *_STAFFING,
        KeySpec("speed", _T.NUMBER, 2, "How fast it works. Service times are divided by this."),
        KeySpec("after", _T.LENGTH, 3, "The wait after which it takes overflow; also by station."),
    ),
    "schedule": (
        KeySpec("starts_every", _T.LENGTH, 2, "The step between the times when shifts may start."),
        KeySpec("shifts", _T.ROWS, 2, "The types of shift.", "shift type"),
        KeySpec("most", _T.WHOLE, 2, "The most people on duty at once."),
        KeySpec("premiums", _T.ROWS, 4, "Higher pay at some hours or on some days.", "premium"),
    ),
    "premium": (
        KeySpec("hours", _T.HOURS, 4, "The hours in which it is paid."),
        KeySpec("days", _T.WEEKDAYS, 4, "The calendar days on which it is paid."),
        KeySpec("factor", _T.NUMBER, 4, "What the cost of that time is multiplied by."),
    ),
    "shift type": (
        KeySpec("name", _T.TEXT, 3, "What the type is called."),
        KeySpec("length", _T.LENGTH, 2, "The length of one shift, with its breaks."),
        KeySpec("cost", _T.NUMBER, 2, "The cost of one shift."),
        KeySpec("break", _T.TABLE, 2, "One break at a fixed point.", "fixed break"),
        KeySpec("breaks", _T.ROWS, 3, "Breaks that may each move in a window.", "break window"),
        KeySpec("days", _T.WHOLE, 3, "On how many days of the week one person works it."),
        KeySpec("days_off", _T.CHOICE, 3, "Whether the days off must be together."),
        KeySpec("most", _T.WHOLE, 3, "The most people who may have this type."),
        KeySpec("teams", _T.LIST, 3, "The teams that may work it."),
        KeySpec("starts", _T.HOURS, 4, "Its earliest and its latest start."),
        KeySpec("on", _T.WEEKDAYS, 4, "The calendar days on which it may start."),
    ),
    "fixed break": (
        KeySpec("after", _T.LENGTH, 2, "How long after the shift's start the break begins."),
        KeySpec("length", _T.LENGTH, 2, "The length of the break."),
    ),
    "break window": (
        KeySpec("length", _T.LENGTH, 3, "The length of the break."),
        KeySpec("from", _T.LENGTH, 3, "Its earliest start, after that of the shift."),
        KeySpec("to", _T.LENGTH, 3, "Its latest start, after that of the shift."),
    ),
    "distribution": (
        KeySpec("distribution", _T.CHOICE, 1, "The family. If left out, the other keys decide."),
        KeySpec("mean", _T.LENGTH, 1, "The mean."),
        KeySpec("value", _T.LENGTH, 1, "The value of a constant."),
        KeySpec("low", _T.LENGTH, 1, "The least value."),
        KeySpec("high", _T.LENGTH, 1, "The greatest value."),
        KeySpec("mode", _T.LENGTH, 1, "The likeliest value."),
        KeySpec("sd", _T.LENGTH, 1, "The standard deviation."),
        KeySpec("phases", _T.WHOLE, 1, "The number of phases of an Erlang distribution."),
        KeySpec("values", _T.LIST, 1, "The values of an empirical distribution."),
        KeySpec("weights", _T.LIST, 1, "How likely each of those values is."),
    ),
}

NEWEST_FORMAT = max(key.format for table in TABLES.values() for key in table)
STAFFING_KEYS = tuple(key.name for key in _STAFFING)


def keys_of(table: str) -> tuple[str, ...]:
    """Return the names of the keys that one kind of table may have."""
    return tuple(key.name for key in TABLES[table])
