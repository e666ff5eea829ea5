"""A result's intervals in a workbook: a sheet of rows, and a sheet with a chart of each day."""

from collections.abc import Sequence
from typing import Any

from simulator.model.model import Model
from simulator.report.tables.selection import targeted_then_usual
from simulator.report.workbook.book import (
    BLUE,
    GREY,
    SheetCell,
    Workbook,
    count_cell,
    figure_cell,
    instant_cell,
)
from simulator.stats.metrics import METRICS
from simulator.study.result import RunResult
from simulator.study.targets.target import Target
from simulator.text.times import WEEKDAYS

# A chart covers so many rows and columns of its sheet.
_CHART_ROWS = 16
_CHART_COLUMNS = 13
_CHARTS_ON_A_PAGE = 4


def add_intervals(
    book: Workbook, result: RunResult, targets: Sequence[Target] = (), suffix: str = ""
) -> None:
    """Add the two sheets, whose names end in ``suffix``.

    A figure that misses a target stands out.
    """
    model = result.model
    intervals = result.intervals
    columns: list[tuple[str, list[SheetCell]]] = []
    if model.week:
        columns.append(("day", [SheetCell(day.key.title()) for day, _ in model.week_grid]))
    start_column = len(columns)
    columns += [
        ("from", [instant_cell(interval.start, model) for interval in intervals]),
        ("to", [instant_cell(interval.end, model) for interval in intervals]),
        ("arrivals", [SheetCell(interval.arrivals, "#,##0.0") for interval in intervals]),
        ("on duty", [count_cell(interval.on_duty) for interval in intervals]),
    ]
    indicators = targeted_then_usual(result, targets)
    for indicator in indicators:
        judged = zip(indicator.by_interval(result), indicator.misses(result, targets), strict=True)
        cells = [figure_cell(indicator.metric, value, model, misses) for value, misses in judged]
        columns.append((indicator.heading(model), cells))

    chart_sheet = book.add_sheet(f"Charts{suffix}")
    table_name = f"Intervals{suffix}"
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    book.add_table(table_name, [heading for heading, _ in columns], rows)

    formats = [cell.number_format for cell in rows[0]]
    is_share = METRICS[indicators[0].metric].is_share
    for number, (title, day_rows) in enumerate(_rows_by_day(model).items()):
        chart = _day_chart(book, title, table_name, day_rows, start_column, is_share, formats)
        chart_sheet.insert_chart(_CHART_ROWS * number, 0, chart)
    if len(model.days) > _CHARTS_ON_A_PAGE:
        chart_sheet.set_h_pagebreaks([_CHART_ROWS * _CHARTS_ON_A_PAGE])
    chart_sheet.print_area(0, 0, _CHART_ROWS * len(model.days), _CHART_COLUMNS)


def _rows_by_day(model: Model) -> dict[str, range]:
    """Return the rows of the table that each day has, by the title of its chart."""
    rows = {}
    first = 1  # After the header.
    for day in model.days:
        count = day.interval_count(model.step)
        rows[WEEKDAYS[day.weekday] if model.week else "Through the day"] = range(
            first, first + count
        )
        first += count
    return rows


def _day_chart(
    book: Workbook,
    title: str,
    table: str,
    rows: range,
    start_column: int,
    is_share: bool,
    formats: Sequence[str],
) -> Any:
    """Return a chart with bars for arrivals and people on duty, and a line for the first metric."""
    starts, _, arrivals, on_duty, metric = range(start_column, start_column + 5)
    # LibreOffice does not take an axis's format from its cells.
    time_format, metric_format = formats[starts], formats[metric]

    def series(column: int, **style: object) -> dict[str, object]:
        return {
            "name": [table, 0, column],
            "categories": [table, rows[0], starts, rows[-1], starts],
            "values": [table, rows[0], column, rows[-1], column],
            **style,
        }

    bars = book.new_chart("column")
    bars.add_series(series(arrivals, fill={"color": GREY}, gap=40))
    bars.add_series(series(on_duty, fill={"color": BLUE}))
    line = book.new_chart("line")
    line.add_series(series(metric, line={"color": "#D55E00", "width": 2}, y2_axis=True))
    line.set_y2_axis({"min": 0, "max": 1 if is_share else None, "num_format": metric_format})
    bars.combine(line)
    bars.set_title({"name": title, "name_font": {"size": 12}})
    bars.set_x_axis({"text_axis": True, "num_format": time_format})
    gridlines = {"visible": True, "line": {"color": "#E6E6E6"}}
    bars.set_y_axis({"num_format": "0", "major_gridlines": gridlines})
    bars.set_legend({"position": "bottom"})
    bars.set_size({"width": 880, "height": 305})
    return bars
