"""A short day of Poisson arrivals and exponential service, solved rather than simulated.

The number in the shop is a birth-death process that starts empty, if servers hand over.
"""

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.stats import gamma


def seen_by_arrivals(steps, mean, top=120):
    """Return, for each period, the probability that an arrival finds 0, 1, 2... in the shop.

    Each of the ``steps`` is a period's (length, arrival rate, servers). The chain is cut off at
    ``top``.
    """
    found, now, number = [], np.eye(top)[0], np.arange(top)
    for length, rate, servers in steps:
        flow = np.diag(np.full(top - 1, rate), 1) + np.diag(
            np.minimum(number, servers)[1:] / mean, -1
        )
        flow -= np.diag(flow.sum(axis=1))
        # The corner of this exponential is the integral of the chain's own.
        both = expm(np.block([[flow, np.eye(top)], [np.zeros((top, 2 * top))]]) * length)
        found.append(now @ both[:top, top:] / length)
        now = now @ both[:top, :top]
    return found


def exact_metrics(length, rate, servers, mean, within):
    """Return the metrics of one period that starts with an empty shop."""
    (seen,) = seen_by_arrivals([(length, rate, servers)], mean)
    ahead, stage = np.arange(1, len(seen) - servers + 1), mean / servers

    def longer(wait):
        return seen[servers:] @ gamma.sf(wait, ahead, scale=stage)

    return {
        "mean_wait": seen[servers:] @ ahead * stage,
        "p95_wait": brentq(lambda wait: longer(wait) - 0.05, 0, 1e4),
        "p_wait": longer(0),
        "service_level": 1 - longer(within),
        "queue_length": seen[servers:] @ (ahead - 1),
    }
