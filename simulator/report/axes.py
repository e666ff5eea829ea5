"""Axes that read as people speak: clock times, minutes and seconds, percentages."""

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator, PercentFormatter

from simulator.model.clock import Clock
from simulator.model.model import Model
from simulator.report.style import literal
from simulator.stats.metrics import METRICS

_ROUND_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440, 2880)),
)


def _step(seconds: float, ticks: float) -> int | None:
    return next((step for step in _ROUND_SECONDS if ticks / 3 <= seconds / step <= ticks), None)


def clock_axis(
    axes: Axes, clock: Clock, start: float, end: float, width: float, with_days: bool = True
) -> None:
    axes.set_xlim(start, end)
    if clock.seconds and (step := _step((end - start) * clock.seconds, 1.3 * width)):
        offset = -(clock.opens or 0) % step / clock.seconds
        axes.xaxis.set_major_locator(MultipleLocator(step / clock.seconds, offset))
        days = with_days and bool(clock.is_week or (end - start) * clock.seconds > 86_400)
        axes.xaxis.set_major_formatter(
            FuncFormatter(lambda time, _: "\n".join(clock.at(time, days).rsplit(" ", 1)))
        )
    else:
        axes.xaxis.set_major_locator(MaxNLocator(int(width)))
        axes.set_xlabel(literal(clock.unit), loc="right")


def metric_axis(axis: Axis, metric: str, model: Model, ticks: int = 6) -> None:
    """Call it once the data is drawn."""
    clock, (low, high) = model.clock, axis.get_view_interval()
    if METRICS[metric].is_share:
        axis.set_major_formatter(PercentFormatter(1))
    elif METRICS[metric].is_time and clock.seconds:
        step = _step((high - low) * clock.seconds, ticks)
        axis.set_major_locator(
            MultipleLocator(step / clock.seconds) if step else MaxNLocator(ticks - 1)
        )
        axis.set_major_formatter(
            FuncFormatter(lambda time, _: clock.length(time) if time > 0 else "0")
        )
    elif METRICS[metric].is_time:
        axis.set_label_text(literal(clock.unit))
