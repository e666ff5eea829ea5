"""The metrics that Waitline reports, and the sums of a tally from which each is estimated."""

from typing import NamedTuple

from simulator.messages.message import Message
from simulator.model.model import Model


class Metric(NamedTuple):
    """A metric as the ratio of two of a tally's sums, such as total wait over number served.

    For the 95th percentile, that ratio gives only one replication's own value. ``rises`` says that
    more servers raise the metric. They lower all the others.
    """

    description: Message
    numerator: str
    denominator: str
    is_time: bool = False
    is_share: bool = False
    rises: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        """Return the least and the greatest value that the metric can take."""
        return 0.0, 1.0 if self.is_share else float("inf")


METRICS = {
    "mean_wait": Metric(Message("study.mean_wait"), "wait", "served", is_time=True),
    "p95_wait": Metric(Message("study.p95_wait"), "p95", "served_days", is_time=True),
    "time_in_system": Metric(Message("study.time_in_system"), "stay", "served", is_time=True),
    "p_wait": Metric(Message("study.p_wait"), "waited", "arrived", is_share=True),
    "p_left": Metric(Message("study.p_left"), "left", "arrived", is_share=True),
    "p_abandoned": Metric(Message("study.p_abandoned"), "abandoned", "arrived", is_share=True),
    "service_level": Metric(
        Message("study.service_level"), "in_time", "arrived", is_share=True, rises=True
    ),
    "utilisation": Metric(Message("study.utilisation"), "busy", "duty", is_share=True),
    "queue_length": Metric(Message("study.queue_length"), "line", "time"),
    "max_wait": Metric(Message("study.max_wait"), "longest", "served_days", is_time=True),
    "overtime": Metric(Message("study.overtime"), "overtime", "days", is_time=True),
    "p_retry": Metric(Message("study.p_retry"), "retried", "arrived", is_share=True),
    "p_lost": Metric(Message("study.p_lost"), "lost", "first_tries", is_share=True),
    "held": Metric(Message("study.held"), "held", "duty", is_share=True),
}
BEHAVIOUR_METRICS = ("p_retry", "p_lost", "held")  # Measured only where there are behaviours.
TEAM_METRICS = ("utilisation", "held")  # Shares of the servers' time, rather than of customers.


def metrics_of(model: Model) -> list[str]:
    """Return the names of the metrics that a model measures, in the order of its results."""
    return [name for name in METRICS if model.behaviours or name not in BEHAVIOUR_METRICS]


def main_metric(model: Model, cell: int = 0) -> str:
    """Return the name of the metric by which a cell is judged when there is no target."""
    return "service_level" if any(model.thresholds(cell)) else "mean_wait"
