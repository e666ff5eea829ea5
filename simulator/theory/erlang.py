"""Erlang's B and C formulas, and the steady state of the M/M/c queue.

The offered ``load`` is in erlangs: the arrival rate times the mean service time. The formulas are
computed without factorials, so that they hold for thousands of servers.
"""

from math import exp, fsum, lgamma, log

from attrs import frozen

# 3 × 0.1 is a hair above 0.3 in doubles, and is still a full load.
_FULL_LOAD = 1 - 1e-12


@frozen
class MMC:
    """The steady state of an M/M/c queue, in the textbooks' letters."""

    Po: float  # The probability that the system is empty.
    L: float  # The mean number in the system.
    W: float  # The mean time in the system.
    Lq: float  # The mean number in line.
    Wq: float  # The mean wait in line.
    rho: float  # The utilisation of the servers.
    p_wait: float  # The probability that an arrival waits.


def is_stable(load: float, servers: int) -> bool:
    """Return whether a queue with an unlimited line has a steady state under this load."""
    return load < servers * _FULL_LOAD


def erlang_b(load: float, servers: int) -> float:
    """Return the share of arrivals who find every server busy, when nobody can wait."""
    blocked = 1.0
    for count in range(1, servers + 1):
        blocked = load * blocked / (count + load * blocked)
    return blocked


def erlang_c(load: float, servers: int) -> float:
    """Return the share of arrivals who wait in a stable M/M/c queue."""
    blocked = erlang_b(load, servers)
    return blocked / (1 - load / servers * (1 - blocked))


def mmc(arrival_rate: float, service_rate: float, servers: int) -> MMC | None:
    """Return the steady state of an M/M/c queue, or None if it has none."""
    load = arrival_rate / service_rate
    if not is_stable(load, servers):
        return None
    rho = load / servers
    p_wait = erlang_c(load, servers)
    in_line = p_wait * rho / (1 - rho)
    wait = in_line / arrival_rate  # Little's law.
    return MMC(
        Po=(1 - p_wait) * exp(-_log_partial_exp(load, servers)),
        L=in_line + load,
        W=wait + 1 / service_rate,
        Lq=in_line,
        Wq=wait,
        rho=rho,
        p_wait=p_wait,
    )


def _log_partial_exp(x: float, terms: int) -> float:
    """Return the logarithm of the sum of x^k / k! for k below ``terms``, without overflow."""
    logs = [k * log(x) - lgamma(k + 1) for k in range(terms)]
    top = max(logs)
    return top + log(fsum(exp(term - top) for term in logs))
