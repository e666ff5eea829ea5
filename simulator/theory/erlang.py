"""Erlang's formulas, without factorials, so that they hold for thousands of servers."""

from math import exp, fsum, lgamma, log

from attrs import frozen

# 3 × 0.1 is a hair above 0.3 in doubles, and is still a full load.
_FULL_LOAD = 1 - 1e-12


@frozen
class MMC:
    """The steady state of an M/M/c queue, in the textbooks' letters."""

    Po: float
    L: float
    W: float
    Lq: float
    Wq: float
    rho: float
    p_wait: float


def is_stable(load: float, servers: int) -> bool:
    """Whether a line without a limit settles. ``load`` is in erlangs: rate × mean service."""
    return load < servers * _FULL_LOAD


def erlang_b(load: float, servers: int) -> float:
    """The share of arrivals who find every server busy, when nobody can wait."""
    blocked = 1.0
    for count in range(1, servers + 1):
        blocked = load * blocked / (count + load * blocked)
    return blocked


def erlang_c(load: float, servers: int) -> float:
    """The share of arrivals who wait in a stable M/M/c queue."""
    blocked = erlang_b(load, servers)
    return blocked / (1 - load / servers * (1 - blocked))


def mmc(arrival_rate: float, service_rate: float, servers: int) -> MMC | None:
    """None if there is no steady state."""
    load = arrival_rate / service_rate
    if not is_stable(load, servers):
        return None
    rho, p_wait = load / servers, erlang_c(load, servers)
    in_line = p_wait * rho / (1 - rho)
    wait = in_line / arrival_rate
    empty = (1 - p_wait) * exp(-_log_partial_exp(load, servers))
    return MMC(empty, in_line + load, wait + 1 / service_rate, in_line, wait, rho, p_wait)


def _log_partial_exp(x: float, terms: int) -> float:
    """The logarithm of the first terms of the series for e^x."""
    logs = [k * log(x) - lgamma(k + 1) for k in range(terms)]
    top = max(logs)
    return top + log(fsum(exp(term - top) for term in logs))
