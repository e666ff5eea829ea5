"""Stations and those who serve them."""

from math import inf

from attrs import frozen

from simulator.core.network.duty import Duty


@frozen
class Point:
    """A station as the engine sees it. Separate lines need one crew that serves nothing else."""

    capacity: int | None = None
    separate: bool = False
    preempt: bool = False
    unlimited: bool = False


@frozen
class Crew:
    """Servers who are alike, and come and go together."""

    count: int
    serves: tuple[int, ...]
    duty: Duty
    hands_over: bool = False
    speed: float = 1.0


@frozen
class Layout:
    """Stations count from 0. Servers count from 1, crew by crew, and the lowest is asked first."""

    points: tuple[Point, ...]
    crews: tuple[Crew, ...]
    sends_away_at: float = inf
