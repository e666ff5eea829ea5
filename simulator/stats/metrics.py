"""The metrics: what each means, and how the sums of a tally give it."""

from typing import NamedTuple

from simulator.model.model import Model


class Metric(NamedTuple):
    """One sum ``over`` another; only the percentile needs more. ``about`` may hold {within}.

    With more servers, a metric either ``rises`` or falls.
    """

    about: str
    sum: str
    over: str
    is_time: bool = False
    is_share: bool = False
    rises: bool = False


METRICS = {
    "mean_wait": Metric("mean wait", "wait", "served", is_time=True),
    "p95_wait": Metric("95th percentile of waits", "p95", "served_days", is_time=True),
    "time_in_system": Metric("mean time in the system", "stay", "served", is_time=True),
    "p_wait": Metric("share who have to queue", "waited", "arrived", is_share=True),
    "p_left": Metric("share turned away", "left", "arrived", is_share=True),
    "p_abandoned": Metric("share who give up", "abandoned", "arrived", is_share=True),
    "service_level": Metric(
        "share served within {within}", "in_time", "arrived", is_share=True, rises=True
    ),
    "utilisation": Metric("share of time serving", "busy", "duty", is_share=True),
    "queue_length": Metric("mean number waiting", "line", "time"),
    "max_wait": Metric("longest wait of a day", "longest", "served_days", is_time=True),
    "overtime": Metric("overtime of a day", "overtime", "days", is_time=True),
    "p_retry": Metric(
        "share of arrivals who are trying again", "retried", "arrived", is_share=True
    ),
    "p_lost": Metric("share of people who are never served", "lost", "first_tries", is_share=True),
    "held": Metric("share of time held without serving", "held", "duty", is_share=True),
}
BEHAVIOUR_METRICS = ("p_retry", "p_lost", "held")


def metrics_of(model: Model) -> list[str]:
    return [name for name in METRICS if model.behaviours or name not in BEHAVIOUR_METRICS]
