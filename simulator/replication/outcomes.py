"""What became of each customer. This is all that an engine has to work out."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from simulator.core.errors import InputError
from simulator.scenario.scenario import MAX_WAITING

SERVED, LEFT, ABANDONED = range(3)


class Outcomes(NamedTuple):
    """``until`` is when the customer began service, or went away."""

    fate: NDArray[np.int8]
    until: NDArray[np.float64]


def blank_outcomes(count: int) -> Outcomes:
    return Outcomes(np.empty(count, np.int8), np.empty(count))


class TooManyWaiting(InputError):
    """A line grew past what a run may hold."""


def too_many_waiting() -> TooManyWaiting:
    return TooManyWaiting(
        f"overloaded: more people would wait at once than the limit of {MAX_WAITING:,}. Raise "
        "servers.count, set servers.capacity, or shorten run.duration"
    )
