"""A log's data against what was fitted to it."""

import numpy as np
from attrs import evolve
from matplotlib.ticker import PercentFormatter

from simulator.jit.arrays import Floats
from simulator.logs.fitting.fit import LogFit
from simulator.logs.fitting.service_fit import ServiceFit, as_scipy
from simulator.logs.fitting.week_fit import by_weekday
from simulator.logs.visits import Visits
from simulator.model.distributions import name_of
from simulator.report.axes import clock_axis
from simulator.report.style import BLUE, GREY, STYLES, Chart, new_axes
from simulator.report.week_charts import demand, heat_maps
from simulator.text.times import DAY, HOUR

_SHOWN_FITS = 3
_SHOWN_SHARE = 0.995
_BARS = 30


def of_fit(fit: LogFit) -> list[Chart]:
    log, service = fit.log, fit.model.whole.service
    if isinstance(log, Visits) and service:
        return [_arrivals(fit), *_services(log.served_times, service)]
    return [_arrivals(fit)]


def _services(times: Floats, fit: ServiceFit) -> list[Chart]:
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
        Chart("Service times", "The recorded times against the best fits.", lambda: bars),
        Chart("Service times, cumulative", "A good fit stays on the grey line.", lambda: steps),
    ]


def _week(fit: LogFit) -> Chart:
    watch, scenario = fit.model.window, fit.scenario.model
    counts, watched = (
        by_weekday(watch, one) for one in (watch.arrivals.sum(axis=0), watch.observed)
    )
    own = sorted((d + int(watch.edges[s.start] // DAY), d, s) for d, s in fit.model.hours.items())
    means = counts / np.maximum(watched, 1e-300) * np.diff(watch.edges)
    scenario = evolve(scenario, interval=float(watch.edges[1] - watch.edges[0]))
    recorded = [
        mean for _, day, slots in sorted(own, key=lambda o: o[0] % 7) for mean in means[day, slots]
    ]
    fitted = [
        sum(k.arrivals.expected_in(*span) for k in scenario.classes) for span in scenario.spans
    ]
    panels = [
        demand(scenario, recorded, "Recorded, an hour"),
        demand(scenario, fitted, "Fitted, an hour"),
    ]
    return heat_maps("Arrivals", "Each cell is one interval, averaged over the weeks.", panels)


def _arrivals(fit: LogFit) -> Chart:
    if fit.scenario.model.week:
        return _week(fit)
    watch, fitted = fit.model.window, fit.model.whole.arrivals.rates * HOUR
    figure, axes = new_axes("", "arrivals an hour")
    edges = watch.edges - watch.edges[0]
    recorded = (
        HOUR * watch.arrivals.sum(axis=(0, 1)) / np.maximum(watch.observed.sum(axis=0), 1e-300)
    )
    axes.stairs(recorded, edges, fill=True, color=GREY, label="recorded")
    axes.stairs(fitted, edges, baseline=None, color=BLUE, linewidth=2, label="fitted")
    clock_axis(axes, fit.scenario.model.clock, 0, edges[-1], 4.6)
    axes.set_ylim(0, 1.25 * min(recorded.max(), 3 * fitted.max()))
    axes.legend(frameon=False, ncols=2, loc="upper right")
    return Chart(
        "Arrivals", "The rate while the log was being kept, over all days.", lambda: figure
    )
