"""A scenario's metrics in the steady state, for the queues that have exact results.

Each public function is one model, and returns its metrics by name, or None if it has no answer.
Throughout, ``rate`` is the rate of Poisson arrivals, and ``within`` is the wait that the service
level allows. The ``departure_rate`` is the rate at which services end while all servers are busy.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from math import exp, expm1, fsum, log

from simulator.theory.erlang import erlang_b, erlang_c, is_stable

PERCENTILE = 0.95  # Of the metric p95_wait.

# A line that needs more lengths than this to describe gets no formula.
MAX_LENGTHS = 200_000

# A length of line is left out once it is e^45 times less likely than the likeliest.
_NEGLIGIBLE_LOG = -45.0
_BISECTIONS = 45

Metrics = dict[str, float]


def no_line() -> Metrics:
    """Return the metrics of a system in which nobody waits and nobody is lost."""
    never = "mean_wait", "p95_wait", "p_wait", "p_left", "p_abandoned", "queue_length"
    return {**dict.fromkeys(never, 0.0), "service_level": 1.0}


def loss_system(rate: float, mean_service: float, servers: int) -> Metrics:
    """Return the metrics of Erlang's loss system (Erlang B), which has no waiting places.

    They hold for any distribution of service times.
    """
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
    """Return the metrics of the machine repair model, where people return after a mean ``gap``.

    By the arrival theorem, an arrival sees the steady state of a population without them.
    """
    log_weights = [0.0]  # For each number of others that an arrival may find.
    for present in range(1, people):
        ratio = (people - present) * mean_service / gap / min(present, servers)
        log_weights.append(log_weights[-1] + log(ratio))
    top = max(log_weights)
    weights = [exp(term - top) for term in log_weights]
    total = fsum(weights)
    # The probability of waiting behind 0, 1, 2... others.
    behind = [weight / total for weight in weights[servers:]]
    departure_rate = servers / mean_service
    wait = fsum(chance * stages / departure_rate for stages, chance in enumerate(behind, 1))
    later = _served_later_than(behind, departure_rate, 0)
    rate = people / (gap + wait + mean_service)
    return _without_losses(rate, mean_service, servers, fsum(behind), wait) | {
        "p95_wait": _percentile_wait(later, 1 - PERCENTILE, wait),
        "service_level": 1 - later(within),
    }


def pollaczek_khinchine(rate: float, mean_service: float, mean_square: float) -> Metrics | None:
    """Return the metrics of an M/G/1 queue, or None if it is overloaded.

    ``mean_square`` is the second moment of the service time. The formula gives the mean wait, but
    not the distribution of waits.
    """
    load = rate * mean_service
    if not is_stable(load, 1):
        return None
    return _without_losses(rate, mean_service, 1, load, rate * mean_square / (2 * (1 - load)))


def delay_system(rate: float, mean_service: float, servers: int, within: float) -> Metrics | None:
    """Return the metrics of an M/M/c queue (Erlang C), or None if it is overloaded."""
    load = rate * mean_service
    if not is_stable(load, servers):
        return None
    p_wait = erlang_c(load, servers)
    decay = (servers - load) / mean_service  # Those who wait do so for an exponential time.
    return _without_losses(rate, mean_service, servers, p_wait, p_wait / decay) | {
        "p95_wait": log(max(p_wait / (1 - PERCENTILE), 1)) / decay,
        "service_level": 1 - p_wait * exp(-decay * within),
    }


def _without_losses(
    rate: float, service: float, servers: int, p_wait: float, wait: float
) -> Metrics:
    """Return the metrics that follow from the mean wait when every customer is served."""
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
    """Return the metrics of an M/M/c queue with a finite line, abandonment or balking.

    This covers M/M/c/K and Erlang A. Either ``capacity`` or the mean ``patience`` may be infinite.
    ``balk`` has the probability of not joining, by the number waiting, and its last value holds
    from there on. The result is None if the line can grow past ``MAX_LENGTHS``.
    """
    departure_rate = servers / mean_service
    abandon_rate = 1 / patience
    chances = _line_lengths(rate, mean_service, servers, capacity, abandon_rate, balk)
    if chances is None:
        return None
    served_at_once, lengths = chances
    if len(lengths) > capacity:
        *with_room, full = lengths
    else:
        with_room = lengths
        full = 0.0
    # These lists are all indexed by the number of people ahead of an arrival.
    joins = [chance * (1 - _balking(balk, ahead)) for ahead, chance in enumerate(with_room)]
    # With k ahead, a customer who is to be served passes k + 1 exponential stages.
    stage_rates = [departure_rate + (ahead + 1) * abandon_rate for ahead in range(len(joins))]
    served_behind = [
        chance * departure_rate / stage for chance, stage in zip(joins, stage_rates, strict=True)
    ]
    mean_waits = accumulate(1 / stage for stage in stage_rates)

    served = served_at_once + fsum(served_behind)
    total_wait = fsum(chance * mean for chance, mean in zip(served_behind, mean_waits, strict=True))
    wait = total_wait / served
    later = _served_later_than(served_behind, departure_rate, abandon_rate)
    in_line = fsum(length * chance for length, chance in enumerate(lengths))
    balked = fsum(with_room) - fsum(joins)
    return {
        "mean_wait": wait,
        "p95_wait": _percentile_wait(later, (1 - PERCENTILE) * served, wait),
        "time_in_system": wait + mean_service,
        "p_wait": fsum(joins),
        "p_left": full,
        "p_abandoned": abandon_rate * in_line / rate + balked,
        "service_level": max(served - later(within), 0.0),
        "utilisation": rate * served / departure_rate,
        "queue_length": in_line,
    }


def _balking(balk: Sequence[float], waiting: int) -> float:
    """Return the probability that an arrival declines to join a line of this length."""
    return balk[min(waiting, len(balk) - 1)]


def _line_lengths(
    rate: float,
    mean_service: float,
    servers: int,
    capacity: float,
    abandon_rate: float,
    balk: Sequence[float],
) -> tuple[float, list[float]] | None:
    """Return the probability that a server is idle, and that all are busy with 0, 1, 2... waiting.

    These solve the balance equations, in logarithms so that a long line does not overflow.
    """
    log_weights = [0.0]
    top = 0.0
    while len(log_weights) <= capacity and log_weights[-1] - top > _NEGLIGIBLE_LOG:
        length = len(log_weights)
        if length > MAX_LENGTHS:
            return None
        joining = rate * (1 - _balking(balk, length - 1))
        if not joining:
            break
        leaving = servers / mean_service + length * abandon_rate
        log_weights.append(log_weights[-1] + log(joining / leaving))
        top = max(top, log_weights[-1])
    # Erlang B weighs the state with all busy and no line against the states with an idle server.
    blocked = erlang_b(rate * mean_service, servers)
    weights = [(1 - blocked) * exp(-top), *(blocked * exp(term - top) for term in log_weights)]
    total = fsum(weights)
    idle, *lengths = (weight / total for weight in weights)
    return idle, lengths


def _served_later_than(
    served_behind: Sequence[float], departure_rate: float, abandon_rate: float
) -> Callable[[float], float]:
    """Return a function for the share of arrivals who are served after a longer wait than a time.

    The number of stages passed by then is Poisson, or negative binomial if people give up. The
    function sums, over k, the probability of k stages times the share who need more than k.
    """
    needing_more = list(accumulate(reversed(served_behind)))[::-1]
    steps = (log(departure_rate / k + abandon_rate) for k in range(1, len(served_behind)))
    terms = list(zip(accumulate(steps, initial=0.0), needing_more, strict=False))

    def later(time: float) -> float:
        if time == 0:
            return fsum(served_behind)
        log_of_no_stage = -(departure_rate + abandon_rate) * time
        if abandon_rate * time:
            log_per_stage = log(-expm1(-abandon_rate * time) / abandon_rate)
        else:
            log_per_stage = log(time)
        return sum(
            exp(log_of_no_stage + k * log_per_stage + log_coefficient) * share
            for k, (log_coefficient, share) in enumerate(terms)
        )

    return later


def _percentile_wait(later: Callable[[float], float], share: float, mean_wait: float) -> float:
    """Return the time at which ``later`` falls to ``share``, found by bisection."""
    if later(0) <= share:
        return 0.0
    low = 0.0
    high = mean_wait / (1 - PERCENTILE)  # By Markov's inequality, the percentile is no higher.
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if later(middle) > share:
            low = middle
        else:
            high = middle
    return high
