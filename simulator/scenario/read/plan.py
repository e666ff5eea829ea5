"""Reading [plan]: the defaults of a study's options, and the date of the week."""

import datetime

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.limits import MAX_SHRINKAGE, MAX_TEAMS
from simulator.model.people import PlanSettings
from simulator.scenario.read.quantities import checked_share
from simulator.scenario.read.table import TomlTable

_MOST_TARGETS = 100
_LAST_YEAR = 9998  # Python has no dates for all of the last week of the year 9999.


def read_plan(table: TomlTable) -> PlanSettings:
    """Return the settings in a [plan] table. What its targets mean is left to the studies."""
    table.expect("plan")
    return PlanSettings(
        week_of=_monday(table) if "week_of" in table else None,
        targets=_texts(table, "targets", _MOST_TARGETS, such_as="80/20"),
        shrinkage=checked_share(
            table.name("shrinkage"), table.get("shrinkage", 0), high=MAX_SHRINKAGE
        ),
        staff=_texts(table, "staff", MAX_TEAMS, such_as="all"),
    )


def _texts(table: TomlTable, key: str, most: int, such_as: str) -> tuple[str, ...]:
    """Return the value of a key that holds one text or a list of them, or is left out."""
    if key not in table:
        return ()
    items = table.items(key, most) if table.holds_list(key) else [(table.name(key), table.get(key))]
    for name, value in items:
        if not isinstance(value, str) or not value.strip():
            raise InputError(Message("scenario.not_text", key=name, example=such_as, value=value))
    return tuple(value.strip() for _, value in items)


def _monday(table: TomlTable) -> datetime.date:
    """Return the Monday of the week that contains `week_of`, and warn if that is another day."""
    key, given = table.name("week_of"), table.get("week_of")
    if not table.quantities.clock.is_week:
        raise InputError(Message("scenario.needs_week", key=key))
    date = _date_in(given)
    if not date or date.year > _LAST_YEAR:
        raise InputError(Message("plan.not_date", key=key, value=given))
    monday = date - datetime.timedelta(days=date.weekday())
    if monday != date:
        note = Message("plan.not_monday", key=key, date=date.isoformat(), monday=monday.isoformat())
        table.quantities.warnings.append(note)
    return monday


def _date_in(value: object) -> datetime.date | None:
    if isinstance(value, datetime.datetime):
        return value.date()
    if isinstance(value, datetime.date):
        return value
    try:
        return datetime.date.fromisoformat(value.strip()) if isinstance(value, str) else None
    except ValueError:
        return None
