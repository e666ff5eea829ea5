"""Setting up a scenario's draws."""

from collections.abc import Callable
from functools import cache
from math import inf
from zlib import crc32

import numpy as np

from simulator.replication.arrays import as_list
from simulator.replication.arrivals import Appointments, ArrivalProcess, RateProfile
from simulator.replication.draws import ClassDraws, Draws, StageDraws
from simulator.replication.sampling import Chance, Sampler, sampler_of
from simulator.replication.streams import Stream
from simulator.scenario import limits
from simulator.scenario.arrivals import Bookings, Profile
from simulator.scenario.distributions import Constant, Distribution, Exponential
from simulator.scenario.routes import ROUNDING
from simulator.scenario.scenario import Kind, Scenario

# Without names, a stream's key is its place here. Stored seeds depend on the words and their order.
_PURPOSES = "gaps service patience greed whether rest batch show day way"


def draws_for(scenario: Scenario, new_stream: Callable[[int, int], Stream] = Stream) -> Draws:
    setup = _Setup(scenario, new_stream)
    starts = setup.first_stages()
    classes = [
        ClassDraws(setup.arrivals(kind), setup.chance(kind.greedy, "greed", kind.name), start)
        for kind, start in zip(scenario.classes, starts, strict=True)
    ]
    streams = list(setup.streams.values())
    return Draws(scenario.end, classes, streams, limits.MAX_VISITS_AT_ONCE, classes[0])


def _later_days(scenario: Scenario) -> list[float]:
    """The start of each day of a run but the first."""
    if scenario.opening and scenario.opening.goes_on:
        return list(map(float, np.arange(scenario.begins, scenario.end, scenario.clock.day)[1:]))
    return [day.start for day in scenario.days[1:]]


class _Setup:
    def __init__(self, scenario: Scenario, new_stream: Callable[[int, int], Stream]) -> None:
        self._scenario, self._new_stream = scenario, new_stream
        self.streams: dict[int, Stream] = {}  # By key.
        self._stream = cache(self._keyed_stream)

    def arrivals(self, kind: Kind) -> ArrivalProcess:
        given, source, name = kind.arrivals, kind.arrivals.source, kind.name
        gaps = source if isinstance(source, Distribution) else Exponential(1)
        scenario = self._scenario
        days = [scenario.begins, *(_later_days(scenario) if given.day_factor else ())]
        process = ArrivalProcess(
            scenario.begins,
            scenario.end,
            list(map(source.expected_by, days)) if isinstance(source, Profile) else days,
            self._sampler(gaps, "gaps", name),
            self._sampler(given.batch, "batch", name) if given.batch else None,
            self._sampler(given.day_factor or Constant(1.0), "day", name),
        )
        if isinstance(source, Bookings):
            kept = self.chance(1 - source.no_show, "show", name)
            times, sizes = zip(
                *source.between(scenario.begins, scenario.end), (inf, 0), strict=True
            )
            process.appointments = Appointments(list(times), list(sizes), kept)
        elif isinstance(source, Profile):
            starts, ends, rates = np.array([step for step in source.steps() if step[2]]).T.copy()
            expected = np.concatenate([[0.0], ((ends - starts) * rates).cumsum()])
            columns = map(as_list, (starts, rates, expected[:-1], expected[1:]))
            process.profile = RateProfile(source.untils[-1], *columns)
        return process

    def first_stages(self) -> list[StageDraws]:
        """For each class. The others hang from it."""
        scenario, by_class = self._scenario, dict[int, list[StageDraws]]()
        for number, (whose, _) in enumerate(scenario.stages):
            by_class.setdefault(whose, []).append(self._stage(number))
        starts = []
        for kind, stages in zip(scenario.classes, by_class.values(), strict=True):
            at = {stage.station: stage for stage in reversed(stages)}
            starts.append(at[kind.route[0]])
            for stage, following in zip(stages, [*stages[1:], None], strict=True):
                station = scenario.stations[stage.station]
                if not kind.roams:
                    stage.onward = [following]
                elif station.next:
                    totals = np.cumsum([chance for _, chance in station.next]).tolist()
                    stage.chances = [*(1.0 if t >= 1 - ROUNDING else t for t in totals), inf]
                    stage.onward = [*(at[to] for to, _ in station.next), None]
                    stage.routing = self._stream("way", kind.name, station.name)
        return starts

    def _stage(self, number: int) -> StageDraws:
        scenario = self._scenario
        whose, stage = scenario.stages[number]
        kind, station = scenario.classes[whose], scenario.stations[stage.station]
        names, rest = (kind.name, station.name), station.rest_length
        return StageDraws(
            number,
            stage.station,
            scenario.priorities.index(kind.priority),
            self._sampler(stage.service, "service", *names),
            self._sampler(kind.patience or Constant(inf), "patience", *names),
            self._sampler(rest, "rest", *names) if rest else None,
            self.chance(station.rest_probability if rest else 1, "whether", *names),
        )

    def chance(self, probability: float, *purpose: str) -> Chance:
        return Chance(probability, self._stream(*purpose) if probability < 1 else None)

    def _sampler(self, distribution: Distribution, *purpose: str) -> Sampler:
        return sampler_of(distribution, lambda: self._stream(*purpose))

    def _keyed_stream(self, purpose: str, kind: str, station: str = "") -> Stream:
        """Its key comes from names, so a new class or station leaves the others' draws alone."""
        key = _PURPOSES.split().index(purpose)
        if self._scenario.opening:  # Each run of a week meets other people.
            purpose += self._scenario.days[0].key
        if kind or station or self._scenario.opening:
            key = crc32(f"{purpose}\0{kind}\0{station}".encode(errors="replace")) | 1 << 31
        while key in self.streams:
            key = (key + 1) % 2**32 | 1 << 31
        self.streams[key] = self._new_stream(self._scenario.seed, key)
        return self.streams[key]
