"""A chart of a day's shifts, with a bar for each."""

from collections.abc import Sequence
from functools import partial

from matplotlib.figure import Figure

from simulator.model.model import Model
from simulator.model.teams import Shift, Team
from simulator.report.charts.axes import clock_axis
from simulator.report.charts.style import BLUE, GRID, ORANGE, Chart, in_both_widths, literal, tidy

_MOST_BARS = 60
_BAR_HEIGHT = 0.72  # As a share of its row.
_LONGEST_LABEL = 24


def shift_charts(model: Model) -> list[Chart]:
    """Return the chart, unless the model is a week, has no shifts, or has too many to read."""
    bars = [(team, shift) for team in model.teams if team.has_shifts for shift in team.shifts]
    if model.week or not 0 < len(bars) <= _MOST_BARS:
        return []
    caption = "A bar for each shift, with how many work it."
    if any(shift.breaks for _, shift in bars):
        caption += " Breaks are hatched."
    return [in_both_widths("The shifts", caption, partial(_draw, model, bars))]


def _draw(model: Model, bars: Sequence[tuple[Team, Shift]], width: float) -> Figure:
    figure = Figure(figsize=(width, 0.6 + 0.27 * len(bars)), layout="constrained")
    axes = figure.subplots()
    for row, (team, shift) in enumerate(bars):
        # A shift that repeats is drawn a period earlier too, in case it runs on into the next one.
        offsets = [0, team.every] if team.every else [0]
        for offset in offsets:
            axes.barh(row, shift.end - shift.start, _BAR_HEIGHT, shift.start - offset, color=BLUE)
            for start, end in shift.breaks:
                axes.barh(
                    row, end - start, _BAR_HEIGHT, start - offset, color=ORANGE, hatch="///", lw=0
                )
    axes.set_yticks(range(len(bars)), [_label(team, shift) for team, shift in bars])
    axes.set_ylim(len(bars) - 0.4, -0.6)  # The first shift is at the top.
    axes.set_ylabel("people")
    axes.grid(axis="x", color=GRID)
    tidy(axes)
    clock_axis(axes, model.clock, 0, max(team.every or shift.end for team, shift in bars), width)
    return figure


def _label(team: Team, shift: Shift) -> str:
    name = shift.name or team.name
    label = f"{name} × {shift.count}" if name else str(shift.count)
    return literal(label[-_LONGEST_LABEL:])
