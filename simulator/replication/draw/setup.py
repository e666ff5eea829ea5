"""Setting up a scenario's draws."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate, pairwise
from math import inf
from zlib import crc32

import numpy as np

from simulator.jit.arrays import as_list
from simulator.model import limits
from simulator.model.arrivals import Bookings, Profile
from simulator.model.customers import ROUTING_ROUNDING, CustomerClass
from simulator.model.distributions import Constant, Distribution, Exponential
from simulator.model.runs import SingleRun
from simulator.replication.draw.arrivals import Appointments, ArrivalProcess, RateProfile
from simulator.replication.draw.behaviours import LaterDraws, Returning
from simulator.replication.draw.customers import ClassDraws, Draws, StageDraws
from simulator.replication.draw.sampling import Chance, Sampler, sampler_of
from simulator.replication.draw.streams import Stream

# Without names, a stream's key is its place here. Stored seeds depend on the words and their order.
_PURPOSES = "gaps service patience greed whether rest batch show day way nerve wrap pick"


def draws_for(
    run: SingleRun, new_stream: Callable[[int, int], Stream] = Stream
) -> tuple[Draws, LaterDraws | None]:
    """The second is for a scenario with habits."""
    setup = _Setup(run, new_stream)
    classes = [
        ClassDraws(setup.arrivals(kind), setup.chance(kind.greedy, "greed", kind.name), start)
        for kind, start in zip(run.classes, setup.first_stages(), strict=True)
    ]
    draws = Draws(run.end, classes, [], limits.MAX_VISITS_AT_ONCE, classes[0])
    later = _later_draws(run, draws, setup, new_stream) if run.behaviours else None
    draws.streams = list(setup.streams.values())
    return draws, later


def _later_draws(
    run: SingleRun, draws: Draws, setup: "_Setup", new_stream: Callable[[int, int], Stream]
) -> LaterDraws:
    # A seed of its own keeps its keys apart from those of the other streams.
    day = run.days[0].weekday if run.is_of_week else 7
    stream = new_stream(run.seed + (day + 1 << 64), 0)
    again, returning = _Setup(run, lambda seed, key: stream), []
    for kind, start in zip(run.classes, again.first_stages(), strict=True):
        retry, gap = kind.retry, kind.arrivals.source
        returning.append(
            Returning(
                start,
                again.chance(kind.greedy, "greed", ""),
                again.chance(retry.chance if retry else 1, "show", ""),
                again.sampler(retry.after, "gaps", "") if retry else None,
                again.sampler(gap, "gaps", "")
                if kind.arrivals.population and isinstance(gap, Distribution)
                else None,
            )
        )
    wrap_ups: list[Sampler | None] = [None]
    for team in run.teams:
        wrap_ups += [
            setup.sampler(team.wrap_up, "wrap", team.key) if team.wrap_up else None
        ] * team.places
    return LaterDraws(
        draws,
        stream,
        run.begins,
        setup.stages,
        again.stages,
        [returning[kind] for kind, _ in run.stages],
        [
            one
            for one, kind in zip(returning, run.classes, strict=True)
            for _ in range(kind.arrivals.population)
        ],
        wrap_ups,
        setup.stream("pick", ""),
        limits.MAX_RETRIES,
    )


def _later_days(run: SingleRun) -> list[float]:
    """The start of each day of a run but the first."""
    if run.goes_on:
        return list(map(float, np.arange(run.begins, run.end, run.clock.day)[1:]))
    return [day.start for day in run.days[1:]]


def _link(stages: list[StageDraws], choices: tuple[tuple[int, ...], ...]) -> None:
    """The first station of each step leads to the next step, and to the others of its own."""
    firsts = list(accumulate(map(len, choices), initial=0))
    for first, following in pairwise(firsts):
        stages[first].onward = [stages[following] if following < len(stages) else None]
        for stage, other in pairwise(stages[first:following]):
            stage.instead = other


class _Setup:
    def __init__(self, run: SingleRun, new_stream: Callable[[int, int], Stream]) -> None:
        self._run, self._new_stream = run, new_stream
        self.streams: dict[int, Stream] = {}  # By key.
        self.stream = cache(self._keyed_stream)
        self.stages: list[StageDraws] = []

    def arrivals(self, kind: CustomerClass) -> ArrivalProcess:
        given, source, name = kind.arrivals, kind.arrivals.source, kind.name
        gaps = source if isinstance(source, Distribution) else Exponential(1)
        run = self._run
        days = [run.begins, *(_later_days(run) if given.day_factor else ())]
        process = ArrivalProcess(
            run.begins,
            run.end,
            list(map(source.expected_by, days)) if isinstance(source, Profile) else days,
            self.sampler(gaps, "gaps", name),
            self.sampler(given.batch, "batch", name) if given.batch else None,
            self.sampler(given.day_factor or Constant(1.0), "day", name),
        )
        if given.population:  # They all come as those who come back do.
            process.appointments = Appointments([inf], [0], Chance(1))
        elif isinstance(source, Bookings):
            kept = self.chance(1 - source.no_show, "show", name)
            times, sizes = zip(*source.between(run.begins, run.end), (inf, 0), strict=True)
            process.appointments = Appointments(list(times), list(sizes), kept)
        elif isinstance(source, Profile):
            starts, ends, rates = np.array([step for step in source.steps() if step[2]]).T.copy()
            expected = np.concatenate([[0.0], ((ends - starts) * rates).cumsum()])
            columns = map(as_list, (starts, rates, expected[:-1], expected[1:]))
            process.profile = RateProfile(source.untils[-1], *columns)
        return process

    def first_stages(self) -> list[StageDraws]:
        """For each class. The others hang from it."""
        run, by_class = self._run, dict[int, list[StageDraws]]()
        for number, (whose, _) in enumerate(run.stages):
            self.stages.append(self._stage(number))
            by_class.setdefault(whose, []).append(self.stages[-1])
        starts = []
        for kind, stages in zip(run.classes, by_class.values(), strict=True):
            at = {stage.station: stage for stage in reversed(stages)}
            starts.append(at[kind.route[0]])
            if not kind.probabilistic_routing:
                _link(stages, kind.choices)
            for stage in stages if kind.probabilistic_routing else ():
                if (station := run.stations[stage.station]).next:
                    totals = np.cumsum([chance for _, chance in station.next]).tolist()
                    stage.chances = [
                        *(1.0 if t >= 1 - ROUTING_ROUNDING else t for t in totals),
                        inf,
                    ]
                    stage.onward = [*(at[to] for to, _ in station.next), None]
                    stage.routing = self.stream("way", kind.name, station.name)
        return starts

    def _stage(self, number: int) -> StageDraws:
        run = self._run
        whose, stage = run.stages[number]
        kind, station = run.classes[whose], run.stations[stage.station]
        names, rest = (kind.name, station.name), station.rest_length
        return StageDraws(
            number,
            stage.station,
            run.priorities.index(kind.priority),
            self.sampler(stage.service, "service", *names),
            self.sampler(kind.patience or Constant(inf), "patience", *names),
            self.sampler(rest, "rest", *names) if rest else None,
            self.chance(station.rest_probability if rest else 1, "whether", *names),
            nerve=self.stream("nerve", *names) if kind.balk else None,
        )

    def chance(self, probability: float, *purpose: str) -> Chance:
        return Chance(probability, self.stream(*purpose) if probability < 1 else None)

    def sampler(self, distribution: Distribution, *purpose: str) -> Sampler:
        return sampler_of(distribution, lambda: self.stream(*purpose))

    def _keyed_stream(self, purpose: str, kind: str, station: str = "") -> Stream:
        """Its key comes from names, so a new class or station leaves the others' draws alone."""
        key = _PURPOSES.split().index(purpose)
        if self._run.is_of_week:  # Each run of a week meets other people.
            purpose += self._run.days[0].key
        if kind or station or self._run.is_of_week:
            key = crc32(f"{purpose}\0{kind}\0{station}".encode(errors="replace")) | 1 << 31
        while key in self.streams:
            key = (key + 1) % 2**32 | 1 << 31
        self.streams[key] = self._new_stream(self._run.seed, key)
        return self.streams[key]
