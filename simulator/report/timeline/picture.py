"""A recording as a picture, with time running from left to right.

Each server has a lane, with a bar for each service. The waits in a line are stacked above its
servers, and those who left unserved are marked below them all. A second panel has the number
waiting. Heights are measured downwards, in lanes.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from simulator.report.charts.axes import clock_axis
from simulator.report.charts.style import (
    BLUE,
    GREEN,
    GREY,
    GRID,
    INK,
    ORANGE,
    SKY,
    VERMILION,
    literal,
    tidy,
)
from simulator.report.timeline.history import History, Span, history_of
from simulator.report.timeline.recording import Floor, Move, Recording, Step

_WIDTH_INCHES = 11
_LANE_INCHES = 0.3  # Lanes are thinner than this if they would pass the next limit together.
_MAX_LANES_INCHES = 24
_LABEL_INCHES = 0.11  # A bar must be taller than this to hold a customer's number.
_CHARACTERS_ACROSS = 135
_DETAILED_UP_TO = 300  # With more services, outlines and numbers are only clutter.

# These heights are in lanes.
_WAIT_ROW = 0.55  # Rows are thinner than this if a line's would pass the next limit together.
_MAX_WAIT_BAND = 2.75
_NAMED_BAND = 0.9  # A line's band has at least the room for its name.
_LANE_MARGIN = 0.05
_LANE_PITCH = 1.1
_GAP_BETWEEN_LINES = 0.45

_CLASS_COLOURS = (BLUE, ORANGE, GREEN, "#CC79A7", VERMILION, SKY, "#444444")
_DARK = 1.25  # A colour whose red, green and blue add up to less needs white text.
_AWAY_FILL = "#E8E8E8"
_AWAY_HATCH = "#888888"
# Each has its label in the legend, and then its hatching or its colour.
_AWAY = {Step.BREAK: ("on a break", "////"), Step.OFF_DUTY: ("off duty", "")}
_NOT_SERVING = {
    Step.REST: ("resting", GREY),
    Step.HOLD: ("held", "#6A3D9A"),
    Step.WRAP_UP: ("wrapping up", "#777777"),
}


class _Bar(NamedTuple):
    span: Span
    top: float
    height: float

    def corners(self) -> list[tuple[float, float]]:
        start, end, bottom = self.span.start, self.span.end, self.top + self.height
        return [(start, self.top), (end, self.top), (end, bottom), (start, bottom)]


class _Layout(NamedTuple):
    waits: list[_Bar]
    lane_tops: dict[int, float]  # By server.
    labels: dict[float, str]  # By height.
    bottom: float  # Where the last lane ends.


def draw(recording: Recording, title: str) -> Figure:
    """Return the picture of a recording."""
    history = history_of(recording)
    layout = _lay_out(history, recording.floor)
    inches = min(max(layout.bottom + 1, 3) * _LANE_INCHES, _MAX_LANES_INCHES)
    figure = Figure(figsize=(_WIDTH_INCHES, inches + 2.6), layout="constrained")
    lanes, queue_length = figure.subplots(2, sharex=True, height_ratios=[inches, 1.3])
    _draw_lanes(lanes, history, layout, recording, lane_inches=inches / (layout.bottom + 1))
    lanes.set_title(literal(title), loc="left")
    _draw_queue_length(queue_length, history, recording)
    for axes in lanes, queue_length:
        tidy(axes)
        axes.grid(axis="x", color=GRID)
    legend = _legend(history, recording.floor)
    figure.legend(handles=legend, loc="outside lower center", ncols=6, frameon=False)
    return figure


def _lay_out(history: History, floor: Floor) -> _Layout:
    """Place the lines and the servers.

    A team's lanes come under the last station that it serves.
    """
    stacked = history.stacked()
    depths = {line: 1 + max(row for row, _ in rows) for line, rows in stacked.items()}
    # All the lines have one scale, so that their heights compare.
    row_height = min(_WAIT_ROW, _MAX_WAIT_BAND / max(depths.values(), default=1))
    places = sorted(floor.places, key=lambda place: place.column)
    lanes = [(place.name, lane) for place in places for lane in place.lanes]
    last_line_of = {server: lane.line for _, lane in lanes for server in lane.servers}
    waits = []
    lane_tops = {}
    labels = {}
    level = 0.0
    for name, lane in lanes:
        band = depths.get(lane.line, 0) * row_height
        if name:
            band = max(band, _NAMED_BAND)
            labels[level + band / 2] = f"{name} line" if lane.servers else name
        level += band + _LANE_MARGIN
        for row, wait in stacked.get(lane.line, []):
            waits.append(_Bar(wait, level - (row + 1) * row_height, row_height))
        for server in lane.servers:
            if last_line_of[server] == lane.line:
                lane_tops[server] = level + _LANE_MARGIN
                labels[level + _LANE_PITCH / 2] = floor.servers[server]
                level += _LANE_PITCH
        level += _GAP_BETWEEN_LINES
    return _Layout(waits, lane_tops, labels, level)


def _draw_lanes(
    axes: Axes, history: History, layout: _Layout, recording: Recording, lane_inches: float
) -> None:
    """Draw the upper panel: time away, rests, waits, services, and those who left."""
    tops = layout.lane_tops
    for step, (_, hatch) in _AWAY.items():
        away = [
            _Bar(one, tops[one.place], 1).corners() for one in history.away if one.move.step == step
        ]
        axes.add_collection(
            PolyCollection(
                away, facecolors=_AWAY_FILL, edgecolors=_AWAY_HATCH, linewidths=0, hatch=hatch
            )
        )
    is_detailed = len(history.services) + len(history.leavers) <= _DETAILED_UP_TO
    services = [_Bar(span, tops[span.place], 1) for span in history.services]
    rests = [_Bar(span, tops[span.place] + 0.2, 0.6) for span in history.rests]
    for bars in rests, layout.waits, services:
        _draw_bars(axes, bars, is_detailed)
        if is_detailed:
            tall = [bar for bar in bars if bar.height * lane_inches > _LABEL_INCHES]
            _number_bars(axes, tall, recording)
    leavers_level = layout.bottom + 0.5
    _draw_leavers(axes, history.leavers, recording, leavers_level, is_detailed)

    labels = layout.labels | {leavers_level: "left"}
    font_size = min(10, 72 * lane_inches)  # There are 72 points in an inch.
    axes.set_yticks(list(labels), map(literal, labels.values()), fontsize=font_size)
    axes.set_ylim(layout.bottom + _LANE_PITCH, -0.2)
    axes.tick_params(axis="y", length=0)


def _colour(move: Move) -> str:
    """Return the colour of the bar that a move begins. A wait is paler than its class's service."""
    if move.step in _NOT_SERVING:
        _, colour = _NOT_SERVING[move.step]
        return colour
    colour = _CLASS_COLOURS[move.kind % len(_CLASS_COLOURS)]
    if move.step != Step.WAIT:
        return colour
    red, green, blue = (0.6 + 0.4 * part for part in to_rgb(colour))
    return to_hex((red, green, blue))


def _customer_label(move: Move, floor: Floor) -> str:
    """Return a customer's number, with a star for a level's greedy customer."""
    return f"{move.customer}*" if floor.is_level and move.kind else str(move.customer)


def _character_width(recording: Recording) -> float:
    """Return the length of time that one character of a label covers."""
    return (recording.end - recording.start) / _CHARACTERS_ACROSS


def _draw_bars(axes: Axes, bars: Sequence[_Bar], outlined: bool) -> None:
    fills = [_colour(bar.span.move) for bar in bars]
    lengths = [bar.span.end - bar.span.start for bar in bars]
    # A white outline parts neighbours, but would rub out a bar that has next to no width.
    thin = max(lengths, default=0) / 50
    edges = [
        "white" if length > thin else fill for length, fill in zip(lengths, fills, strict=True)
    ]
    corners = [bar.corners() for bar in bars]
    outline = 0.7 if outlined else 0.0
    axes.add_collection(
        PolyCollection(corners, facecolors=fills, edgecolors=edges, linewidths=outline)
    )


def _number_bars(axes: Axes, bars: Sequence[_Bar], recording: Recording) -> None:
    """Write the customer's number on each wait or service that is wide enough for it."""
    for span, top, height in bars:
        left = max(span.start, recording.start)
        right = min(span.end, recording.end)
        label = _customer_label(span.move, recording.floor)
        has_room = right - left > _character_width(recording) * len(label)
        if has_room and span.move.step not in _NOT_SERVING:
            colour = "white" if sum(to_rgb(_colour(span.move))) < _DARK else INK
            middle = (left + right) / 2, top + height / 2
            axes.text(*middle, label, color=colour, size=8, ha="center", va="center_baseline")


def _draw_leavers(
    axes: Axes, leavers: Sequence[Move], recording: Recording, level: float, is_detailed: bool
) -> None:
    """Mark each customer who left unserved, with their number if there is room for it."""
    times = [move.time for move in leavers]
    marker, thickness = ("x", 1.4) if is_detailed else ("|", 0.5)
    axes.plot(times, [level] * len(times), marker, color=VERMILION, mew=thickness)
    if not is_detailed:
        return
    character = _character_width(recording)
    for move, next_time in zip(leavers, [*times[1:], recording.end], strict=False):
        label = _customer_label(move, recording.floor)
        if next_time - move.time > character * (len(label) + 1.5):
            axes.text(
                move.time + 0.8 * character, level, label, color=INK, size=8, va="center_baseline"
            )


def _draw_queue_length(axes: Axes, history: History, recording: Recording) -> None:
    """Draw the lower panel: the number waiting in all the lines together."""
    changes = Counter({recording.start: 0, recording.end: 0})
    for wait in history.waits:
        changes[wait.start] += 1
        changes[wait.end] -= 1
    times = sorted(changes)
    waiting = list(accumulate(changes[time] for time in times[:-1]))
    waiting.append(waiting[-1])  # The waits that the end cuts short are not shown as over.
    axes.fill_between(times, waiting, step="post", facecolor=SKY, edgecolor=BLUE, linewidth=0.6)
    axes.set(ylabel="waiting,\nall lines", ylim=(0, max(*waiting, 1) * 1.1))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    clock_axis(axes, recording.floor.clock, recording.start, recording.end, _WIDTH_INCHES)


def _legend(history: History, floor: Floor) -> list[Patch | Line2D]:
    """Return the legend's entries: two for each class, and one for all else that occurs."""
    entries: list[Patch | Line2D] = []
    for kind in range(len(floor.kinds)):
        for step, doing in (Step.SERVE, "served"), (Step.WAIT, "waiting"):
            label = literal(doing + _class_clause(floor, kind))
            entries.append(Patch(color=_colour(Move(0, step, kind=kind)), label=label))
    seen = {span.move.step for span in (*history.rests, *history.away)}
    for step, (label, colour) in _NOT_SERVING.items():
        if step in seen:
            entries.append(Patch(color=colour, label=label))
    for step, (label, hatch) in _AWAY.items():
        if step in seen:
            entries.append(
                Patch(facecolor=_AWAY_FILL, edgecolor=_AWAY_HATCH, lw=0, hatch=hatch, label=label)
            )
    return [*entries, Line2D([], [], marker="x", linestyle="", color=VERMILION, label="left")]


def _class_clause(floor: Floor, kind: int) -> str:
    """Return what the legend adds to name a class. A level's typical customers need no name."""
    if floor.is_level:
        return f", {floor.kinds[kind]} (*)" if kind else ""
    return f", {floor.kinds[kind]}" if len(floor.kinds) > 1 else ""
