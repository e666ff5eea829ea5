"""Mean waits in one line with priorities, under Poisson arrivals."""

from collections.abc import Sequence
from typing import NamedTuple

from simulator.theory.erlang import erlang_c


class Flow(NamedTuple):
    """One class of customers: its priority, its arrival rate and two moments of its service time.

    The class with the lower ``priority`` goes first.
    """

    priority: float
    rate: float
    mean: float
    mean_square: float


def priority_waits(flows: Sequence[Flow], servers: int, preempt: bool) -> list[float]:
    """Return the mean wait of each class, by Cobham's formula or that for pre-emptive resume.

    With pre-emption, a wait includes interruptions. The line must be stable. With several servers,
    all the classes must share one exponential service time.
    """
    waits = []
    for own in flows:
        better = [flow for flow in flows if flow.priority < own.priority]
        as_good = [flow for flow in flows if flow.priority <= own.priority]
        # The share of the servers' time that each of those groups leaves over.
        left_by_better = 1 - _load(better) / servers
        left_by_as_good = 1 - _load(as_good) / servers
        if not preempt:
            wait = _residual(flows, servers) / (left_by_better * left_by_as_good)
        elif servers == 1:
            time_in_system = (own.mean + _residual(as_good, 1) / left_by_as_good) / left_by_better
            wait = time_in_system - own.mean
        else:
            # Those of a priority or better never notice the others, so they are an M/M/c queue. The
            # difference of two such queues' lengths gives the wait, by Little's law.
            with_own = _rate(as_good) * _residual(as_good, servers) / left_by_as_good
            without = _rate(better) * _residual(better, servers) / left_by_better
            wait = (with_own - without) / (_rate(as_good) - _rate(better))
        waits.append(wait)
    return waits


def _rate(flows: Sequence[Flow]) -> float:
    return sum(flow.rate for flow in flows)


def _load(flows: Sequence[Flow]) -> float:
    return sum(flow.rate * flow.mean for flow in flows)


def _residual(flows: Sequence[Flow], servers: int) -> float:
    """Return the mean time from an arrival until a server is first free."""
    if servers == 1 or not flows:
        return sum(flow.rate * flow.mean_square for flow in flows) / 2
    return erlang_c(_load(flows), servers) * flows[0].mean / servers
