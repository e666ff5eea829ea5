"""Tables of a result through time. A day has a row for each interval, and a week has grids."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from simulator.model.arrivals import Bookings, Profile
from simulator.model.model import Model
from simulator.report.findings import Miss, Table
from simulator.report.tables.selection import (
    Indicator,
    key_indicators,
    main_indicators,
    targeted,
    targeted_then_usual,
)
from simulator.report.words.figures import mean_count, metric_cell
from simulator.study.result import RunResult
from simulator.study.targets.target import Target
from simulator.text.times import WEEKDAYS

_USUAL_INDICATORS = 4  # A day's table has more only if more have a target, or are main ones.
_MOST_ROWS_IN_VIEW = 100


def interval_tables(
    result: RunResult, targets: Sequence[Target] = (), rivals: Mapping[str, RunResult] | None = None
) -> list[Table]:
    """Return the tables that follow a result through time, with a cross at each missed target.

    ``rivals`` has the results of other rotas, by name, for a day's table to set beside it.
    """
    model = result.model
    if not model.week:
        return [_day_table(result, targets, rivals or {})]
    indicators = targeted(targets) or main_indicators(model)
    # A grid for every class would fill the terminal, unless targets have asked for them.
    are_details = not targets and len(indicators) > 1
    on_duty = [mean_count(interval.on_duty) for interval in result.intervals]
    arrivals = [mean_count(interval.arrivals) for interval in result.intervals]
    return [
        _weekday_table(result),
        *(
            _grid(f"The {one.name(model)}", model, _cells(one, result, targets), are_details)
            for one in indicators
        ),
        _grid("People on duty", model, on_duty, is_detail=True),
        _grid("Arrivals", model, arrivals, is_detail=True),
    ]


def _cells(indicator: Indicator, result: RunResult, targets: Sequence[Target]) -> list[str | Miss]:
    """Return an indicator's cell for each interval."""
    values = indicator.by_interval(result)
    texts = [metric_cell(indicator.metric, value, result.model) for value in values]
    judged = zip(texts, indicator.misses(result, targets), strict=True)
    return [Miss(text) if misses else text for text, misses in judged]


def _has_miss(cells: Iterable[str | Miss]) -> bool:
    return any(isinstance(cell, Miss) for cell in cells)


def _with_legend(title: str, has_miss: bool) -> str:
    return f"{title} (✗ misses a target)" if has_miss else title


def _day_table(
    result: RunResult, targets: Sequence[Target], rivals: Mapping[str, RunResult]
) -> Table:
    model = result.model
    if rivals:
        indicators = targeted(targets)
        spare_columns = 0
    else:
        needed = len(targets) or len(main_indicators(model))
        indicators = targeted_then_usual(result, targets)[: max(needed, _USUAL_INDICATORS)]
        spare_columns = len(indicators) - needed
    columns: dict[str, Sequence[str | Miss]] = {
        "time": [model.span(interval.start, interval.end) for interval in result.intervals],
        "arrivals": [mean_count(interval.arrivals) for interval in result.intervals],
    }
    by_prefix = {"": result} | {f"{name}: ": rival for name, rival in rivals.items()}
    for prefix, one in by_prefix.items():
        columns[f"{prefix}on duty"] = [mean_count(interval.on_duty) for interval in one.intervals]
        for indicator in indicators:
            columns[prefix + indicator.heading(model)] = _cells(indicator, one, targets)
    rows = list(zip(*columns.values(), strict=True))
    has_miss = any(map(_has_miss, rows))
    return Table(
        list(columns),
        rows,
        _with_legend("Through the day", has_miss),
        spare_columns=spare_columns,
        needs_title=has_miss,
        is_detail=not _varies_through_the_day(model) or len(rows) > _MOST_ROWS_IN_VIEW,
    )


def _varies_through_the_day(model: Model) -> bool:
    demand_varies = any(
        isinstance(one.arrivals.source, Profile | Bookings) or one.arrivals.service_varies
        for one in model.classes
    )
    return demand_varies or any(team.has_shifts for team in model.teams)


def _weekday_table(result: RunResult) -> Table:
    model = result.model
    indicators = key_indicators(result)
    rows = []
    for day in model.days:
        whole = result.weekdays[day.key]
        figures = (
            metric_cell(
                one.metric, result.parts[one.cell].weekdays[day.key].metrics[one.metric].mean, model
            )
            for one in indicators
        )
        counts = mean_count(whole.arrivals), mean_count(whole.on_duty)
        rows.append([WEEKDAYS[day.weekday], *counts, *figures])
    header = ["day", "arrivals", "on duty", *(one.heading(model) for one in indicators)]
    spare_columns = len(indicators) - len(main_indicators(model))
    return Table(header, rows, "By day", spare_columns=spare_columns)


def _grid(title: str, model: Model, cells: Sequence[str | Miss], is_detail: bool = False) -> Table:
    """Lay out a cell for each interval, with a row for each time and a column for each weekday."""
    by_time: dict[float, dict[str, str | Miss]] = defaultdict(dict)
    for (day, start), cell in zip(model.week_grid, cells, strict=True):
        by_time[round(start, 9)][day.key] = cell
    days = [day.key for day in model.days]
    rows = [
        [model.clock.at(start), *(by_time[start].get(day, "") for day in days)]
        for start in sorted(by_time)
    ]
    return Table(
        ["from", *map(str.title, days)],
        rows,
        _with_legend(title, _has_miss(cells)),
        needs_title=True,
        is_detail=is_detail,
        is_grid=True,
    )
