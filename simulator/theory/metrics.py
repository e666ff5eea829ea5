"""A scenario's metrics in the steady state, for the queues that have exact results."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import exp, expm1, fsum, log

from simulator.theory.erlang import erlang_b, erlang_c, is_stable

PERCENTILE = 0.95

# A line that needs more lengths than this to describe gets no formula.
MAX_LENGTHS = 200_000

_NEGLIGIBLE_LOG = -45.0
_BISECTIONS = 45

Metrics = dict[str, float]


def no_line() -> Metrics:
    never = "mean_wait", "p95_wait", "p_wait", "p_left", "p_abandoned", "queue_length"
    return {**dict.fromkeys(never, 0.0), "service_level": 1.0}


def loss_system(rate: float, mean_service: float, servers: int) -> Metrics:
    """Erlang B: no waiting places. It holds for any distribution of service."""
    blocked = erlang_b(rate * mean_service, servers)
    return {
        **no_line(),
        "time_in_system": mean_service,
        "p_left": blocked,
        "service_level": 1 - blocked,
        "utilisation": rate * mean_service * (1 - blocked) / servers,
    }


def finite_population(
    people: int, gap: float, mean_service: float, servers: int, within: float
) -> Metrics:
    """The machine repair model. Whoever arrives sees the others as if they were all there is."""
    logs = [0.0]
    for there in range(1, people):
        logs.append(logs[-1] + log((people - there) * mean_service / gap / min(there, servers)))
    top = max(logs)
    total = fsum(weights := [exp(term - top) for term in logs])
    behind, drain = [weight / total for weight in weights[servers:]], servers / mean_service
    wait = fsum(chance * stages / drain for stages, chance in enumerate(behind, 1))
    later, rate = _served_later_than(behind, drain, 0), people / (gap + wait + mean_service)
    return _without_losses(rate, mean_service, servers, fsum(behind), wait) | {
        "p95_wait": _time_when(later, 1 - PERCENTILE, wait / (1 - PERCENTILE)),
        "service_level": 1 - later(within),
    }


def pollaczek_khinchine(rate: float, mean_service: float, mean_square: float) -> Metrics | None:
    """M/G/1. It gives the mean wait, but not the distribution of waits."""
    load = rate * mean_service
    if not is_stable(load, 1):
        return None
    return _without_losses(rate, mean_service, 1, load, rate * mean_square / (2 * (1 - load)))


def delay_system(rate: float, mean_service: float, servers: int, within: float) -> Metrics | None:
    """Erlang C, or M/M/c. Those who wait do so for an exponential time."""
    load = rate * mean_service
    if not is_stable(load, servers):
        return None
    p_wait, decay = erlang_c(load, servers), (servers - load) / mean_service
    return _without_losses(rate, mean_service, servers, p_wait, p_wait / decay) | {
        "p95_wait": log(max(p_wait / (1 - PERCENTILE), 1)) / decay,
        "service_level": 1 - p_wait * exp(-decay * within),
    }


def _without_losses(
    rate: float, service: float, servers: int, p_wait: float, wait: float
) -> Metrics:
    return {
        "mean_wait": wait,
        "time_in_system": wait + service,
        "p_wait": p_wait,
        "p_left": 0.0,
        "p_abandoned": 0.0,
        "utilisation": rate * service / servers,
        "queue_length": rate * wait,
    }


def birth_death(
    rate: float,
    mean_service: float,
    servers: int,
    capacity: float,
    patience: float,
    within: float,
    balk: Sequence[float] = (0.0,),
) -> Metrics | None:
    """M/M/c/K and Erlang A. Either ``capacity`` or the mean ``patience`` may be infinite.

    ``balk`` has the chance of not joining, by the number waiting. The last holds from there on.
    """
    drain, giving_up = servers / mean_service, 1 / patience
    chances = _line_lengths(rate, mean_service, servers, capacity, giving_up, balk)
    if chances is None:
        return None
    at_once, lengths = chances
    full = lengths[-1] if len(lengths) > capacity else 0.0
    with_room = lengths[:-1] if len(lengths) > capacity else lengths
    joins = [chance * (1 - balk[min(k, len(balk) - 1)]) for k, chance in enumerate(with_room)]

    # With k ahead, a customer who is to be served passes k + 1 exponential stages.
    stages = [drain + (ahead + 1) * giving_up for ahead in range(len(joins))]
    served_behind = [chance * drain / stage for chance, stage in zip(joins, stages, strict=True)]
    served = at_once + fsum(served_behind)
    means = accumulate(1 / stage for stage in stages)
    wait = fsum(chance * mean for chance, mean in zip(served_behind, means, strict=True)) / served
    later = _served_later_than(served_behind, drain, giving_up)
    in_line = fsum(length * chance for length, chance in enumerate(lengths))
    return {
        "mean_wait": wait,
        "p95_wait": _time_when(later, (1 - PERCENTILE) * served, wait / (1 - PERCENTILE)),
        "time_in_system": wait + mean_service,
        "p_wait": fsum(joins),
        "p_left": full,
        "p_abandoned": giving_up * in_line / rate + (fsum(with_room) - fsum(joins)),
        "service_level": max(served - later(within), 0.0),
        "utilisation": rate * served / drain,
        "queue_length": in_line,
    }


def _line_lengths(
    rate: float,
    mean_service: float,
    servers: int,
    capacity: float,
    giving_up: float,
    balk: Sequence[float],
) -> tuple[float, list[float]] | None:
    """The chance that a server is idle, and that all are busy with 0, 1, 2... waiting."""
    logs, top = [0.0], 0.0
    while len(logs) <= capacity and logs[-1] - top > _NEGLIGIBLE_LOG:
        if len(logs) > MAX_LENGTHS:
            return None
        if not (joining := rate * (1 - balk[min(len(logs), len(balk)) - 1])):
            break
        logs.append(logs[-1] + log(joining / (servers / mean_service + len(logs) * giving_up)))
        top = max(top, logs[-1])
    blocked = erlang_b(rate * mean_service, servers)
    weights = [(1 - blocked) * exp(-top), *(blocked * exp(term - top) for term in logs)]
    total = fsum(weights)
    idle, *lengths = (weight / total for weight in weights)
    return idle, lengths


def _served_later_than(
    served_behind: Sequence[float], drain: float, giving_up: float
) -> Callable[[float], float]:
    """The share of arrivals who are served after waiting longer than a given time.

    The stages passed by then are Poisson, or negative binomial if people give up.
    """
    with_more_stages = list(accumulate(reversed(served_behind)))[::-1]
    steps = (log(drain / k + giving_up) for k in range(1, len(served_behind)))
    factors = list(zip(accumulate(steps, initial=0.0), with_more_stages, strict=False))

    def later(time: float) -> float:
        if time == 0:
            return fsum(served_behind)
        none = -(drain + giving_up) * time
        each = log(-expm1(-giving_up * time) / giving_up if giving_up * time else time)
        return sum(exp(none + k * each + f) * share for k, (f, share) in enumerate(factors))

    return later


def _time_when(falling: Callable[[float], float], level: float, high: float) -> float:
    if falling(0) <= level:
        return 0.0
    low = 0.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > level else (low, middle)
    return high
