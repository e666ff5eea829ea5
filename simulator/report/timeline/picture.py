"""A run as a picture: a lane for each server, the waits above, and the lines' length below."""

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

from simulator.report.axes import clock_axis
from simulator.report.style import BLUE, GREEN, GREY, INK, ORANGE, SKY, VERMILION, literal, tidy
from simulator.report.timeline.history import History, Span, history_of
from simulator.report.timeline.recording import Floor, Move, Recording, Step

# Heights are in lanes, and a lane is at most this many inches.
_LANE_INCHES = 0.3
_MAX_LANES_INCHES = 24
_WAIT_ROW = 0.55
_MAX_WAIT_BAND = 2.75
_GAP = 0.45
_WIDTH_INCHES = 11
_CHARACTERS_ACROSS = 135
_LABEL_INCHES = 0.11
_DETAILED_UP_TO = 300  # Services. Past that, outlines and numbers are only clutter.

_CLASS_COLOURS = (BLUE, ORANGE, GREEN, "#CC79A7", VERMILION, SKY, "#444444")
_AWAY = {Step.BREAK: ("on a break", "////"), Step.OFF_DUTY: ("off duty", "")}
_APART = {
    Step.REST: ("resting", GREY),
    Step.HOLD: ("held", "#6A3D9A"),
    Step.WRAP_UP: ("wrapping up", "#777777"),
}
_OFF, _HATCH = "#E8E8E8", "#888888"


class _Bar(NamedTuple):
    span: Span
    top: float
    height: float


def _colour(move: Move) -> str:
    if move.step in _APART:
        return _APART[move.step][1]
    colour = _CLASS_COLOURS[move.kind % len(_CLASS_COLOURS)]
    return _paler(colour) if move.step == Step.WAIT else colour


def _paler(colour: str) -> str:
    red, green, blue = (0.6 + 0.4 * part for part in to_rgb(colour))
    return to_hex((red, green, blue))


def draw(recording: Recording, title: str) -> Figure:
    history, floor = history_of(recording), recording.floor
    waits, tops, ticks, bottom = _lay_out(history, floor)
    inches = min(max(bottom + 1, 3) * _LANE_INCHES, _MAX_LANES_INCHES)
    figure = Figure(figsize=(_WIDTH_INCHES, inches + 2.6), layout="constrained")
    lanes, lengths = figure.subplots(2, sharex=True, height_ratios=[inches, 1.3])
    lane_inches = inches / (bottom + 1)

    for step, (_, hatch) in _AWAY.items():
        away = [_Bar(span, tops[span.place], 1) for span in history.away if span.move.step == step]
        corners = list(map(_corners, away))
        lanes.add_collection(
            PolyCollection(corners, facecolors=_OFF, edgecolors=_HATCH, linewidths=0, hatch=hatch)
        )
    roomy = len(history.services) + len(history.leavers) <= _DETAILED_UP_TO
    services = [_Bar(span, tops[span.place], 1) for span in history.services]
    rests = [_Bar(span, tops[span.place] + 0.2, 0.6) for span in history.rests]
    for bars in rests, waits, services:
        _bars(lanes, bars, outlined=roomy)
        if roomy:
            _number(lanes, [b for b in bars if b.height * lane_inches > _LABEL_INCHES], recording)
    _leavers(lanes, history.leavers, recording, bottom + 0.5, few=roomy)

    ticks[bottom + 0.5] = "left"
    lanes.set_yticks(list(ticks), map(literal, ticks.values()), fontsize=min(10, 72 * lane_inches))
    lanes.set_ylim(bottom + 1.1, -0.2)
    lanes.tick_params(axis="y", length=0)
    lanes.set_title(literal(title), loc="left")
    _lengths(lengths, history, recording)
    for axes in lanes, lengths:
        tidy(axes)
        axes.grid(axis="x", color="#E6E6E6")
    figure.legend(
        handles=_legend(history, floor), loc="outside lower center", ncols=6, frameon=False
    )
    return figure


def _lay_out(
    history: History, floor: Floor
) -> tuple[list[_Bar], dict[int, float], dict[float, str], float]:
    """The bars in lines, the top of each server's lane, the labels, and where the last lane ends.

    A team's lanes come under the last station that it serves.
    """
    stacked = history.stacked()
    depth = {line: 1 + max(row for row, _ in rows) for line, rows in stacked.items()}
    # One scale for all the lines, so that their heights compare.
    height = min(_WAIT_ROW, _MAX_WAIT_BAND / max(depth.values(), default=1))
    places = sorted(floor.places, key=lambda place: place.column)
    lanes = [(place.name, lane) for place in places for lane in place.lanes]
    last_line = {server: lane.line for _, lane in lanes for server in lane.servers}
    bars, tops, ticks, level = [], {}, {}, 0.0
    for name, lane in lanes:
        band = max(depth.get(lane.line, 0) * height, 0.9 * bool(name))
        if name:
            ticks[level + band / 2] = f"{name} line" if lane.servers else name
        level += band + 0.05
        bars += [
            _Bar(w, level - (row + 1) * height, height) for row, w in stacked.get(lane.line, ())
        ]
        for server in (one for one in lane.servers if last_line[one] == lane.line):
            tops[server], ticks[level + 0.55] = level + 0.05, floor.servers[server]
            level += 1.1
        level += _GAP
    return bars, tops, ticks, level


def _label(move: Move, floor: Floor) -> str:
    return f"{move.customer}{'*' * (floor.is_level and move.kind)}"


def _corners(bar: _Bar) -> list[tuple[float, float]]:
    span, top, height = bar
    return [
        (span.start, top),
        (span.end, top),
        (span.end, top + height),
        (span.start, top + height),
    ]


def _bars(axes: Axes, bars: Sequence[_Bar], outlined: bool) -> None:
    fills = [_colour(bar.span.move) for bar in bars]
    # A white outline parts neighbours, but would rub out a bar that has next to no width.
    thin = max((bar.span.end - bar.span.start for bar in bars), default=0) / 50
    edges = [
        "white" if bar.span.end - bar.span.start > thin else fill
        for bar, fill in zip(bars, fills, strict=True)
    ]
    corners = list(map(_corners, bars))
    axes.add_collection(
        PolyCollection(corners, facecolors=fills, edgecolors=edges, linewidths=0.7 * outlined)
    )


def _number(axes: Axes, bars: Sequence[_Bar], recording: Recording) -> None:
    character = (recording.end - recording.start) / _CHARACTERS_ACROSS
    for span, top, height in bars:
        left, right = max(span.start, recording.start), min(span.end, recording.end)
        label = _label(span.move, recording.floor)
        if span.move.step not in _APART and right - left > character * len(label):
            colour = "white" if sum(to_rgb(_colour(span.move))) < 1.25 else INK
            middle = (left + right) / 2, top + height / 2
            axes.text(*middle, label, color=colour, size=8, ha="center", va="center_baseline")


def _leavers(
    axes: Axes, leavers: Sequence[Move], recording: Recording, level: float, few: bool
) -> None:
    times = [move.time for move in leavers]
    axes.plot(
        times, [level] * len(times), "x" if few else "|", color=VERMILION, mew=1.4 if few else 0.5
    )
    character = (recording.end - recording.start) / _CHARACTERS_ACROSS
    for move, following in zip(leavers, [*times[1:], recording.end], strict=False):
        label = _label(move, recording.floor)
        if few and following - move.time > character * (len(label) + 1.5):
            axes.text(
                move.time + 0.8 * character, level, label, color=INK, size=8, va="center_baseline"
            )


def _lengths(axes: Axes, history: History, recording: Recording) -> None:
    steps: dict[float, int] = {recording.start: 0, recording.end: 0}
    for wait in history.waits:
        steps[wait.start] = steps.get(wait.start, 0) + 1
        steps[wait.end] = steps.get(wait.end, 0) - 1
    times = sorted(steps)
    waiting = list(accumulate(steps[time] for time in times[:-1]))
    waiting.append(waiting[-1])
    axes.fill_between(times, waiting, step="post", facecolor=SKY, edgecolor=BLUE, linewidth=0.6)
    axes.set(ylabel="waiting,\nall lines", ylim=(0, max(*waiting, 1) * 1.1))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    clock_axis(axes, recording.floor.clock, recording.start, recording.end, _WIDTH_INCHES)


def _legend(history: History, floor: Floor) -> list[Patch | Line2D]:
    handles: list[Patch | Line2D] = []
    for kind, name in enumerate(floor.kinds):
        whose = "" if len(floor.kinds) == 1 or (floor.is_level and not kind) else f", {name}"
        for step, doing in (Step.SERVE, "served"), (Step.WAIT, "waiting"):
            label = literal(doing + whose + " (*)" * (floor.is_level and kind))
            handles.append(Patch(color=_colour(Move(0, step, kind=kind)), label=label))
    seen = {span.move.step for span in history.rests}
    handles += [Patch(color=c, label=label) for step, (label, c) in _APART.items() if step in seen]
    for step, (label, hatch) in _AWAY.items():
        if any(span.move.step == step for span in history.away):
            handles.append(Patch(facecolor=_OFF, edgecolor=_HATCH, lw=0, hatch=hatch, label=label))
    return [*handles, Line2D([], [], marker="x", linestyle="", color=VERMILION, label="left")]
