"""Building the objects that draw a run's customers, and giving each purpose its stream.

A stream's key is a hash of its purpose and of the names of its class and station. So adding a class
or a station to a scenario leaves the draws of the others as they were.
"""

from collections.abc import Callable
from functools import cache
from itertools import accumulate, pairwise
from math import inf
from zlib import crc32

import numpy as np

from simulator.jit.arrays import as_list
from simulator.model import limits
from simulator.model.arrivals import Bookings, Profile, ServiceFactor
from simulator.model.customers import ROUTING_ROUNDING, CustomerClass
from simulator.model.distributions import Constant, Distribution, Exponential
from simulator.model.runs import SingleRun
from simulator.replication.draw.absence import AbsenceDraws
from simulator.replication.draw.arrivals import (
    Appointments,
    ArrivalProcess,
    FactorSteps,
    RateProfile,
)
from simulator.replication.draw.behaviours import BehaviourDraws, ReturnDraws
from simulator.replication.draw.customers import ClassDraws, CustomerDraws, StageDraws
from simulator.replication.draw.sampling import Chance, Sampler, sampler_of
from simulator.replication.draw.streams import RandomStream

StreamMaker = Callable[[int, int], RandomStream]  # It takes a seed and a key.

# Stored seeds depend on these words and on their order. Where there are no names to hash, a
# stream's key is the index of its purpose.
_PURPOSES = (
    "gaps",  # The time between arrivals.
    "service",
    "patience",
    "greed",  # Whether a customer joins the shortest line.
    "whether",  # Whether a server rests.
    "rest",  # How long a rest is.
    "batch",
    "show",  # Whether an appointment is kept.
    "day",  # A day's factor on the arrival rate.
    "way",  # Probabilistic routing.
    "nerve",  # The balking draw.
    "wrap",  # Wrap-up times.
    "pick",  # Service in random order.
)

_KEYS = 1 << 32
_HASHED = 1 << 31  # This bit keeps a hashed key apart from the index of a purpose.
_SEED_BITS = 64  # A user's seed has no more.
_NO_WEEKDAY = 7
_ABSENCE_SEED = 9 << _SEED_BITS  # Added to the seed, it gives one that no stream of returns has.


def draws_for(
    run: SingleRun, new_stream: StreamMaker = RandomStream
) -> tuple[CustomerDraws, BehaviourDraws | None]:
    """Return what draws a run's customers and, if it has behaviours, what draws those."""
    builder = _DrawBuilder(run, new_stream)
    classes = []
    for customer_class, first_stage in zip(run.classes, builder.first_stages(), strict=True):
        arrivals = builder.arrivals(customer_class)
        greedy = builder.chance(customer_class.greedy, "greed", customer_class.name)
        classes.append(ClassDraws(arrivals, greedy, first_stage))
    draws = CustomerDraws(run.end, classes, [], limits.MAX_VISITS_AT_ONCE, classes[0])
    behaviours = _behaviour_draws(run, draws, builder, new_stream) if run.behaviours else None
    if run.has_absence:
        draws.absence = AbsenceDraws(new_stream(run.seed + _ABSENCE_SEED, 0))
    draws.streams = list(builder.streams.values())
    return draws, behaviours


class _DrawBuilder:
    """Builds a run's samplers and stages, and keeps the streams that it gives them."""

    def __init__(self, run: SingleRun, new_stream: StreamMaker) -> None:
        self._run = run
        self._new_stream = new_stream
        self.streams: dict[int, RandomStream] = {}  # By key.
        self.stream = cache(self._make_stream)  # The same purpose and names get the same stream.
        self.stages: list[StageDraws] = []  # ``first_stages`` fills this.

    def chance(self, probability: float, *purpose: str) -> Chance:
        return Chance(probability, self.stream(*purpose) if probability < 1 else None)

    def sampler(self, distribution: Distribution, *purpose: str) -> Sampler:
        return sampler_of(distribution, lambda: self.stream(*purpose))

    def arrivals(self, customer_class: CustomerClass) -> ArrivalProcess:
        """Return a class's arrival process."""
        run = self._run
        name = customer_class.name
        arrivals = customer_class.arrivals
        source = arrivals.source
        day_starts = [run.begins]
        if arrivals.day_factor:
            day_starts += _later_day_starts(run)
        if isinstance(source, Profile):
            day_starts = [source.expected_by(start) for start in day_starts]
        gaps = source if isinstance(source, Distribution) else Exponential(1)
        process = ArrivalProcess(
            run.begins,
            run.end,
            day_starts,
            gaps=self.sampler(gaps, "gaps", name),
            batch=self.sampler(arrivals.batch, "batch", name) if arrivals.batch else None,
            day_factor=self.sampler(arrivals.day_factor or Constant(1.0), "day", name),
        )
        if arrivals.population:  # ``BehaviourDraws`` brings all of them, so nobody comes from here.
            process.appointments = Appointments([inf], [0], Chance(1))
        elif isinstance(source, Bookings):
            is_kept = self.chance(1 - source.no_show, "show", name)
            times, sizes = zip(*source.between(run.begins, run.end), (inf, 0), strict=True)
            process.appointments = Appointments(list(times), list(sizes), is_kept)
        elif isinstance(source, Profile):
            process.profile = _rate_profile(source)
        return process

    def first_stages(self) -> list[StageDraws]:
        """Build all the stages and link them into routes. Return the first of each class."""
        run = self._run
        stages_by_class: list[list[StageDraws]] = [[] for _ in run.classes]
        for number, (class_number, _) in enumerate(run.stages):
            stage = self._stage(number)
            self.stages.append(stage)
            stages_by_class[class_number].append(stage)
        firsts = []
        for customer_class, stages in zip(run.classes, stages_by_class, strict=True):
            first_at = {stage.station: stage for stage in reversed(stages)}
            firsts.append(first_at[customer_class.route[0]])
            if customer_class.probabilistic_routing:
                for stage in stages:
                    self._link_by_chance(stage, first_at, customer_class.name)
            else:
                _link_in_order(stages, customer_class.choices)
        return firsts

    def _stage(self, number: int) -> StageDraws:
        run = self._run
        class_number, stage = run.stages[number]
        customer_class = run.classes[class_number]
        station = run.stations[stage.station]
        names = customer_class.name, station.name
        rest = station.rest_length
        return StageDraws(
            number,
            stage.station,
            run.priorities.index(customer_class.priority),
            service=self.sampler(stage.service, "service", *names),
            patience=self.sampler(customer_class.patience or Constant(inf), "patience", *names),
            rest_length=self.sampler(rest, "rest", *names) if rest else None,
            takes_rest=self.chance(station.rest_probability if rest else 1, "whether", *names),
            balking=self.stream("nerve", *names) if customer_class.balk else None,
            service_factor=_factor_steps(customer_class.arrivals.service_factor),
        )

    def _link_by_chance(
        self, stage: StageDraws, stage_at: dict[int, StageDraws], class_name: str
    ) -> None:
        """Link a stage to the stations that may come next. The chance left over is of leaving."""
        station = self._run.stations[stage.station]
        if not station.next:
            return
        totals = np.cumsum([chance for _, chance in station.next]).tolist()
        rounded = [1.0 if total >= 1 - ROUTING_ROUNDING else total for total in totals]
        stage.onward_cumulative = [*rounded, inf]
        stage.onward = [*(stage_at[target] for target, _ in station.next), None]
        stage.routing = self.stream("way", class_name, station.name)

    def _make_stream(self, purpose: str, owner: str, station: str = "") -> RandomStream:
        """Return a stream with an unused key. ``owner`` names a class or a team."""
        key = _PURPOSES.index(purpose)
        if self._run.is_of_week:  # Each run of a week meets other people.
            purpose += self._run.days[0].key
        if owner or station or self._run.is_of_week:
            key = crc32(f"{purpose}\0{owner}\0{station}".encode(errors="replace")) | _HASHED
        while key in self.streams:
            key = (key + 1) % _KEYS | _HASHED
        self.streams[key] = self._new_stream(self._run.seed, key)
        return self.streams[key]


def _behaviour_draws(
    run: SingleRun, draws: CustomerDraws, builder: _DrawBuilder, new_stream: StreamMaker
) -> BehaviourDraws:
    # Returns use keys of every value, so their stream needs a seed that no other stream has.
    weekday = run.days[0].weekday if run.is_of_week else _NO_WEEKDAY
    return_stream = new_stream(run.seed + ((weekday + 1) << _SEED_BITS), 0)
    return_builder = _DrawBuilder(run, lambda seed, key: return_stream)

    returns_by_class = []
    population = []
    for customer_class, first_stage in zip(run.classes, return_builder.first_stages(), strict=True):
        returning = _return_draws(customer_class, first_stage, return_builder)
        returns_by_class.append(returning)
        population += [returning] * customer_class.arrivals.population

    wrap_ups: list[Sampler | None] = [None]  # The first is for NOBODY.
    for team in run.teams:
        sampler = builder.sampler(team.wrap_up, "wrap", team.key) if team.wrap_up else None
        wrap_ups += [sampler] * team.places

    return BehaviourDraws(
        draws,
        return_stream,
        begins=run.begins,
        stages=builder.stages,
        return_stages=return_builder.stages,
        returns_by_stage=[returns_by_class[class_number] for class_number, _ in run.stages],
        population=population,
        wrap_ups=wrap_ups,
        order_stream=builder.stream("pick", ""),
        most_retries=limits.MAX_RETRIES,
    )


def _return_draws(
    customer_class: CustomerClass, first_stage: StageDraws, builder: _DrawBuilder
) -> ReturnDraws:
    """Return the draws of a class's returns. This builder has one stream for every purpose."""
    retry = customer_class.retry
    arrivals = customer_class.arrivals
    time_away = None
    if arrivals.population and isinstance(arrivals.source, Distribution):
        time_away = builder.sampler(arrivals.source, "gaps", "")
    return ReturnDraws(
        first_stage,
        greedy=builder.chance(customer_class.greedy, "greed", ""),
        retries=builder.chance(retry.chance if retry else 1, "show", ""),
        retry_delay=builder.sampler(retry.after, "gaps", "") if retry else None,
        time_away=time_away,
    )


def _later_day_starts(run: SingleRun) -> list[float]:
    """Return the start of each day of a run but the first, including the days of its warm-up."""
    if run.goes_on:
        return [float(start) for start in np.arange(run.begins, run.end, run.clock.day)[1:]]
    return [day.start for day in run.days[1:]]


def _rate_profile(profile: Profile) -> RateProfile:
    steps = [(start, end, rate) for start, end, rate in profile.steps() if rate]
    starts, ends, rates = np.array(steps, float).T.copy()
    expected = np.concatenate([[0.0], ((ends - starts) * rates).cumsum()])
    return RateProfile(
        period=profile.untils[-1],
        starts=as_list(starts),
        rates=as_list(rates),
        expected_before=as_list(expected[:-1]),
        expected_after=as_list(expected[1:]),
    )


def _factor_steps(factor: ServiceFactor | None) -> FactorSteps | None:
    if not factor:
        return None
    return FactorSteps(
        factor.period,
        factor.tolerance,
        untils=as_list(np.array([*factor.untils[:-1], inf], float)),
        factors=as_list(np.array(factor.factors, float)),
    )


def _link_in_order(stages: list[StageDraws], choices: tuple[tuple[int, ...], ...]) -> None:
    """Link the stages of a fixed route, whose ``choices`` are the stations of each step.

    The first stage of a step leads on to the next step, and has the others as its alternatives.
    """
    step_starts = list(accumulate(map(len, choices), initial=0))
    for first, following in pairwise(step_starts):
        stages[first].onward = [stages[following] if following < len(stages) else None]
        for stage, other in pairwise(stages[first:following]):
            stage.alternative = other
