"""A diagram of a scenario's stations, and of the ways between them."""

from textwrap import shorten

from matplotlib.figure import Figure
from matplotlib.text import Text

from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.report.station_order import columns_of
from simulator.report.style import BLUE, INK, Chart, literal

_BOX = {"boxstyle": "round,pad=0.5", "facecolor": "#E3F1FA", "edgecolor": BLUE}


def stations(model: Model) -> Chart:
    """From the top down, which suits a narrow column."""
    steps = columns_of(model)
    figure = Figure(figsize=(4.6, 1.15 * (max(steps) + 1.6)))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(max(steps) + 0.5, -1.1))
    axes.set_axis_off()
    boxes: dict[int | None, Text] = {
        None: axes.text(0.5, -0.9, "arrivals", ha="center", va="center")
    }
    for number, step in enumerate(steps):
        across = (steps[:number].count(step) + 0.5) / steps.count(step)
        size = min(10, 24 / steps.count(step))
        words = literal(_about(model, number))
        boxes[number] = axes.text(
            across, step, words, ha="center", va="center", size=size, bbox=_BOX
        )
    ways = [(at, to) for at, onward in enumerate(model.onward) for to in onward if to != at]
    entrances = {(None, station) for kind in model.classes for station in kind.choices[0]}
    for at, to in *sorted(entrances), *ways:
        is_next = steps[to] - (-1 if at is None else steps[at]) == 1
        look = {"arrowstyle": "-|>", "color": INK, "shrinkA": 4 + 6 * (at is None)}
        look |= {"patchA": boxes[at].get_bbox_patch(), "patchB": boxes[to].get_bbox_patch()}
        look["connectionstyle"] = f"arc3,rad={0 if is_next else 0.9}"
        axes.annotate(
            "", boxes[to].get_position(), boxes[at].get_position(), arrowprops=look, zorder=4
        )
    caption = "Each box is a station, with its servers and its mean service time."
    return Chart("The stations", caption, lambda: figure)


def _about(model: Model, number: int) -> str:
    means = sorted({stage.mean for _, stage in model.stages if stage.station == number})
    lines = (
        model.stations[number].name or "the desk",
        " + ".join(map(_who, model.teams_at(number))),
        " to ".join(dict.fromkeys(map(model.clock.length, means[:1] + means[-1:]))),
    )
    return "\n".join(shorten(line.replace("_", " "), 30, placeholder="…") for line in lines)


def _who(team: Team) -> str:
    name = team.name if team.is_named else "server" + "s" * (team.people != 1)
    return f"{team.count or team.people or 'unlimited'} {name}" + " on shifts" * team.has_shifts
