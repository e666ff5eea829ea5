"""A log's data against what was fitted to it."""

import numpy as np
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from simulator.observed.fitting.arrival_fit import ArrivalFit
from simulator.observed.fitting.scenario_text import time_label
from simulator.observed.fitting.service_fit import ServiceFit, as_scipy
from simulator.observed.reading.clock import HOUR
from simulator.replication.arrays import Floats
from simulator.report.style import BLUE, GREY, STYLES, Chart, new_axes
from simulator.scenario.distributions import name_of

_SHOWN_FITS = 3
_SHOWN_SHARE = 0.995
_BARS = 30


def service_charts(times: Floats, fit: ServiceFit) -> list[Chart]:
    values = np.unique(times)
    longest = float(np.quantile(times, _SHOWN_SHARE)) * 1.05 or 1.0
    # Each bar covers as many of the log's possible values, or rounding would show as a comb.
    step = float(np.diff(values).min()) if len(values) > 1 else longest / _BARS
    width = step * np.ceil(longest / _BARS / step)
    counts, edges = np.histogram(times, np.arange(-step / 2, longest + width, width))
    grid = np.linspace(0, longest, 400)[1:]

    bars, shape = new_axes("service time (seconds)", "visits")
    shape.stairs(counts, edges, fill=True, color=GREY, label="recorded")
    steps, shares = new_axes("service time (seconds)", "took no longer")
    recorded = np.sort(times).searchsorted(grid, side="right") / len(times)
    shares.step(grid, recorded, where="post", color=GREY, linewidth=4, label="recorded")
    for candidate, (colour, dashes) in zip(fit.candidates[:_SHOWN_FITS], STYLES, strict=False):
        curve, name = as_scipy(candidate.distribution), name_of(candidate.distribution)
        shape.plot(grid, curve.pdf(grid) * len(times) * width, dashes, color=colour, label=name)
        shares.plot(grid, curve.cdf(grid), dashes, color=colour, label=name)
    shape.set_ylim(0, 1.3 * counts.max())
    shares.yaxis.set_major_formatter(PercentFormatter(1))
    for axes in shape, shares:
        axes.set_xlim(0, longest)
        axes.legend(frameon=False)
    return [
        Chart("Service times", "The recorded times against the best fits.", bars),
        Chart("Service times, cumulative", "A good fit stays on the grey line.", steps),
    ]


def arrivals_chart(fit: ArrivalFit, by_the_clock: bool) -> Chart:
    figure, axes = new_axes("time of day" if by_the_clock else "time (seconds)", "arrivals an hour")
    scale = HOUR if by_the_clock else 1
    starts = [slot.start / scale for slot in fit.slots]
    ends = [slot.end / scale for slot in fit.slots]
    recorded = [slot.rate * HOUR for slot in fit.slots]
    fitted = [next(s.rate for s in fit.steps if s.end >= slot.end) * HOUR for slot in fit.slots]
    axes.bar(
        starts, recorded, np.subtract(ends, starts), align="edge", color=GREY, label="recorded"
    )
    axes.hlines(fitted, starts, ends, color=BLUE, linewidth=2, label="fitted")
    if by_the_clock:
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(
            FuncFormatter(lambda x, _: time_label(round(x * HOUR), True))
        )
    axes.set_ylim(0, 1.25 * min(max(recorded), 3 * max(fitted)))
    axes.legend(frameon=False, ncols=2, loc="upper right")
    return Chart("Arrivals", "The rate while the log was being kept, over all days.", figure)
