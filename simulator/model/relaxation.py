"""How long a desk that never closes takes to forget that it started empty.

A week of such a desk is simulated after a warm-up of this length.
"""

from math import ceil, sqrt

from simulator.model.offered_load import load_between, station_pools
from simulator.model.system import System
from simulator.model.week import Week

# After four relaxation times, under 2% of the effect of an empty start is left.
_RELAXATION_TIMES = 4
_PATIENCE_TIMES = 8  # Hardly anybody is still in line after so many mean patiences.
_NEARLY_FULL = 0.95  # A day with this traffic intensity may leave a backlog for the next.


def time_to_settle(system: System, week: Week) -> float:
    """Return the warm-up that a desk which is always open needs, in a whole number of days."""
    longest_stay = max(
        one.arrivals.greatest_service_factor
        * sum(stage.visits * (stage.mean + stage.service.sd) for stage in one.stages)
        for one in system.classes
    )
    needed = [week.day_length, _RELAXATION_TIMES * longest_stay]
    needed += [_time_for_line(system, week, pool) for pool in station_pools(system)]
    return ceil(max(needed) / week.day_length - 1e-9) * week.day_length


def _time_for_line(system: System, week: Week, stations: tuple[int, ...]) -> float:
    """Return how long the line at some stations takes to reach its usual length."""
    patiences = [one.patience.mean for one in system.classes if one.patience]
    if len(patiences) == len(system.classes):
        return min(_PATIENCE_TIMES * max(patiences), week.length)
    load = load_between(system, stations, 0, week.length)
    if load.share >= 1:
        return week.length
    if not load.work:
        return 0.0
    # The relaxation time of an M/M/c queue is 1 / (c μ (1 − √ρ)²).
    mean_service = load.work * week.length / load.visits
    needed = _RELAXATION_TIMES * mean_service / (load.servers * (1 - sqrt(load.share)) ** 2)
    daily_loads = (load_between(system, stations, day.start, day.end) for day in week.days)
    if any(daily.share > _NEARLY_FULL for daily in daily_loads):
        return max(needed, week.length)
    return needed
