"""The names of metrics, and numbers as a manager would read them. A dash stands for no value.

A model's unit of time is either a real one, such as minutes, or only a label, such as "ticks". A
label has no length in seconds, so times in it cannot be shown as "2 min 32 s".
"""

from math import floor, isnan, log10

from simulator.messages.phrases import either, percent
from simulator.model.model import Model
from simulator.stats.metrics import METRICS

_SHORT_NAMES = {
    "p_wait": "have to queue",
    "p_left": "turned away",
    "p_abandoned": "give up",
    "p_lost": "never served",
    "p_retry": "retries",
    "utilisation": "busy",
    "held": "held",  # The share of time in which a server is blocked or kept, but not serving.
}


def metric_name(metric: str, model: Model, cell: int = 0) -> str:
    """Return what a sentence calls a cell's metric, such as "share served within 20 s"."""
    description = str(METRICS[metric].description)
    return f"{description} {_threshold(model, cell)}" if metric == "service_level" else description


def short_name(metric: str, model: Model, cell: int = 0) -> str:
    """Return what a column's heading calls a cell's metric, such as "served within 20 s"."""
    if metric == "service_level":
        return f"served {_threshold(model, cell)}"
    return _SHORT_NAMES.get(metric) or metric_name(metric, model)


def threshold_cell(model: Model, cell: int) -> str:
    """Return the thresholds of a cell's customers, such as "20 s" or "20 s or 24 h"."""
    return either([model.clock.length(within) for within in model.thresholds(cell)], "or")


def _threshold(model: Model, cell: int) -> str:
    """Return the threshold of a cell's service level in words, such as "within 20 s"."""
    thresholds = model.thresholds(cell)
    if len(thresholds) > 1:
        return f"within {threshold_cell(model, cell)} (by class)"
    return f"within {threshold_cell(model, cell)}" if thresholds[0] else "at once"


def metric_text(metric: str, value: float | None, model: Model) -> str:
    """Return a metric's value for a sentence.

    A time has its unit, even one that is only a label.
    """
    if value is not None and not isnan(value) and METRICS[metric].is_time:
        return model.clock.length(value)
    return metric_cell(metric, value, model)


def metric_cell(metric: str, value: float | None, model: Model) -> str:
    """Return a metric's value for a table. A unit that is only a label is left out."""
    if value is None or isnan(value):
        return "-"
    if METRICS[metric].is_share:
        return percent(value)
    if METRICS[metric].is_time and model.clock.seconds:
        return model.clock.length(value)
    return f"{value:,.0f}" if value >= 999.5 else f"{value:.3g}"


def range_cell(metric: str, low: float | None, high: float | None, model: Model) -> str:
    """Return a range of a metric's values for a table, such as "12 s to 15 s"."""
    if low is None:
        return "-"
    return f"{metric_cell(metric, low, model)} to {metric_cell(metric, high, model)}"


def mean_count(value: float) -> str:
    """Return a mean number of people, with one decimal unless it is in the hundreds."""
    return f"{value:,.0f}" if value >= 100 else f"{round(value, 1):g}"


def significant(value: float | None, digits: int) -> str:
    """Return a number to some significant digits, with an exponent only if it is extreme."""
    if value is None:
        return "-"
    if not value:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.1e}"
    decimals = max(digits - 1 - floor(log10(abs(value))), 0)
    return f"{value:.{decimals}f}"


def with_capital(text: str) -> str:
    """Return a phrase with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
