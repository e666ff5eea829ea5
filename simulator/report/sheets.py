"""The sheets of each study's workbook."""

from collections.abc import Mapping, Sequence
from typing import Any

from simulator.model.model import Model
from simulator.report.findings import Findings
from simulator.report.rota_tables import by_day, role_of
from simulator.report.tables import heading, main_columns, worth_showing
from simulator.report.workbook import BLUE, HEADING, PALE, Cell, Workbook, figure, instant, number
from simulator.rota.schedule import Schedule
from simulator.stats.estimates import Part
from simulator.stats.metrics import METRICS
from simulator.study.comparison import Comparison
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import about, main_metric
from simulator.text.times import WEEKDAYS

Labelled = Sequence[tuple[Mapping[str, object], Result]]


def of_results(
    findings: Findings, chosen: Result | None, tried: Labelled = (), targets: Sequence[Target] = ()
) -> bytes:
    book = Workbook(findings)
    if tried:
        _side_by_side(book, tried)
    if chosen:
        _one_result(book, chosen, targets)
    return book.close()


def of_comparison(findings: Findings, comparison: Comparison) -> bytes:
    book, a, b = Workbook(findings), comparison.a, comparison.b
    rows = []
    for name in worth_showing(a, b):
        gap = comparison.differences[name]
        both = [figure(name, one.metrics[name].mean, one.model) for one in (a, b)]
        # A spreadsheet cannot show a length below 0, so changes of time are in seconds.
        seconds = a.model.clock.seconds if both[0].format == "[h]:mm:ss" else None
        changes = (
            Cell(v and v * seconds, '+0.0" s";-0.0" s";0') if seconds else figure(name, v, a.model)
            for v in (gap.mean, gap.low, gap.high)
        )
        rows.append([Cell(about(name, a.model)), *both, *changes, Cell(gap.verdict)])
    book.table(
        "Comparison",
        ["figure", *comparison.names, "change", "95% from", "95% to", "which is"],
        rows,
    )
    for letter, result in ("A", a), ("B", b):
        _intervals(book, result, (), f" of {letter}")
    return book.close()


def of_schedule(findings: Findings, found: Schedule) -> bytes:
    book = Workbook(findings)
    if found.result:
        _rota(book, found, found.result.model)
        _one_result(book, found.result, found.targets)
    return book.close()


def _rota(book: Workbook, found: Schedule, model: Model) -> None:
    """People against days. Where that leaves no room for their breaks, those have a sheet."""
    most = max(len(duty.breaks) for one in found.people for duty in one.shifts)
    inline = most * (len(model.days) == 1)
    each = ["from", "to", *["break", "back"] * inline]
    rows, breaks = [], []
    for place, one in enumerate(found.people, 1):
        who = [
            Cell(place),
            Cell(None, look={"right": 1, "right_color": "#BBBBBB"}),
            Cell(role_of(one, found)),
        ]
        rows.append(list(who))
        for day, duty in zip(model.days, by_day(one, model), strict=True):
            pauses = [instant(time, model) for span in duty.breaks for time in span] if duty else []
            times = [instant(duty.start, model), instant(duty.end, model)] if duty else []
            cells = (times + pauses + [Cell(None)] * len(each))[: len(each)]
            rows[-1] += [c._replace(look={"bg_color": PALE} if duty else {}) for c in cells]
            if pauses and not inline:
                breaks.append(
                    [
                        Cell(place),
                        Cell(WEEKDAYS[day.weekday]),
                        *times,
                        *pauses,
                        *[Cell(None)] * (2 * most - len(pauses)),
                    ]
                )
        rows[-1].append(number(model.clock.hours(sum(d.end - d.start for d in one.shifts))))
    sheet = book.table(
        "Rota", ["no.", "name", "shift", *each * len(model.days), "hours"], rows, top=1
    )
    sheet.set_column(0, 0, 5)
    sheet.set_column(1, 1, 24)
    sheet.freeze_panes(2, 3)
    for place, day in enumerate(model.days if model.week else ()):
        style = book.format(**HEADING, align="center", left=1, left_color="white")
        sheet.merge_range(0, 3 + 2 * place, 0, 4 + 2 * place, WEEKDAYS[day.weekday], style)
    if breaks:
        book.table("Breaks", ["no.", "day", "from", "to", *["break", "back"] * most], breaks)


def _one_result(book: Workbook, result: Result, targets: Sequence[Target]) -> None:
    _intervals(book, result, targets)
    parts: dict[str, Part] = {"everyone": result.parts[0]}
    parts |= {f"class {name}": part for name, part in result.classes.items()}
    parts |= {f"station {name}": part for name, part in result.stations.items()}
    parts |= {f"team {name}": part for name, part in result.teams.items()}
    estimates = [(who, part.metrics) for who, part in parts.items()]
    estimates += [
        (WEEKDAYS[d.weekday], result.weekdays[d.key].metrics)
        for d in result.model.days
        if result.weekdays
    ]
    rows = [
        [
            Cell(who),
            Cell(about(name, result.model)),
            *(
                figure(name, v, result.model)
                for v in (one.mean, one.low, one.high, one.days.p10, one.days.p90)
            ),
        ]
        for who, metrics in estimates
        for name, one in metrics.items()
        if name in worth_showing(result)
    ]
    header = [
        "of",
        "figure",
        "estimate",
        "95% from",
        "95% to",
        "8 days in 10 from",
        "8 days in 10 to",
    ]
    book.table("Figures", header, rows)


def _side_by_side(book: Workbook, tried: Labelled) -> None:
    (labels, first), names = tried[0], worth_showing(*(result for _, result in tried))
    rows = [
        [
            Cell(v if isinstance(v, int | float) and not isinstance(v, bool) else str(v))
            for v in label.values()
        ]
        + [figure(name, result.metrics[name].mean, result.model) for name in names]
        for label, result in tried
    ]
    sheet = book.table("Tried", [*labels, *(about(name, first.model) for name in names)], rows)
    main = main_metric(first.model)
    chart, column = book.book.add_chart({"type": "column"}), len(labels) + names.index(main)
    across = ["Tried", 1, 0, len(rows), len(labels) - 1]
    chart.add_series(
        {
            "categories": across,
            "values": ["Tried", 1, column, len(rows), column],
            "fill": {"color": BLUE},
        }
    )
    chart.set_title({"name": about(main, first.model).capitalize(), "name_font": {"size": 12}})
    chart.set_legend({"none": True})
    sheet.insert_chart(len(rows) + 2, 0, chart, {"x_scale": 1.6})


def _intervals(book: Workbook, result: Result, targets: Sequence[Target], whose: str = "") -> None:
    model = result.model
    aimed = [(t.subject.cell, t.metric, t.subject.words) for t in targets]
    shown = list(
        dict.fromkeys([*aimed, *((0, name, "") for name in main_columns(result, "utilisation"))])
    )
    days = (
        [[Cell(day.key.title())] for day, _ in model.week_grid]
        if model.week
        else [[]] * model.interval_count
    )
    rows = []
    for slot, (label, one) in enumerate(zip(days, result.intervals, strict=True)):
        rows.append(
            [
                *label,
                instant(one.start, model),
                instant(one.end, model),
                Cell(one.arrivals, "#,##0.0"),
                number(one.on_duty),
            ]
        )
        for cell, name, _ in shown:
            value = result.parts[cell].intervals[slot].metrics[name].mean
            judged = (
                t
                for t in targets
                if (t.subject.cell, t.metric) == (cell, name) and t.every_interval
            )
            rows[-1].append(
                figure(
                    name,
                    value,
                    model,
                    value is not None and not all(t.holds(value) for t in judged),
                )
            )
    header = ["day"] * bool(model.week) + ["from", "to", "arrivals", "on duty"]
    titles = [heading(name, model) + words for _, name, words in shown]
    page = book.sheet(f"Charts{whose}")
    book.table(f"Intervals{whose}", header + titles, rows)
    first = 1
    for place, day in enumerate(model.days):
        count, title = (
            day.interval_count(model.step),
            WEEKDAYS[day.weekday] if model.week else "Through the day",
        )
        chart = _day_chart(
            book,
            f"Intervals{whose}",
            range(first, first + count),
            len(header),
            title,
            METRICS[shown[0][1]].is_share,
        )
        page.insert_chart(16 * place, 0, chart)
        first += count
    page.set_h_pagebreaks([64] * (len(model.days) > 4))
    page.print_area(0, 0, 16 * len(model.days), 13)


def _day_chart(
    book: Workbook, sheet: str, rows: range, metric: int, title: str, is_share: bool
) -> Any:
    """Arrivals and heads on the left axis, and the figure in column ``metric`` on the right."""

    def series(column: int, **look: object) -> dict[str, object]:
        cells = {"categories": metric - 4, "values": column}
        ranges = {key: [sheet, rows[0], at, rows[-1], at] for key, at in cells.items()}
        return {"name": [sheet, 0, column], **ranges, **look}

    bars, line = (book.book.add_chart({"type": kind}) for kind in ("column", "line"))
    bars.add_series(series(metric - 2, fill={"color": "#BBBBBB"}, gap=40))
    bars.add_series(series(metric - 1, fill={"color": BLUE}))
    line.add_series(series(metric, line={"color": "#D55E00", "width": 2}, y2_axis=True))
    line.set_y2_axis({"min": 0, "max": 1 if is_share else None})
    bars.combine(line)
    bars.set_title({"name": title, "name_font": {"size": 12}})
    bars.set_x_axis({"text_axis": True})
    bars.set_y_axis(
        {"num_format": "0", "major_gridlines": {"visible": True, "line": {"color": "#E6E6E6"}}}
    )
    bars.set_legend({"position": "bottom"})
    bars.set_size({"width": 880, "height": 305})
    return bars
