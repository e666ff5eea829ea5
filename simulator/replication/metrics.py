"""The metrics, and what they mean."""

from typing import NamedTuple


class Metric(NamedTuple):
    """``about`` may hold {within}. With more servers, a metric either ``rises`` or falls."""

    about: str
    is_time: bool = False
    is_share: bool = False
    rises: bool = False


METRICS = {
    "mean_wait": Metric("mean wait", is_time=True),
    "p95_wait": Metric("95th percentile of waits", is_time=True),
    "time_in_system": Metric("mean time in the system", is_time=True),
    "p_wait": Metric("share who join a line", is_share=True),
    "p_left": Metric("share who find no room", is_share=True),
    "p_abandoned": Metric("share who give up", is_share=True),
    "service_level": Metric("share served within {within}", is_share=True, rises=True),
    "utilisation": Metric("share of time serving", is_share=True),
    "queue_length": Metric("mean number waiting"),
}
