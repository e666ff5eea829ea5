"""A diagram of a model's stations, with an arrow for each way that customers go between them."""

from textwrap import shorten

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.report.charts.style import BLUE, INK, SMALL_WIDTH, Chart, literal
from simulator.report.station_order import columns_of

_BOX = {"boxstyle": "round,pad=0.5", "facecolor": "#E3F1FA", "edgecolor": BLUE}
_LONGEST_LINE = 30


def stations_chart(model: Model) -> Chart:
    """Return the diagram. Customers flow from the top down, which suits a narrow column."""
    rows = columns_of(model)
    figure = Figure(figsize=(SMALL_WIDTH, 1.15 * (max(rows) + 1.6)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(max(rows) + 0.5, -1.1))
    axes.set_axis_off()
    arrivals = axes.text(0.5, -0.9, "arrivals", ha="center", va="center")
    boxes = []
    for station, row in enumerate(rows):
        in_row = rows.count(row)
        x = (rows[:station].count(row) + 0.5) / in_row
        label = literal(_station_label(model, station))
        font_size = min(10, 24 / in_row)
        boxes.append(axes.text(x, row, label, ha="center", va="center", size=font_size, bbox=_BOX))

    for entrance in sorted({station for one in model.classes for station in one.choices[0]}):
        _draw_arrow(axes, arrivals, boxes[entrance], is_straight=rows[entrance] == 0, gap=10)
    for origin, destinations in enumerate(model.onward):
        for destination in destinations:
            if destination != origin:
                is_straight = rows[destination] == rows[origin] + 1
                _draw_arrow(axes, boxes[origin], boxes[destination], is_straight, gap=4)
    caption = "Each box is a station, with its servers and its mean service time."
    return Chart("The stations", caption, lambda: figure)


def _draw_arrow(axes: Axes, origin: Text, destination: Text, is_straight: bool, gap: int) -> None:
    """Draw an arrow that starts ``gap`` points from its origin, and may curve round a row."""
    style = {
        "arrowstyle": "-|>",
        "color": INK,
        "shrinkA": gap,
        "patchA": origin.get_bbox_patch(),
        "patchB": destination.get_bbox_patch(),
        "connectionstyle": "arc3,rad=0" if is_straight else "arc3,rad=0.9",
    }
    axes.annotate("", destination.get_position(), origin.get_position(), arrowprops=style, zorder=4)


def _station_label(model: Model, station: int) -> str:
    """Return lines with a station's name, its servers, and its mean service times."""
    factors = [one.arrivals.mean_service_factor(model.warmup, model.end) for one in model.classes]
    stages = [(number, stage) for number, stage in model.stages if stage.station == station]
    means = sorted({factors[number] * stage.mean for number, stage in stages})
    shortest_and_longest = dict.fromkeys(map(model.clock.length, means[:1] + means[-1:]))
    lines = (
        model.stations[station].name or "the desk",
        " + ".join(map(_team_label, model.teams_at(station))),
        " to ".join(shortest_and_longest),
    )
    return "\n".join(
        shorten(line.replace("_", " "), _LONGEST_LINE, placeholder="…") for line in lines
    )


def _team_label(team: Team) -> str:
    noun = "server" if team.people == 1 else "servers"
    label = f"{team.count or team.people or 'unlimited'} {team.name if team.is_named else noun}"
    return f"{label} on shifts" if team.has_shifts else label
