"""Axes that are marked as people speak: in clock times, minutes and seconds, or percentages."""

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator, PercentFormatter

from simulator.model.clock import Clock
from simulator.model.model import Model
from simulator.report.charts.style import literal
from simulator.stats.metrics import METRICS
from simulator.text.times import DAY, HOUR

# The steps between ticks that look round on a clock, in seconds.
_ROUND_STEPS = (
    *(1, 2, 5, 10, 15, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30)),
    *(HOUR * hours for hours in (1, 2, 3, 4, 6, 12, 24, 48)),
)
_TICKS_PER_INCH = 1.3


def clock_axis(
    axes: Axes, clock: Clock, start: float, end: float, width: float, with_days: bool = True
) -> None:
    """Make the x axis run between two times, with as many ticks as suit its width in inches."""
    axes.set_xlim(start, end)
    unit = clock.seconds or 0
    seconds = (end - start) * unit
    step = _round_step(seconds, _TICKS_PER_INCH * width)
    if not step:
        axes.xaxis.set_major_locator(MaxNLocator(int(width)))
        axes.set_xlabel(literal(clock.unit), loc="right")
        return
    first_tick = -(clock.opens or 0) % step / unit
    names_days = with_days and (clock.is_week or seconds > DAY)

    def label(time: float, _: int) -> str:
        return "\n".join(clock.at(time, names_days).rsplit(" ", 1))  # The day goes above the time.

    axes.xaxis.set_major_locator(MultipleLocator(step / unit, first_tick))
    axes.xaxis.set_major_formatter(FuncFormatter(label))


def metric_axis(axis: Axis, metric: str, model: Model, ticks: int = 6) -> None:
    """Mark an axis in a metric's unit. Call this after drawing, since it reads the axis's range."""
    clock = model.clock
    low, high = axis.get_view_interval()
    if METRICS[metric].is_share:
        axis.set_major_formatter(PercentFormatter(1))
    elif METRICS[metric].is_time and clock.seconds:
        step = _round_step((high - low) * clock.seconds, ticks)
        locator = MultipleLocator(step / clock.seconds) if step else MaxNLocator(ticks - 1)
        axis.set_major_locator(locator)
        axis.set_major_formatter(
            FuncFormatter(lambda time, _: clock.length(time) if time > 0 else "0")
        )
    elif METRICS[metric].is_time:
        axis.set_label_text(literal(clock.unit))


def whole_number_axis(axis: Axis) -> None:
    """Put an axis's ticks only at whole numbers."""
    axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _round_step(seconds: float, ticks: float) -> int | None:
    """Return a round step that gives from a third of ``ticks`` up to all of them, if one does."""
    return next((step for step in _ROUND_STEPS if ticks / 3 <= seconds / step <= ticks), None)
