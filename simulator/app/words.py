"""The app's names for things, which take the place of options and keys in messages."""

import re

from simulator.messages.message import Message, Wording
from simulator.model.model import Model
from simulator.study.staffing.teams import names_of
from simulator.text.times import WEEKDAYS

OPTIONS = {
    "date": "Date",
    "arrival": "Arrival or interval",
    "count": "Number who came",
    "gaps": "Time between arrivals",
    "start": "Service began",
    "end": "Service ended",
    "service": "Service time",
    "wrap_up": "After-call work",
    "wait": "Wait",
    "abandoned": "Number who gave up",
    "outcome": "Outcome",
    "gave_up": "Words for giving up",
    "case": "Case number",
    "by": "Kind of customer",
    "where": "Only some rows",
    "sheet": "Sheets",
    "unit": "Unit of plain numbers",
    "order": "Order of dates",
    "hours": "Hours recorded",
    "servers": "People who were on duty",
    "encoding": "Encoding",
    "weekday": "Only some days",
    "week": "Plan each weekday",
}
FIELDS = {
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
    "name": "Name",
    "length": "Length",
    "days": "Days a week",
    "breaks": "Breaks",
    "cost": "Cost of one",
    "most": "Most people",
}

_FLAG = re.compile(r"(?<![\w'-])--([a-z]+(?:-[a-z]+)?)")
_ALIASES = {"day_first": "order", "month_first": "order"}
_PHRASES = {
    r"give --day-first or --month-first": "choose the --order",
    r", or to `fit` --by": ", or --by",
    r"(?:give )?(--[a-z-]+) (none|milliseconds|seconds)\b": r"set \1 to \2",
    r"((?:with|give|or) --(?:sheet|where|by|weekday)) (?!to )": r"\1: ",
    r"\. The headers are: .*": "",
    r"The intervals of `run` and `staff` leave": "The next steps leave",
    r" Taken from their keys: .*": "",
    r"service_level>=[0-9.]+( each \w+| overall)?": "the target",
    r"(\d) replications": r"\1 simulated runs",
    r'servers\.lines = "separate"': "separate lines",
    r"(--[a-z-]+) VALUE": r"\1",
    r"has a day_factor": "lets days differ",
    r"its own day_factor": "its own busy days",
    r"(?<!\.)servers\.count": f"“{FIELDS['count']}”",
    r", set servers\.capacity,": "",
    r"run\.replications": f"“{FIELDS['runs']}”",
    r"run\.duration": "the length of the run",
    r"schedule\.starts_every": f"“{FIELDS['starts_every']}”",
    r"schedule\.shifts\[(\d+)\]\.?": r"shift \1 ",
    r"schedule\.shifts": "the shifts on offer",
    r"`most`": f"“{FIELDS['most']}”",
    r"week\.open": "the week",
    r"customers\.patience": f"“{FIELDS['patience']}”",
}


def days_of(model: Model) -> dict[int, str]:
    return {number: WEEKDAYS[day.weekday] for number, day in enumerate(model.days)}


def teams_of(model: Model) -> dict[str, str]:
    """Those with a head count, by key."""
    teams = [team for team in model.teams if not team.unlimited]
    return dict(zip((team.key for team in teams), names_of(teams), strict=True))


def options_named(message: str) -> list[str]:
    names = (flag.replace("-", "_") for flag in _FLAG.findall(message))
    return [name for name in (_ALIASES.get(name, name) for name in names) if name in OPTIONS]


def plainly(message: str) -> str:
    for pattern, words in _PHRASES.items():
        message = re.sub(pattern, words, message)

    def label(flag: re.Match[str]) -> str:
        return f"“{OPTIONS[names[0]]}”" if (names := options_named(flag[0])) else flag[0]

    message = _FLAG.sub(label, message).strip()
    return message[:1].upper() + message[1:] + "." * (message[-1:] not in ".?")


class _PlainWording(Wording):
    def render(self, message: Message | str) -> str:
        return plainly(str(message))


PLAIN_WORDING = _PlainWording()
