"""The names that the app gives to its fields, and to the choices in its lists."""

from simulator.messages.message import Key, Option
from simulator.model.model import Model
from simulator.scenario.read.overrides import key_parts
from simulator.study.staffing.teams import names_of
from simulator.text.times import WEEKDAYS

# The questions on how to read a log, by the name of the matching option of `fit`.
LOG_FIELDS = {
    "date": "Date",
    "arrival": "Arrival or interval",
    "count": "Number who came",
    "gaps": "Time between arrivals",
    "start": "Service began",
    "end": "Service ended",
    "service": "Service time",
    "wrap_up": "After-call work",
    "hold": "Time on hold",
    "wait": "Wait",
    "answered": "Number answered",
    "abandoned": "Number who gave up",
    "outcome": "Outcome",
    "gave_up": "Words for giving up",
    "case": "Case number",
    "by": "Kind of customer",
    "where": "Only some rows",
    "sheet": "Sheets",
    "unit": "Unit of plain numbers",
    "decimal": "Decimal mark",
    "repeats": "Rows for the same interval",
    "order": "Order of dates",
    "hours": "Hours recorded",
    "servers": "People who were on duty",
    "encoding": "Encoding",
    "since": "First date to use",
    "until": "Last date to use",
    "weekday": "Only some days",
    "week": "Plan each weekday",
}
DESK_FIELDS = {
    "rate": "Customers an hour",
    "service": "Time for each",
    "wrap_up": "After-call work",
    "patience": "Patience",
    "count": "People on duty",
    "runs": "Simulated runs",
    "share": "Share to serve",
    "within": "Within",
    "scope": "It must hold",
    "staff": "Rota for",
    "starts_every": "Shifts start every",
    "shrinkage": "Shrinkage",
}
SHIFT_FIELDS = {
    "name": "Name",
    "length": "Length",
    "days": "Days a week",
    "breaks": "Breaks",
    "cost": "Cost of one",
    "most": "Most people",
}

_DESK_FIELD_OF_KEY = {
    "arrivals.rate": "rate",
    "service": "service",
    "servers.wrap_up": "wrap_up",
    "servers.count": "count",
    "customers.patience": "patience",
    "run.replications": "runs",
    "run.within": "within",
    "schedule.starts_every": "starts_every",
}


def log_field_of(option: Option) -> str | None:
    """Return the field that stands for one of `fit`'s options, if there is one."""
    if option in ("--day-first", "--month-first"):
        return "order"
    name = option.removeprefix("--").replace("-", "_")
    return name if name in LOG_FIELDS else None


def desk_field_of(key: Key) -> str | None:
    """Return the field that stands for a scenario's key or for the table around it, if any does."""
    for own, name in _DESK_FIELD_OF_KEY.items():
        if key == own or key.startswith(f"{own}."):
            return name
    return None


def shift_field_of(key: Key) -> tuple[int, str | None] | None:
    """Return the position of the shift type that a key is in, from 1, and any field for it."""
    match key_parts(key):
        case ["schedule", "shifts", int(position), *rest]:
            name = str(rest[0]) if rest else ""
            name = "breaks" if name == "break" else name
            return position, name if name in SHIFT_FIELDS else None
    return None


def days_of(model: Model) -> dict[int, str]:
    """Return the name of each open day, by its position among them."""
    return {number: WEEKDAYS[day.weekday] for number, day in enumerate(model.days)}


def teams_of(model: Model) -> dict[str, str]:
    """Return the name of each team that has a head count, by its key."""
    teams = [team for team in model.teams if not team.unlimited]
    return dict(zip((team.key for team in teams), names_of(teams), strict=True))
