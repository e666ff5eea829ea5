"""Random desks that are small enough to solve exactly, and to search exhaustively.

Each is one day of a few hours, with exponential service and servers who hand over. The share who
wait in each hour then comes from a matrix exponential, which shares no code with the
search.
"""

from functools import cache
from itertools import product
from random import Random

import numpy as np
from attrs import frozen
from scipy.linalg import expm

_STATES = 22


@cache
def _an_hour(rate, servers, mean):
    """Return the chain's transition matrix over an hour, and its mean over that hour."""
    busy = np.minimum(np.arange(1, _STATES), servers)
    flow = np.diag(np.full(_STATES - 1, rate), 1) + np.diag(busy / mean, -1)
    flow -= np.diag(flow.sum(axis=1))
    # The corner of this exponential is the integral of the chain's own.
    both = expm(np.block([[flow, np.eye(_STATES)], [np.zeros((_STATES, 2 * _STATES))]]) * 60)
    return both[:_STATES, :_STATES], both[:_STATES, _STATES:] / 60


@frozen
class SmallDesk:
    """``kinds`` has the hours, the cost and the limit on people of each type of shift."""

    rates: tuple
    mean: float
    kinds: tuple
    limit: float  # On the share who wait.

    def scenario(self):
        shifts = [
            {"name": f"k{hours}", "length": 60 * hours, "cost": cost}
            | ({"most": most} if most else {})
            for hours, cost, most in self.kinds
        ]
        profile = [{"until": 60 * hour, "rate": rate} for hour, rate in enumerate(self.rates, 1)]
        return {
            "time_unit": "minutes",
            "opens": "08:00",
            "arrivals": {"profile": profile},
            "service": {"mean": self.mean},
            "servers": {"count": 1, "at_shift_end": "hand over"},
            "schedule": {"starts_every": 60, "shifts": shifts},
            "run": {"duration": 60 * len(self.rates), "interval": 60},
        }

    @property
    def target(self):
        return f"p_wait<={self.limit}"

    def on_duty(self, people):
        """Return the head count in each hour, for the people of an answer."""
        spans = [(duty.start, duty.end) for one in people if not one.spare for duty in one.shifts]
        hours = range(len(self.rates))
        return tuple(sum(start <= 60 * hour < end for start, end in spans) for hour in hours)

    def p_wait(self, on_duty):
        now, shares = np.eye(_STATES)[0], []
        for rate, servers in zip(self.rates, on_duty, strict=True):
            at_the_end, on_average = _an_hour(rate, servers, self.mean)
            shares.append((now @ on_average)[servers:].sum())
            now = now @ at_the_end
        return np.array(shares)

    def mean_p_wait(self, on_duty):
        return np.average(self.p_wait(on_duty), weights=self.rates)

    def shortfall(self, on_duty):
        excess = np.maximum(self.p_wait(on_duty) - self.limit, 0)
        return np.sqrt(np.average(excess**2, weights=self.rates))

    def every_rota(self, most_cost):
        """Return the least cost of each series of head counts that the shifts can give."""
        hours = len(self.rates)
        found = {(0,) * hours: 0}
        for length, cost, most in self.kinds:
            shifts = [
                tuple(int(start <= hour < start + length) for hour in range(hours))
                for start in range(hours - length + 1)
            ]
            latest = found
            for _ in range(most or int(most_cost // cost)):
                grown = {}
                for (counts, paid), shift in product(latest.items(), shifts):
                    more = tuple(a + b for a, b in zip(counts, shift, strict=True))
                    if paid + cost <= most_cost and paid + cost < grown.get(more, np.inf):
                        grown[more] = paid + cost
                latest = grown
                found = found | {k: v for k, v in grown.items() if v < found.get(k, np.inf)}
        return {counts: cost for counts, cost in found.items() if counts[-1]}


def small_desk(seed):
    random = Random(seed)
    hours = random.randint(3, 5)
    mean = random.choice([4, 8, 15])
    rates = tuple(round(random.uniform(0.2, 2.4) / mean, 3) for _ in range(hours))
    long, short = random.randint(3, hours), random.randint(1, 2)
    kinds = (long, long, None), (short, short * random.choice([1, 1.25, 1.5]), None)
    return SmallDesk(rates, mean, kinds, random.choice([0.1, 0.2, 0.35]))
