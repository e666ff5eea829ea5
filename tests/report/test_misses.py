"""Every output marks the same intervals as missing a target, and only for a target on intervals."""

import io
import re
import zipfile

import pytest

from simulator import load_scenario
from simulator.report.answers.staffing import StaffingReport
from simulator.report.charts.week import week_chart
from simulator.report.findings import Miss
from simulator.report.tables.intervals import interval_tables
from simulator.report.words.targets import misses_phrase
from simulator.report.workbook.book import Workbook
from simulator.report.workbook.intervals import add_intervals
from simulator.study.result import run_on
from simulator.study.staffing.search import staff_on
from simulator.study.targets.parsing import parse_targets
from simulator.workers.runner import Runner
from tests.support.helpers import EXAMPLES, TESTDATA

CAFE = EXAMPLES / "cafe.toml"
WEEK = TESTDATA / "release-0.3/week.toml"


def crosses_in(tables):
    return sum(isinstance(cell, Miss) for table in tables for row in table.rows for cell in row)


def highlighted_in_workbook(result, targets):
    """Count the figures on the sheet of intervals whose font is bold and rust-coloured."""
    book = Workbook()
    add_intervals(book, result, targets)
    files = zipfile.ZipFile(io.BytesIO(book.close()))
    styles = files.read("xl/styles.xml").decode()
    fonts = re.findall(r"<font>.*?</font>", styles)
    font_of_style = re.findall(r'fontId="(\d+)"', styles.partition("<cellXfs")[2])
    used = re.findall(r'<c r="\w+" s="(\d+)"', files.read("xl/worksheets/sheet2.xml").decode())
    return sum("A33F00" in fonts[int(font_of_style[int(style)])] for style in used)


def with_a_limit_that_some_intervals_pass(path, scope):
    """Return a result, a target halfway to its worst wait, and how many intervals are over it."""
    with Runner() as runner:
        result = run_on(load_scenario(path, {"run.replications": 10}).model, runner)
    waits = [interval.metrics["mean_wait"].mean or 0 for interval in result.intervals]
    limit = (result.metrics["mean_wait"].mean + max(waits)) / 2
    text = f"mean_wait<={limit * result.model.clock.seconds:.3f}s"
    _, targets = parse_targets(text, result.model, scope)
    over = sum(wait > targets[0].value for wait in waits)
    assert 0 < over < len(waits)
    return result, targets, over


def test_a_count_that_meets_an_overall_target_has_no_interval_marked():
    with Runner() as runner:
        found = staff_on(load_scenario(CAFE).model, "mean_wait<=2", runner)
    assert found.verdict == "found"
    assert found.standings[0].worst.value > 2
    tables = StaffingReport(found).findings().tables
    assert crosses_in(tables) == 0
    assert "Through the day" in [table.title for table in tables]


@pytest.mark.parametrize("path", [CAFE, WEEK], ids=["day", "week"])
@pytest.mark.parametrize("scope", ["each interval", "overall"])
def test_all_outputs_agree(path, scope):
    result, targets, over = with_a_limit_that_some_intervals_pass(path, scope)
    expected = over if scope == "each interval" else 0
    assert crosses_in(interval_tables(result, targets)) == expected
    assert highlighted_in_workbook(result, targets) == expected
    phrase = f"misses in {over} of {len(result.intervals)} intervals"
    assert misses_phrase(result, targets) == (phrase if expected else "does not miss")
    if result.model.week:
        panels = week_chart({"": result}, targets).draw().axes
        assert sum(len(line.get_xdata()) for axes in panels for line in axes.lines) == expected


@pytest.mark.parametrize("scope", ["each interval", "overall"])
def test_a_cell_of_the_week_is_warm_only_if_it_misses(scope):
    result, targets, _ = with_a_limit_that_some_intervals_pass(WEEK, scope)
    figure = week_chart({"": result}, targets).draw()
    (panel,) = (axes for axes in figure.axes if axes.get_title("left") == "Mean wait")
    colours = [cell.get_facecolor() for cell in panel.patches]
    waits = [interval.metrics["mean_wait"].mean or 0 for interval in result.intervals]
    is_judged = scope == "each interval"
    assert [red > blue for red, _, blue, _ in colours] == [
        is_judged and wait > targets[0].value for wait in waits
    ]
    labels = [label.get_text() for label in figure.axes[-1].get_yticklabels()]
    assert any("target" in label for label in labels) == is_judged
