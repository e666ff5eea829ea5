"""A person's week in a few words, and the table of who moves."""

from collections.abc import Sequence

from simulator.model.model import Model
from simulator.report.findings import Table
from simulator.rota.people import Duty
from simulator.rota.result import ChangedWeek
from simulator.text.times import DAY_KEYS


def moves_table(moves: Sequence[ChangedWeek], model: Model) -> Table:
    """Return a row for each person who moves, with their present week and their proposed one."""
    rows = []
    for move in moves:
        weeks = [week_text(week, model) for week in (move.present, move.proposed)]
        if weeks[0] == weeks[1]:
            weeks = [f"breaks {breaks_text(week, model)}" for week in (move.present, move.proposed)]
        rows.append([move.name, *weeks])
    return Table(["who moves", "from", "to"], rows, "Who moves", text_columns=3)


def week_text(duties: Sequence[Duty], model: Model) -> str:
    """Return somebody's shifts in a few words, such as "Mon–Thu 09:00–17:00; Fri 09:00–13:00"."""
    return _by_days([(duty.weekday, (duty.start, duty.end)) for duty in duties], model) or "off"


def breaks_text(duties: Sequence[Duty], model: Model) -> str:
    """Return somebody's breaks in a few words, such as "Mon–Fri 12:00–12:30"."""
    spans = [(duty.weekday, span) for duty in duties for span in duty.breaks]
    return _by_days(spans, model) or "none"


def _by_days(spans: Sequence[tuple[int | None, tuple[float, float]]], model: Model) -> str:
    """Return some spans of time after their weekdays. Days that are alike are given together."""
    by_weekday: dict[int, list[str]] = {}
    for weekday, span in spans:
        by_weekday.setdefault(weekday or 0, []).append("–".join(map(model.clock.at, span)))
    days_with: dict[str, list[int]] = {}
    for weekday, hours in sorted(by_weekday.items()):
        days_with.setdefault(", ".join(hours), []).append(weekday)
    if not model.week:
        return "".join(days_with)
    return "; ".join(f"{_days_text(days)} {hours}" for hours, days in days_with.items())


def _days_text(weekdays: Sequence[int]) -> str:
    runs: list[list[str]] = []
    for weekday in weekdays:
        if weekday - 1 not in weekdays:
            runs.append([])
        runs[-1].append(DAY_KEYS[weekday].title())
    return ", ".join(run[0] if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs)
