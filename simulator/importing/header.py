"""Finding a rota's header, and what each of its columns holds.

A header is a row that names days, by weekday or by date. A second such row may follow, as when
dates stand under weekdays, and then a row that divides each day into `from` and `to`.
"""

import datetime
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from attrs import frozen

from simulator.errors import InputError
from simulator.importing.cells import RotaCell, RotaSheet
from simulator.importing.hours import typed_hours
from simulator.logs.values.cells import is_total
from simulator.logs.values.dates import read_date
from simulator.logs.values.days import date_in
from simulator.logs.values.names import weekdays_of
from simulator.messages.message import Key, Message
from simulator.text.times import weekday_in, weekdays_in

# A regular expression for the headings of each part of a day, and of each fact about a person.
_PARTS = {
    "start": r"from|start|starts|begin|in|on|von|beginn|début|inicio",
    "end": r"to|end|ends|finish|until|out|off|bis|ende|fin",
    "break": r"breaks?|lunch|pause|(break|lunch) (start|from)",
    "back": r"back|(break|lunch) (end|to)",
    "shift": r"shift|am|pm",
    "other": r"hours|hrs|h|total|paid|notes?",
}
_FACTS = {
    "name": r"((full|agent|employee|staff) )?names?|agents?|employees?|staff( member)?|person|"
    r"people|who|team member|colleague|nurse|mitarbeiter(in)?|nom|nombre|naam|nama",
    "first name": r"first ?name|forename|given name|vorname|prénom",
    "last name": r"last ?name|surname|family name|nachname",
    "number": r"no\.?|nr\.?|#",
    "team": r"team|skill|group|department|dept\.?|station|queue",
    "kind": r"kind|contract( type)?|type|shift( type)?",
    "spare": r"spare",
}
_INITIALS = "mtwtfss"
_LONGEST_HEADING = 50
_LEAP_YEAR = 2000  # Every day and month exists in it.
_MOST_DAYS_APART = 7
_DAY_FIRST, _MONTH_FIRST = 0, 1  # The places of a date's two readings in what _dates returns.


class DayColumn(NamedTuple):
    """A column that belongs to a day. A rota of a single day need not name its ``weekday``."""

    column: int
    part: str  # A key of _PARTS.
    weekday: int | None
    date: datetime.date | None = None


@frozen
class RotaHeader:
    """The lines that a header takes, its days' columns, and the column of each other fact."""

    first_line: int
    last_line: int
    days: tuple[DayColumn, ...]
    facts: Mapping[str, int]

    @property
    def is_ours(self) -> bool:
        """Say whether this is the header of the workbook that `schedule` writes."""
        columns = [self.facts.get(fact) for fact in ("number", "name", "kind")]
        return columns == [1, 2, 3] and self.days[0].part == "start"


class _Label(NamedTuple):
    """What one heading says of a day. ``date`` is its text or value, perhaps without a year."""

    weekday: int | None = None
    date: object = None
    part: str | None = None


def _matching(patterns: Mapping[str, str], word: str) -> str | None:
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, word)), None)


def _part_in(word: str) -> str | None:
    return _matching(_PARTS, re.sub(r" time$| ?[12]$", "", word))


def _label(cell: RotaCell) -> _Label | None:
    """Return what a heading such as `Mon`, `2 March` or `Mon 02/03 start` says of a day."""
    if isinstance(cell.value, datetime.date):
        return _Label(date=cell.value)
    if len(cell.text) > _LONGEST_HEADING:
        return None
    words = re.sub(r"[(),_]|(?<=[a-z])(?=[0-9])| [-–] ", " ", cell.word).split()
    part = None
    for size in 2, 1:
        if not part and len(words) > size and (part := _matching(_PARTS, " ".join(words[-size:]))):
            del words[-size:]
    weekdays = [day for word in words if (day := _weekday(word)) is not None]
    rest = " ".join(word for word in words if _weekday(word) is None)
    if len(weekdays) > 1:
        return None
    is_date = any(_dates(rest, _LEAP_YEAR))
    if weekdays and (is_date or re.fullmatch(r"([0-9]{1,2}(st|nd|rd|th)?\.?)?", rest)):
        return _Label(weekdays[0], rest if is_date else None, part)
    if is_date and not (typed_hours(rest) and not _has_year(rest)):
        return _Label(None, rest, part)
    return None


def _weekday(word: str) -> int | None:
    return weekday_in("wed" if word == "weds" else word)


def _has_year(value: object) -> bool:
    return any(date_in(value))


def _dates(value: object, year: int | None) -> list[datetime.date | None]:
    """Return a heading's date with the day first and with the month first, where it has one."""
    ordinals = date_in(value)
    if not any(ordinals) and year:
        ordinals = read_date(f"{value}/{year}")
    return [datetime.date.fromordinal(one) if one else None for one in ordinals]


def _nearest_date(value: object, order: int, near: datetime.date) -> datetime.date | None:
    """Return a heading's date in whichever year brings it closest to ``near``."""
    if not value:
        return None
    dates = (_dates(value, year)[order] for year in (near.year - 1, near.year, near.year + 1))
    return min(filter(None, dates), key=lambda date: abs(date - near), default=None)


def _labels(row: Mapping[int, RotaCell]) -> dict[int, _Label]:
    """Return the headings of days in a row, by column."""
    labels = {column: label for column, cell in row.items() if (label := _label(cell))}
    short = {
        column: cell.word.split()[0]
        for column, cell in row.items()
        if re.fullmatch(r"[^\W\d_]{1,9}\.?( [0-9./]+)?", cell.word)
        and not _matching(_FACTS | _PARTS, cell.word)
        and not is_total(cell.word)
    }
    if len(short) < 3 or len(labels) >= len(short) - 1:
        return labels
    # Initials and other languages' abbreviations show what they are only as a whole row.
    words = list(short.values())
    weekdays = weekdays_of(words)
    initials = "".join(word[0] for word in words)
    if not weekdays and len(words) >= 5 and max(map(len, words)) <= 2 and initials in _INITIALS * 2:
        first = (_INITIALS * 2).index(initials)
        weekdays = [(first + step) % 7 for step in range(len(words))]
    if not weekdays or len(set(weekdays)) < min(len(words), 7):
        return labels
    return {column: _Label(weekday) for column, weekday in zip(short, weekdays, strict=True)}


def _names_days(labels: Mapping[int, _Label], row: Mapping[int, RotaCell]) -> bool:
    """Say whether a row with these headings of days is a header, and not a title or a person.

    A spreadsheet turns `9-5` into a date, so a person's row may hold dates too. They are not in
    order, day after day.
    """
    others = [cell for column, cell in row.items() if column not in labels]
    has_name = any(_matching(_FACTS, cell.word) in ("name", "first name") for cell in others)
    columns = list(labels)
    if has_name or not labels:
        return bool(labels)
    if len(set(labels.values())) < 2 or any(columns[0] < one.column < columns[1] for one in others):
        return False
    if all(label.weekday is not None for label in labels.values()):
        return True
    if any(typed_hours(cell.text) for cell in others):
        return False
    return any(
        _are_in_order([_dates(label.date, _LEAP_YEAR)[order] for label in labels.values()])
        for order in (_DAY_FIRST, _MONTH_FIRST)
    )


def _are_in_order(dates: list[datetime.date | None]) -> bool:
    """Say whether dates follow each other as the days of a rota do."""
    known = [date for date in dates if date]
    steps = ((later - date).days for date, later in pairwise(known))
    return len(known) == len(dates) and all(0 <= step < _MOST_DAYS_APART for step in steps)


def _parts(row: Mapping[int, RotaCell]) -> dict[int, str]:
    """Return the parts of days that a row names, if it has both starts and ends."""
    parts = {column: part for column, cell in row.items() if (part := _part_in(cell.word))}
    return parts if {"start", "end"} <= set(parts.values()) else {}


def headers_in(sheet: RotaSheet, week_of: datetime.date | None) -> Iterator[RotaHeader]:
    """Yield each header on a sheet. ``week_of`` gives a year to dates that have none."""
    taken_until = 0
    for line, row in sheet.rows.items():
        if line <= taken_until:
            continue
        labels = _labels(row)
        parts_below = _parts(sheet.rows.get(line + 1, {}))
        if _names_days(labels, row) or (labels and parts_below and min(labels) in parts_below):
            header = _header(sheet, line, labels, week_of)
        elif (parts := _parts(row)) and "name" in (facts := _facts(sheet, line, line, ())):
            first = min(column for column, part in parts.items() if part == "start")
            days = (DayColumn(at, part, None) for at, part in parts.items() if at >= first)
            header = RotaHeader(line, line, tuple(days), facts)
        else:
            continue
        taken_until = header.last_line
        yield header


def _header(
    sheet: RotaSheet, line: int, labels: dict[int, _Label], week_of: datetime.date | None
) -> RotaHeader:
    last = line
    below = sheet.rows.get(last + 1, {})
    more = _labels(below)
    has_weekdays = all(label.weekday is not None for label in labels.values())
    adds_weekdays = not has_weekdays and all(one.weekday is not None for one in more.values())
    if more.keys() == labels.keys() and (adds_weekdays or _names_days(more, below)):
        last += 1
        for column, label in labels.items():
            weekday = more[column].weekday if label.weekday is None else label.weekday
            labels[column] = _Label(weekday, label.date or more[column].date, label.part)
    parts = _parts(sheet.rows.get(last + 1, {}))
    if parts:
        last += 1

    days = _days(sheet, line, labels, week_of)
    columns = []
    latest = None
    for column in range(min(labels), max([*labels, *parts]) + 1):
        heading = sheet.at(line, column)
        if column in labels:
            latest = days[column]
        elif heading.text:
            latest = None
            if column < max(labels) and not _part_in(heading.word) and not is_total(heading.word):
                raise InputError(
                    Message("importing.not_day", cell=heading.place, text=heading.text)
                )
        if latest and (column in labels or column in parts):
            own_part = labels[column].part if column in labels else None
            columns.append(DayColumn(column, parts.get(column) or own_part or "shift", *latest))
    columns = _with_unnamed_ends(sheet, line, columns)
    header = RotaHeader(line, last, tuple(columns), _facts(sheet, line, last, tuple(columns)))
    _refuse_unread_days(sheet, header)
    return header


def _with_unnamed_ends(sheet: RotaSheet, line: int, columns: list[DayColumn]) -> list[DayColumn]:
    """Return the columns, with a second for each day if every day's heading spans two."""
    is_spaced = all(later.column - one.column == 2 for one, later in pairwise(columns))
    is_spanned = all(
        one.part == "shift" and not sheet.at(line, one.column + 1).text for one in columns
    )
    if len(columns) < 2 or not is_spaced or not is_spanned:
        return columns
    return [
        column
        for one in columns
        for column in (one._replace(part="start"), one._replace(column=one.column + 1, part="end"))
    ]


def _refuse_unread_days(sheet: RotaSheet, header: RotaHeader) -> None:
    """Refuse a heading beside the days, such as `Sat/Sun`, that names a day in some other way."""
    read = {day.column for day in header.days}
    for column, cell in sheet.rows[header.first_line].items():
        words = re.findall(r"[a-z]+", cell.word)
        if column not in read and words and (weekdays_in(words[0]) or words[0] == "weekend"):
            raise InputError(Message("importing.not_day", cell=cell.place, text=cell.text))


def _facts(sheet: RotaSheet, first: int, last: int, days: tuple[DayColumn, ...]) -> dict[str, int]:
    """Return the column of each fact about a person that the header names."""
    of_days = {day.column for day in days}
    facts: dict[str, int] = {}
    for line in range(last, first - 1, -1):
        for column, cell in sheet.rows[line].items():
            if column not in of_days and (fact := _matching(_FACTS, cell.word)):
                facts.setdefault(fact, column)
    return facts


def _days(
    sheet: RotaSheet, line: int, labels: Mapping[int, _Label], week_of: datetime.date | None
) -> dict[int, tuple[int, datetime.date | None]]:
    """Return the weekday of each heading by its column, and its date if that is known."""
    titles = (cell for above in sheet.rows if above < line for cell in sheet.rows[above].values())
    years = [int(year) for cell in titles for year in re.findall(r"\b20[0-9]{2}\b", cell.text)]
    year = years[0] if years else None
    fitting = []
    for order in _DAY_FIRST, _MONTH_FIRST:
        if week_of:
            dates = {at: _nearest_date(label.date, order, week_of) for at, label in labels.items()}
        else:
            dates = {
                at: _dates(label.date, year)[order] if label.date else None
                for at, label in labels.items()
            }
        has_guessed_year = any(
            label.date and not _has_year(label.date) for label in labels.values()
        )
        if (
            years
            and has_guessed_year
            and {date.year for date in dates.values() if date}.isdisjoint(years)
        ):
            continue  # The title and the plan disagree on the year, and so on the weekdays.
        known = {column: date for column, date in dates.items() if date}
        agree = all(
            labels[column].weekday in (None, one.weekday()) for column, one in known.items()
        )
        if agree and _are_in_order(list(dates.values())) and known not in fitting:
            fitting.append(known)
    if len(fitting) == 1:
        return {column: (date.weekday(), date) for column, date in fitting[0].items()}

    first = sheet.at(line, min(labels)).place
    named = {at: label.weekday for at, label in labels.items() if label.weekday is not None}
    has_years = all(label.date and _has_year(label.date) for label in labels.values())
    if len(named) == len(labels) and (fitting or not has_years):
        return {column: (weekday, None) for column, weekday in named.items()}
    if not year and not week_of and not has_years:
        raise InputError(Message("importing.no_year", cell=first, key=Key("plan.week_of")))
    raise InputError(Message("importing.unclear_dates", cell=first))
