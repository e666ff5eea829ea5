"""The sheets of whole-run figures: of one result, of several side by side, and of a comparison."""

from collections.abc import Sequence

from simulator.model.model import Model
from simulator.report.tables.rows import LabelledResults
from simulator.report.tables.selection import (
    indicators_worth_showing,
    main_indicators,
    metrics_worth_showing,
)
from simulator.report.words.figures import metric_name, with_capital
from simulator.report.workbook.book import BLUE, SheetCell, Workbook, figure_cell
from simulator.report.workbook.intervals import add_intervals
from simulator.stats.estimates import Estimate
from simulator.stats.metrics import METRICS
from simulator.study.comparison import ComparisonResult
from simulator.study.result import RunResult
from simulator.study.targets.target import Target
from simulator.text.times import WEEKDAYS

_FIGURES_HEADER = (
    "of",
    "figure",
    "estimate",
    "95% from",
    "95% to",
    "8 days in 10 from",
    "8 days in 10 to",
)


def add_result(book: Workbook, result: RunResult, targets: Sequence[Target] = ()) -> None:
    """Add the sheets of one result: its intervals with their charts, and all its figures."""
    add_intervals(book, result, targets)
    model = result.model
    shown = metrics_worth_showing(result)
    rows = []
    for whose, (cell, estimates) in _estimates_by_group(result).items():
        for name, one in estimates.items():
            if name in shown:
                values = one.mean, one.low, one.high, one.days.p10, one.days.p90
                figures = (figure_cell(name, value, model) for value in values)
                rows.append([SheetCell(whose), SheetCell(metric_name(name, model, cell)), *figures])
    book.add_table("Figures", _FIGURES_HEADER, rows)


def _estimates_by_group(result: RunResult) -> dict[str, tuple[int, dict[str, Estimate]]]:
    """Return the cell and the estimates of everyone and each class, station, team and weekday."""
    model = result.model
    cells = {"everyone": 0}
    cells |= {f"class {name}": model.cell_of_class(name) for name in result.classes}
    for number, name in enumerate(result.stations):
        cells[f"station {name}"] = model.cells.of[None, number]
    for team in model.teams:
        if team.is_named:
            cells[f"team {team.name}"] = model.cells.of_team[team.key]
    groups = {whose: (cell, result.parts[cell].metrics) for whose, cell in cells.items()}
    if result.weekdays:
        for day in result.model.days:
            groups[WEEKDAYS[day.weekday]] = 0, result.weekdays[day.key].metrics
    return groups


def add_side_by_side(book: Workbook, results: LabelledResults) -> None:
    """Add a sheet with a row for each of several results, and a chart of their main metric."""
    name = "Tried"
    label_headings, _ = results[0]
    models = [result.model for _, result in results]
    indicators = indicators_worth_showing(*(result for _, result in results))
    rows = [
        [
            *map(label_cell, labels.values()),
            *(
                figure_cell(one.metric, one.estimate(result).mean, result.model)
                for one in indicators
            ),
        ]
        for labels, result in results
    ]
    header = [*label_headings, *(one.name_among(models) for one in indicators)]
    sheet = book.add_table(name, header, rows)

    main = main_indicators(*models)[0]
    column = len(label_headings) + indicators.index(main)
    chart = book.new_chart("column")
    chart.add_series(
        {
            "categories": [name, 1, 0, len(rows), len(label_headings) - 1],
            "values": [name, 1, column, len(rows), column],
            "fill": {"color": BLUE},
        }
    )
    chart.set_title({"name": with_capital(main.name_among(models)), "name_font": {"size": 12}})
    chart.set_legend({"none": True})
    sheet.insert_chart(len(rows) + 2, 0, chart, {"x_scale": 1.6})


def label_cell(value: object) -> SheetCell:
    """Return a cell for a value that was tried. A number stays one, and the rest become text."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return SheetCell(value)
    return SheetCell(str(value))


def add_differences(book: Workbook, comparison: ComparisonResult) -> None:
    """Add a sheet with each metric of two results, and the change from one to the other."""
    both = comparison.a, comparison.b
    model = comparison.a.model
    rows = []
    for indicator in indicators_worth_showing(*both):
        name, label = indicator.metric, indicator.name_among(one.model for one in both)
        gap = comparison.difference(name, indicator.class_name)
        values = (figure_cell(name, indicator.estimate(one).mean, one.model) for one in both)
        changes = (_change_cell(name, change, model) for change in (gap.mean, gap.low, gap.high))
        rows.append([SheetCell(label), *values, *changes, SheetCell(gap.verdict)])
    header = ["figure", *comparison.names, "change", "95% from", "95% to", "which is"]
    book.add_table("Comparison", header, rows)


def _change_cell(metric: str, change: float | None, model: Model) -> SheetCell:
    """Return a cell for a change. A spreadsheet shows no time below 0, so those are in seconds."""
    if METRICS[metric].is_time and model.clock.seconds:
        return SheetCell(change and change * model.clock.seconds, '+0.0" s";-0.0" s";0')
    return figure_cell(metric, change, model)
