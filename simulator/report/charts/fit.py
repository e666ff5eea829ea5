"""Charts of a log's arrivals and service times against what was fitted to them."""

import numpy as np
from attrs import evolve
from matplotlib.ticker import PercentFormatter

from simulator.jit.arrays import Floats
from simulator.logs.fitting.fit import LogFit
from simulator.logs.fitting.service_fit import ServiceFit, as_scipy
from simulator.logs.fitting.week_fit import by_weekday
from simulator.logs.visits import Visits
from simulator.model.distributions import name_of
from simulator.report.charts.axes import clock_axis
from simulator.report.charts.style import BLUE, GREY, LINE_STYLES, SMALL_WIDTH, Chart, small_figure
from simulator.report.charts.week import arrivals_map, heat_map_chart
from simulator.text.times import DAY, HOUR

_SHOWN_FITS = 3
_SHOWN_SHARE = 0.995  # Of the service times. The longest would squeeze all the others.
_BARS = 30
_CURVE_POINTS = 400
_TINY = 1e-300  # This stands in for an observed time of 0, so that its rate is 0 too.


def fit_charts(fit: LogFit) -> list[Chart]:
    """Return a chart of the arrivals and, for a log of single visits, two of the service times."""
    charts = [_weekly_arrivals(fit) if fit.scenario.model.week else _daily_arrivals(fit)]
    service = fit.model.whole.service
    if isinstance(fit.log, Visits) and service:
        factor = fit.model.whole.service_factor
        times = factor.plain_times if factor else None  # Those that the distribution was fitted to.
        charts += _service_times(fit.log.served_times if times is None else times, service)
    return charts


def _daily_arrivals(fit: LogFit) -> Chart:
    window = fit.model.window
    edges = window.edges - window.edges[0]
    observed_time = np.maximum(window.observed.sum(axis=0), _TINY)
    recorded = HOUR * window.arrivals.sum(axis=(0, 1)) / observed_time
    fitted = fit.model.whole.arrivals.rates * HOUR
    figure, axes = small_figure("", "arrivals an hour")
    axes.stairs(recorded, edges, fill=True, color=GREY, label="recorded")
    axes.stairs(fitted, edges, baseline=None, color=BLUE, linewidth=2, label="fitted")
    clock_axis(axes, fit.scenario.model.clock, 0, edges[-1], SMALL_WIDTH)
    # There is room above for the legend. A lone spike in the log may be cut off.
    axes.set_ylim(0, 1.25 * min(recorded.max(), 3 * fitted.max()))
    axes.legend(frameon=False, ncols=2, loc="upper right")
    caption = "The rate while the log was being kept, over all days."
    return Chart("Arrivals", caption, lambda: figure)


def _weekly_arrivals(fit: LogFit) -> Chart:
    window, hours = fit.model.window, fit.model.hours
    counts = by_weekday(window, window.arrivals.sum(axis=0))
    observed_time = np.maximum(by_weekday(window, window.observed), _TINY)
    means = counts / observed_time * np.diff(window.edges)

    def opening_day(day: int) -> int:
        """Return the weekday that the scenario uses. Hours after midnight belong to the next."""
        return day + int(window.edges[hours[day].start] // DAY)

    days = sorted(hours, key=lambda day: (opening_day(day) % 7, opening_day(day), day))
    recorded = [mean for day in days for mean in means[day, hours[day]]]
    model = evolve(fit.scenario.model, interval=float(window.edges[1] - window.edges[0]))
    fitted = [sum(one.arrivals.expected_in(*span) for one in model.classes) for span in model.spans]
    panels = [
        arrivals_map(model, recorded, "Recorded, an hour"),
        arrivals_map(model, fitted, "Fitted, an hour"),
    ]
    return heat_map_chart("Arrivals", "Each cell is one interval, averaged over the weeks.", panels)


def _service_times(times: Floats, fit: ServiceFit) -> list[Chart]:
    """Return a histogram and a cumulative chart of the recorded times, each with the best fits."""
    axis_end = float(np.quantile(times, _SHOWN_SHARE)) * 1.05 or 1.0
    # Each bar covers as many of the log's possible values, or its rounding would show as a comb.
    values = np.unique(times)
    resolution = float(np.diff(values).min()) if len(values) > 1 else axis_end / _BARS
    bar_width = resolution * np.ceil(axis_end / _BARS / resolution)
    counts, edges = np.histogram(times, np.arange(-resolution / 2, axis_end + bar_width, bar_width))
    xs = np.linspace(0, axis_end, _CURVE_POINTS)[1:]  # A density may be infinite at 0.

    histogram_figure, histogram = small_figure("service time (seconds)", "visits")
    histogram.stairs(counts, edges, fill=True, color=GREY, label="recorded")
    cumulative_figure, cumulative = small_figure("service time (seconds)", "took no longer")
    recorded = np.sort(times).searchsorted(xs, side="right") / len(times)
    cumulative.step(xs, recorded, where="post", color=GREY, linewidth=4, label="recorded")
    for candidate, (colour, dashes) in zip(fit.candidates[:_SHOWN_FITS], LINE_STYLES, strict=False):
        curve = as_scipy(candidate.distribution)
        name = name_of(candidate.distribution)
        histogram.plot(xs, curve.pdf(xs) * len(times) * bar_width, dashes, color=colour, label=name)
        cumulative.plot(xs, curve.cdf(xs), dashes, color=colour, label=name)
    histogram.set_ylim(0, 1.3 * counts.max())
    cumulative.yaxis.set_major_formatter(PercentFormatter(1))
    for axes in histogram, cumulative:
        axes.set_xlim(0, axis_end)
        axes.legend(frameon=False)
    return [
        Chart(
            "Service times", "The recorded times against the best fits.", lambda: histogram_figure
        ),
        Chart(
            "Service times, cumulative",
            "A good fit stays on the grey line.",
            lambda: cumulative_figure,
        ),
    ]
