"""The tables that describe one result."""

from collections.abc import Callable, Mapping, Sequence

from simulator.model.arrivals import Bookings, Profile
from simulator.model.model import Model
from simulator.report.findings import Table
from simulator.stats.estimates import Estimate, Interval, Part
from simulator.stats.metrics import BEHAVIOUR_METRICS
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import about, main_metric, period_of, shown
from simulator.text.times import WEEKDAYS

_LOSSES = "p_abandoned", "p_left"


def cell(metric: str, value: float | None, model: Model) -> str:
    return shown(metric, value, model, bare=True)


def between(metric: str, low: float | None, high: float | None, model: Model) -> str:
    return "-" if low is None else f"{cell(metric, low, model)} to {cell(metric, high, model)}"


def heading(metric: str, model: Model) -> str:
    short = {
        "utilisation": "busy",
        "p_abandoned": "give up",
        "p_left": "turned away",
        "held": "held",
        "p_lost": "never served",
        "p_retry": "retries",
    }
    return short.get(metric) or about(metric, model).removeprefix("share ").removeprefix("who ")


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{round(value, 1):g}"


def worth_showing(*results: Result) -> list[str]:
    """The metrics, less the losses that never happened, and overtime where nothing closes."""
    return [
        name
        for name in results[0].metrics
        if all(name in result.metrics for result in results)
        if name not in (*_LOSSES, *BEHAVIOUR_METRICS)
        or any(result.metrics[name].mean for result in results)
        if name != "overtime" or any(result.model.closes for result in results)
    ]


def day_varies(model: Model) -> bool:
    sources = (kind.arrivals.source for kind in model.classes)
    shifts = any(team.has_shifts for team in model.teams)
    return shifts or any(isinstance(source, Profile | Bookings) for source in sources)


def figures(result: Result, is_detail: bool = False) -> Table:
    model, names, width = result.model, worth_showing(result), 5 if result.formula else 4

    def row(name: str, one: Estimate) -> list[str]:
        return [
            about(name, model),
            cell(name, one.mean, model),
            between(name, one.low, one.high, model),
            between(name, one.days.p10, one.days.p90, model),
            cell(name, one.theory, model),
        ][:width]

    header = ["figure", "estimate", "95% interval", "on 8 days in 10", "steady state"][:width]
    rows = [row(name, result.metrics[name]) for name in names]
    return Table(
        header, rows, 1, None, width - 3, f"The whole {period_of(model)}", names, is_detail
    )


def main_columns(result: Result, *more: str) -> list[str]:
    lost = [name for name in _LOSSES if result.metrics[name].mean]
    second = "service_level" if result.model.within else "p_wait"
    return list(dict.fromkeys([main_metric(result.model), "mean_wait", second, *lost, *more]))


def through_time(
    result: Result, targets: Sequence[Target] = (), beside: Mapping[str, Result] | None = None
) -> list[Table]:
    """``beside`` has other rotas to set next to it, by name."""
    if not result.model.week:
        return [_by_interval(result, targets, beside)]
    aimed = dict.fromkeys((t.subject.cell, t.metric, t.subject.words) for t in targets)
    grids = [
        _metric_grid(result, targets, *one) for one in aimed or [(0, main_metric(result.model), "")]
    ]
    return [
        _by_weekday(result),
        *grids,
        _grid(
            "People on duty",
            result.model,
            result.intervals,
            lambda one: number(one.on_duty),
            True,
        ),
        _grid("Arrivals", result.model, result.intervals, lambda one: number(one.arrivals), True),
    ]


def _by_weekday(result: Result) -> Table:
    model, names = result.model, main_columns(result, "utilisation")
    rows = [
        [WEEKDAYS[day.weekday], number(one.arrivals), number(one.on_duty)]
        + [cell(name, one.metrics[name].mean, model) for name in names]
        for day, one in zip(model.days, result.weekdays.values(), strict=True)
    ]
    header = ["day", "arrivals", "on duty", *(heading(name, model) for name in names)]
    return Table(header, rows, spare_columns=len(names) - 1, title="By day")


def _metric_grid(
    result: Result, targets: Sequence[Target], place: int, name: str, whose: str
) -> Table:
    model = result.model
    judged = [
        t for t in targets if (t.subject.cell, t.metric) == (place, name) and t.every_interval
    ]
    title = f"The {about(name, model)}{whose}"
    return _grid(
        title,
        model,
        result.parts[place].intervals,
        lambda one: _marked(one, name, judged, model),
    )


def _marked(one: Interval, name: str, judged: Sequence[Target], model: Model) -> str:
    value = one.metrics[name].mean
    return "✗ " * any(value is not None and not t.holds(value) for t in judged) + cell(
        name, value, model
    )


def _grid(
    title: str,
    model: Model,
    intervals: Sequence[Interval],
    show: Callable[[Interval], str],
    is_detail: bool = False,
) -> Table:
    """Weekday against time of day."""
    cells: dict[float, dict[str, str]] = {}
    for (day, start), one in zip(model.week_grid, intervals, strict=True):
        cells.setdefault(round(start, 9), {})[day.key] = show(one)
    keys = [day.key for day in model.days]
    rows = [
        [model.clock.at(start), *(cells[start].get(key, "") for key in keys)]
        for start in sorted(cells)
    ]
    title += " (✗ misses a target)" * any("✗" in "".join(row) for row in rows)
    return Table(
        ["from", *map(str.title, keys)], rows, title=title, is_detail=is_detail, is_grid=True
    )


def _by_interval(
    result: Result, targets: Sequence[Target] = (), beside: Mapping[str, Result] | None = None
) -> Table:
    model = result.model
    aimed = [(t.subject.cell, t.metric, t.subject.words) for t in targets]
    usual = [(0, name, "") for name in main_columns(result, "utilisation")]
    shown_ones = list(dict.fromkeys([*aimed, *([] if beside else usual)]))[: max(len(aimed), 4)]
    columns = {"arrivals": [number(one.arrivals) for one in result.intervals]}
    for label, one in {"": result, **{f"{k}: ": v for k, v in (beside or {}).items()}}.items():
        columns[f"{label}on duty"] = [number(interval.on_duty) for interval in one.intervals]
        for place, name, whose in shown_ones:
            judged = [t for t in targets if (t.subject.cell, t.metric) == (place, name)]
            columns[label + heading(name, model) + whose] = [
                _marked(i, name, judged, model) for i in one.parts[place].intervals
            ]
    spans = [model.span(one.start, one.end) for one in result.intervals]
    rows = list(zip(spans, *columns.values(), strict=True))
    title = "Through the day" + " (✗ misses a target)" * any("✗" in "".join(row) for row in rows)
    hidden = not day_varies(model) or len(rows) > 100
    spare = 0 if beside else len(shown_ones) - max(len(aimed), 1)
    return Table(["time", *columns], rows, 1, None, spare, title, is_detail=hidden)


def bottleneck_of(result: Result) -> str | None:
    """The station with the most people waiting, if there are several and anybody waits."""
    lines = {name: part.metrics["queue_length"].mean or 0 for name, part in result.stations.items()}
    return max(lines, key=lines.__getitem__) if len(lines) > 1 and any(lines.values()) else None


def by_part(result: Result) -> list[Table]:
    model = result.model

    def table(what: str, parts: Mapping[str, Part], count: str, names: Sequence[str]) -> Table:
        exact = any(p.metrics[names[0]].theory is not None for p in parts.values())
        names = sorted(names, key=lambda name: name != "mean_wait")
        rows = [
            [label]
            + [number(sum(one.arrivals for one in part.intervals))] * bool(count)
            + [cell(name, part.metrics[name].mean, model) for name in names]
            + [cell(names[0], part.metrics[names[0]].theory, model)] * exact
            for label, part in parts.items()
        ]
        header = [what, *[count] * bool(count), *(heading(name, model) for name in names)]
        header += [f"steady {heading(names[0], model)}"] * exact
        worst = bottleneck_of(result) if what == "station" else None
        marked = list(parts).index(worst) if worst else None
        return Table(header, rows, 1, marked, title=f"By {what}")

    held = ["held"] * bool("held" in result.metrics and result.metrics["held"].mean)
    tables = [
        table("station", result.stations, "visits", main_columns(result, "utilisation", *held)),
        table("class", result.classes, "customers", main_columns(result, "p95_wait")),
        table("team", result.teams, "", ["utilisation", *held]),
    ]
    return [one for one in tables if one.rows]
