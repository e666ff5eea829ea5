"""Which column is which."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from simulator.text.rows import shown

ROLES = ("arrival", "start", "end", "service", "date")
SECONDS_IN = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86_400.0}

_UNITS = {
    "seconds": "s|secs?|seconds?|sek|sekunden|seg|segundos|secondes",
    "minutes": "mins?|minutes?|minuten|minutos|minuti",
    "hours": "hrs?|hours|stunden",
}
_SERVICE = "service|serv|svc|servicio|servico|servizio|bedienung|atencion|atendimento"
_FILLER = (
    "time|timestamp|datetime|clock|at|of|in|customer|call|hhmmss|hhmm|mmss|utc|s|zeit|uhrzeit|"
    f"hora|heure|ora|de|del|d|du|di|do|时间|時間|時刻|время|{'|'.join(_UNITS.values())}"
)
# Names without spaces or accents. Where a role has two patterns, the first is preferred.
_NAMES = {
    "arrival": [
        "arrival|arrive[ds]?|arr|arrivee|ankunft|llegada|chegada|arrivo|aankomst|joined|checkin|"
        "entry|entered|timein|queued|到达|到着|прибытие"
    ],
    "start": [
        f"({_SERVICE})?s?(start(ed|s)?|begins?|began|beginn|debut|inicio|inizio|served|called|"
        f"answered|开始|開始|начало)({_FILLER}){{0,3}}({_SERVICE})?"
    ],
    "end": [
        f"({_SERVICE})?s?(end(ed|s|e)?|finish(ed)?|done|depart(ure|ed)?|left|exit|out|checkout|"
        f"completed?|completion|fin|fim|fine|einde|salida|结束|終了|конец)({_FILLER}){{0,3}}({_SERVICE})?"
    ],
    "service": [
        f"({_SERVICE})?s?(duration|dauer|duree|duracion|duracao|durata|length)({_FILLER}){{0,3}}"
        f"({_SERVICE})?|(tiempo|temps|tempo)({_FILLER}){{0,3}}({_SERVICE})|({_SERVICE})s?(time|zeit)|"
        "handle|handling|transactiontime",
        _SERVICE,
    ],
    "date": ["(arrival|visit)?(date|datum|fecha|data)|日期|日付|дата", "day|tag|dia|jour|giorno"],
}


class NoHeader(Exception):
    """This row is not a header that tells us enough. The message says what it lacks."""


def folded(name: object) -> str:
    """Without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(name)).casefold()))


def find_columns(cells: Sequence[object], named: Mapping[str, str]) -> dict[str, int]:
    """The index of each column that will be used, by role. ``named`` are the user's choices."""
    columns = {role: _named(cells, role, name) for role, name in named.items()}
    if len(set(columns.values())) < len(columns):
        raise NoHeader("one column is named for two purposes")
    for role in ROLES:
        timed = "start" in columns and ("service" if role == "end" else "end") in columns
        if role in columns or (timed and role in ("end", "service")):
            continue
        found = _recognised(cells, role, taken=set(columns.values()))
        if len(found) > 1:
            names = " or ".join(shown(str(cells[index])) for index in found)
            raise NoHeader(f"the {role} could be {names}; choose with --{role}")
        if found:
            columns[role] = found[0]
    if "arrival" not in columns:
        raise NoHeader("cannot tell which column is the arrival; name it with --arrival")
    if "service" not in columns and not {"start", "end"} <= columns.keys():
        raise NoHeader("cannot tell the service times; name --start and --end, or --service")
    if {"start", "service"} <= columns.keys():
        columns.pop("end", None)
    return {role: columns[role] for role in ROLES if role in columns}


def unit_in(name: str) -> str | None:
    """The unit that a header such as `Duration (min)` states."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)
    last = words[-1].lower() if len(words) > 1 else ""
    return next((unit for unit, forms in _UNITS.items() if re.fullmatch(forms, last)), None)


def _named(cells: Sequence[object], role: str, name: str) -> int:
    for form in (lambda text: "".join(str(text).casefold().split())), folded:
        found = [i for i, cell in enumerate(cells) if form(name) and form(cell) == form(name)]
        if len(found) > 1:
            raise NoHeader(f"--{role}: two columns are called {shown(name)}")
        if found:
            return found[0]
    raise NoHeader(f"--{role}: there is no column {shown(name)}")


def _recognised(cells: Sequence[object], role: str, taken: set[int]) -> list[int]:
    filler = "" if role == "date" else f"({_FILLER}){{0,4}}"
    for pattern in _NAMES[role]:
        found = [
            index
            for index, cell in enumerate(cells)
            if index not in taken
            and len(name := folded(re.sub(r"[(\[].*[)\]]\s*$", "", str(cell)[:200]))) <= 40
            and re.fullmatch(f"{filler}({pattern}){filler}", name)
        ]
        if found:
            return found
    return []
