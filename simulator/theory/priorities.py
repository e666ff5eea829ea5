"""Mean waits in one line with priorities, under Poisson arrivals."""

from collections.abc import Sequence
from typing import NamedTuple

from simulator.theory.erlang import erlang_c


class Flow(NamedTuple):
    """A class: a lower priority goes first. The other two are moments of its service time."""

    priority: float
    rate: float
    mean: float
    mean_square: float


def priority_waits(flows: Sequence[Flow], servers: int, preempt: bool) -> list[float]:
    """Cobham's formula, or that for pre-emptive resume, where a wait includes interruptions.

    The line must be stable. With several servers, all must share one exponential service time.
    """
    waits = []
    for own in flows:
        better = [flow for flow in flows if flow.priority < own.priority]
        as_good = [flow for flow in flows if flow.priority <= own.priority]
        free_ahead, free_beside = (1 - _load(some) / servers for some in (better, as_good))
        if not preempt:
            wait = _residual(flows, servers) / (free_ahead * free_beside)
        elif servers == 1:
            wait = (own.mean + _residual(as_good, 1) / free_beside) / free_ahead - own.mean
        else:
            # Those of a priority or better never notice the others, so they are an M/M/c queue.
            with_own = _rate(as_good) * _residual(as_good, servers) / free_beside
            without = _rate(better) * _residual(better, servers) / free_ahead
            wait = (with_own - without) / (_rate(as_good) - _rate(better))
        waits.append(wait)
    return waits


def _rate(flows: Sequence[Flow]) -> float:
    return sum(flow.rate for flow in flows)


def _load(flows: Sequence[Flow]) -> float:
    return sum(flow.rate * flow.mean for flow in flows)


def _residual(flows: Sequence[Flow], servers: int) -> float:
    """The mean time from an arrival until a server is first free."""
    if servers == 1 or not flows:
        return sum(flow.rate * flow.mean_square for flow in flows) / 2
    return erlang_c(_load(flows), servers) * flows[0].mean / servers
