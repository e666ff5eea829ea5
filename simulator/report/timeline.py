"""A run as a picture: a lane for each server, the waits above it, and the lines' length below."""

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from simulator.report.style import BLUE, GREY, INK, ORANGE, SKY, VERMILION, tidy

if TYPE_CHECKING:
    from simulator.core.customer import Customer
    from simulator.grading.history import History, Span

# Heights are in lanes, and a lane is at most this many inches.
_LANE_INCHES = 0.3
_MAX_LANES_INCHES = 24
_WAIT_ROW = 0.55
_MAX_WAIT_BAND = 2.75
_GAP = 0.45
_WIDTH_INCHES = 11
_CHARACTERS_ACROSS = 135
_LABEL_INCHES = 0.11
_DETAILED_UP_TO = 300  # Customers. Past that, outlines and numbers are only clutter.
_PALE_ORANGE = "#F5D58C"


class _Bar(NamedTuple):
    span: "Span"
    top: float
    height: float


def draw(history: "History", title: str) -> Figure:
    waits, tops, bottom = _lay_out(history)
    inches = min(max(bottom + 1, 3) * _LANE_INCHES, _MAX_LANES_INCHES)
    figure = Figure(figsize=(_WIDTH_INCHES, inches + 2.6), layout="constrained")
    lanes, lengths = figure.subplots(2, sharex=True, height_ratios=[inches, 1.3])
    lane_inches = inches / (bottom + 1)

    roomy = len(history.services) + len(history.leavers) <= _DETAILED_UP_TO
    services = [_Bar(span, tops[span.place], 1) for span in history.services]
    rests = [_Bar(span, tops[span.place] + 0.2, 0.6) for span in history.rests]
    for bars, colours in (
        (rests, (GREY, GREY)),
        (waits, (SKY, _PALE_ORANGE)),
        (services, (BLUE, ORANGE)),
    ):
        _bars(lanes, bars, colours, outlined=roomy)
        if roomy:
            tall = [bar for bar in bars if bar.height * lane_inches > _LABEL_INCHES]
            _number(lanes, tall, history, colours)
    _leavers(lanes, history, bottom + 0.5, few=roomy)

    names = [history.shop.name(counter) for counter in tops]
    ticks = [*(top + 0.5 for top in tops.values()), bottom + 0.5]
    lanes.set_yticks(ticks, [*names, "left"], fontsize=min(10, 72 * lane_inches))
    lanes.set(ylim=(bottom + 1.1, -0.2), xlim=(history.start, history.end))
    lanes.tick_params(axis="y", length=0)
    lanes.set_title(title, loc="left", parse_math=False)
    _lengths(lengths, history)
    for axes in lanes, lengths:
        tidy(axes)
        axes.grid(axis="x", color="#E6E6E6")
    figure.legend(handles=_legend(), loc="outside lower center", ncols=6, frameon=False)
    return figure


def _lay_out(history: "History") -> tuple[list[_Bar], dict[int, float], float]:
    """The bars of the waits, the top of each counter's lane, and where the last lane ends."""
    stacked = history.stacked_waits()
    depth = {line: 1 + max(row for row, _ in rows) for line, rows in stacked.items()}
    # One scale for all the lines, so that their heights compare.
    height = min(_WAIT_ROW, _MAX_WAIT_BAND / max(depth.values(), default=1))
    bars, tops, level = [], {}, 0.0
    for counter in history.shop.counters:
        level += depth.get(counter, 0) * height + 0.05
        bars += [_Bar(w, level - (row + 1) * height, height) for row, w in stacked.get(counter, ())]
        tops[counter] = level + 0.05
        level += 1.05 + _GAP * (counter <= history.shop.servers)
    return bars, tops, level


def _is_greedy(span: "Span") -> bool:
    return span.customer is not None and span.customer.greedy


def _label(customer: "Customer") -> str:
    return f"{customer.number}{'*' * customer.greedy}"


def _bars(axes: Axes, bars: Sequence[_Bar], colours: tuple[str, str], outlined: bool) -> None:
    corners = [
        [(span.start, top), (span.end, top), (span.end, top + height), (span.start, top + height)]
        for span, top, height in bars
    ]
    fills = [colours[_is_greedy(bar.span)] for bar in bars]
    # A white outline parts neighbours, but would rub out a bar that has next to no width.
    thin = max((bar.span.end - bar.span.start for bar in bars), default=0) / 50
    edges = [
        "white" if bar.span.end - bar.span.start > thin else fill
        for bar, fill in zip(bars, fills, strict=True)
    ]
    axes.add_collection(
        PolyCollection(corners, facecolors=fills, edgecolors=edges, linewidths=0.7 * outlined)
    )


def _number(axes: Axes, bars: Sequence[_Bar], history: "History", colours: tuple[str, str]) -> None:
    character = (history.end - history.start) / _CHARACTERS_ACROSS
    for span, top, height in bars:
        left, right = max(span.start, history.start), min(span.end, history.end)
        if span.customer and right - left > character * len(label := _label(span.customer)):
            colour = "white" if colours[_is_greedy(span)] == BLUE else INK
            middle = (left + right) / 2, top + height / 2
            axes.text(*middle, label, color=colour, size=8, ha="center", va="center_baseline")


def _leavers(axes: Axes, history: "History", level: float, few: bool) -> None:
    times = [customer.arrival for customer in history.leavers]
    axes.plot(
        times, [level] * len(times), "x" if few else "|", color=VERMILION, mew=1.4 if few else 0.5
    )
    character = (history.end - history.start) / _CHARACTERS_ACROSS
    for customer, following in zip(history.leavers, [*times[1:], history.end], strict=False):
        if few and following - customer.arrival > character * (len(_label(customer)) + 1.5):
            place = customer.arrival + 0.8 * character, level
            axes.text(*place, _label(customer), color=INK, size=8, va="center_baseline")


def _lengths(axes: Axes, history: "History") -> None:
    steps: dict[float, int] = {history.start: 0, history.end: 0}
    for wait in history.waits:
        steps[wait.start] = steps.get(wait.start, 0) + 1
        steps[wait.end] = steps.get(wait.end, 0) - 1
    times = sorted(steps)
    waiting = list(accumulate(steps[time] for time in times[:-1]))
    waiting.append(waiting[-1])
    axes.fill_between(times, waiting, step="post", facecolor=SKY, edgecolor=BLUE, linewidth=0.6)
    axes.set(xlabel="time", ylabel="waiting,\nall lines", ylim=(0, max(*waiting, 1) * 1.1))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))


def _legend() -> list[Patch | Line2D]:
    fills = {
        "served": BLUE,
        "served, greedy (*)": ORANGE,
        "waiting": SKY,
        "waiting, greedy (*)": _PALE_ORANGE,
        "resting": GREY,
    }
    left = Line2D([], [], marker="x", linestyle="", color=VERMILION, label="left")
    return [*(Patch(color=colour, label=label) for label, colour in fills.items()), left]
