"""Preparing a scenario's draws, once for all its replications."""

from functools import cache
from math import inf
from zlib import crc32

import numpy as np
from numpy.typing import ArrayLike

from simulator.replication.arrays import NONE, Records, table
from simulator.replication.draws import BOOKINGS, DOOR, GAPS, PROFILE, STOP, WALKER, Draws
from simulator.replication.laws import LAW, STEP, bounds_of, numbers_of
from simulator.replication.visits import stops_of
from simulator.scenario.arrivals import Bookings, Profile
from simulator.scenario.distributions import Distribution, Empirical, Exponential
from simulator.scenario.routes import ROUNDING
from simulator.scenario.scenario import Kind, Scenario, Stop

# Without names, a stream's key is its place here. Stored seeds depend on the order.
_PURPOSES = (
    "gaps",
    "service",
    "patience",
    "greed",
    "whether",
    "rest",
    "batch",
    "show",
    "day",
    "way",
)

Row = dict[str, object]


def prepare_draws(scenario: Scenario) -> Draws:
    tables = _Tables(scenario)
    doors = [tables.door(number, kind) for number, kind in enumerate(scenario.classes)]
    stops = [tables.stop(index) for index in range(len(tables.stops))]
    return Draws(
        scenario.end,
        np.array([scenario.seed], np.uint64),
        np.array(tables.keys, np.int64),
        table(LAW, tables.laws),
        np.concatenate(tables.steps, dtype=STEP),
        table(STOP, stops),
        table(DOOR, doors),
        np.zeros(1, WALKER),
        None,
    )


class _Tables:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.stops: list[tuple[int, Stop]] = stops_of(scenario)
        self._index = {
            (k, stop.station): i for i, (k, stop) in reversed(list(enumerate(self.stops)))
        }
        self.keys: list[int] = []
        self.laws: list[Row] = []
        self.steps: list[Records] = [np.zeros(0, STEP)]
        self._stream = cache(self._new_stream)
        self._lookups: dict[int, Row] = {}  # By the identity of an empirical distribution.

    def door(self, number: int, kind: Kind) -> Row:
        arrivals, name = kind.arrivals, kind.name
        row: Row = {
            "stop": self._index[number, kind.route[0]],
            "batch": self._law(arrivals.batch, "batch", name),
            "day_factor": self._law(arrivals.day_factor, "day", name),
            "greedy": kind.greedy,
            "greed_stream": self._stream("greed", name) if kind.greedy < 1 else NONE,
        }
        source = arrivals.source
        if isinstance(source, Bookings):
            row |= self._lookup(value=[*source.times, inf], scale=[*source.sizes, 0])
            show = self._stream("show", name)
            return row | {"source": BOOKINGS, "no_show": source.no_show, "show_stream": show}
        if not isinstance(source, Profile):
            return row | {"source": GAPS, "gaps": self._law(source, "gaps", name)}
        starts, ends, rates = np.array([step for step in source.steps() if step[2]]).T
        totals = np.concatenate([[0.0], ((ends - starts) * rates).cumsum()])
        row |= self._lookup(bound=totals[1:], value=starts, base=totals[:-1], scale=rates)
        row |= {"total": totals[-1], "period": source.untils[-1]}
        return row | {"source": PROFILE, "gaps": self._law(Exponential(1), "gaps", name)}

    def stop(self, index: int) -> Row:
        number, stop = self.stops[index]
        kind, station = self._scenario.classes[number], self._scenario.stations[stop.station]
        names = kind.name, station.name
        goes_on = not kind.roams and index + 1 < len(self.stops)
        row: Row = {
            "service": self._law(stop.service, "service", *names),
            "patience": self._law(kind.patience, "patience", *names),
            "rest": self._law(station.rest_length, "rest", *names),
            "rest_stream": self._stream("whether", *names) if station.rest_length else NONE,
            "rest_chance": station.rest_probability,
            "then": index + 1 if goes_on and self.stops[index + 1][0] == number else NONE,
            "route_stream": NONE,
        }
        if kind.roams and station.next:
            bounds = np.cumsum([chance for _, chance in station.next])
            bounds[bounds >= 1 - ROUNDING] = 1
            onward = [self._index[number, to] for to, _ in station.next]
            row |= self._lookup(bound=[*bounds, inf], value=[*onward, NONE])
            row["route_stream"] = self._stream("way", *names)
        return row

    def _new_stream(self, purpose: str, kind: str, station: str = "") -> int:
        """Its key comes from names, so a new class or station leaves the others' draws alone."""
        key = _PURPOSES.index(purpose)
        if kind or station:
            key = crc32(f"{purpose}\0{kind}\0{station}".encode(errors="replace")) | 1 << 31
        while key in self.keys:
            key = (key + 1) % 2**32 | 1 << 31
        self.keys.append(key)
        self.laws.append({})
        return len(self.keys) - 1

    def _law(self, law: Distribution | None, *purpose: str) -> int:
        if law is None:
            return NONE
        if not self.laws[stream := self._stream(*purpose)]:
            row: Row = dict(zip(("kind", "a", "b", "c"), numbers_of(law), strict=False))
            if isinstance(law, Empirical) and id(law) not in self._lookups:
                self._lookups[id(law)] = self._lookup(bound=bounds_of(law), value=law.values)
            self.laws[stream] = row | self._lookups.get(id(law), {})
        return stream

    def _lookup(self, value: ArrayLike, **columns: ArrayLike) -> Row:
        first, steps = sum(map(len, self.steps)), np.zeros(np.size(value), STEP)
        for name, column in (columns | {"value": value}).items():
            steps[name] = column
        self.steps.append(steps)
        return {"first": first, "end": first + len(steps)}
