"""A replication's customers, each with their whole route.

Each purpose has its own stream, and every visit takes one draw from each, whatever becomes of it.
So two scenarios with the same seed meet the same people, and the size of a block changes nothing.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from simulator.replication.arrays import NONE, Counts, Record, Records, record
from simulator.replication.laws import draw, find
from simulator.replication.streams import Streams, seed_streams, uniform
from simulator.replication.visits import BLOCK, OPEN, Ring, at

GAPS, PROFILE, BOOKINGS = range(3)

# A class, and then its next arrival. Laws and streams are indices; first and end are of steps.
DOOR = record(
    floats="total period no_show greedy time clock stretch",
    wholes="source gaps batch day_factor show_stream greed_stream first end stop booking people",
)
STOP = record(
    floats="rest_chance", wholes="service patience rest rest_stream then route_stream first end"
)
WALKER = record(wholes="stop", flags="greedy")  # The customer whose route is being drawn.


class Draws(NamedTuple):
    end: float
    seed: Any
    keys: Counts
    laws: Records
    steps: Records
    stops: Records
    doors: Records
    walker: Records
    streams: Streams


def begin_day(draws: Draws, replication: int) -> None:
    seed_streams(draws.streams, draws.keys, draws.seed, replication)
    draws.walker[0]["stop"] = NONE
    for number in range(len(draws.doors)):
        door = draws.doors[number]
        factor = draw_or(draws, door["day_factor"], 1.0)
        door["stretch"] = 1 / factor if factor > 1e-300 else inf
        door["time"], door["clock"] = (0.0 if door["stretch"] < inf else inf), 0.0
        door["booking"], door["people"] = door["first"], 0
        await_arrival(draws, door)


def draw_block(draws: Draws, ring: Ring) -> None:
    cursor, walker, doors = ring.cursor[0], draws.walker[0], draws.doors
    if len(draws.stops) == 1 and draws.stops[0]["route_stream"] == NONE and comes_singly(doors[0]):
        draw_plain_block(draws, ring)
        return
    stop, greedy, first = walker["stop"], walker["greedy"], cursor["drawn"]
    for index in range(first, first + BLOCK):
        visit = at(ring.visits, index)
        visit["first"] = stop == NONE
        if stop == NONE:
            door = doors[0]
            for other in range(1, len(doors)):
                door = doors[other] if doors[other]["time"] < door["time"] else door
            if door["time"] >= draws.end:
                cursor["all_drawn"] = True
                return
            visit["joined"], stop = door["time"], door["stop"]
            greedy = happens(draws, door["greed_stream"], door["greedy"])
            cursor["customers"] += 1
            door["people"] -= 1
            await_arrival(draws, door)
        visit["stop"], visit["greedy"] = stop, greedy
        draw_times(draws, visit, draws.stops[stop])
        stop = draw_next_stop(draws, draws.stops[stop])
        visit["last"], cursor["drawn"] = stop == NONE, index + 1
        if stop == NONE:
            cursor["ready"] = index + 1
    walker["stop"], walker["greedy"] = stop, greedy


def comes_singly(door: Record) -> bool:
    return bool(door["source"] != BOOKINGS and door["batch"] == NONE)


def draw_plain_block(draws: Draws, ring: Ring) -> None:
    """What ``draw_block`` comes to for one class, who come singly and make one visit."""
    cursor, door, stop = ring.cursor[0], draws.doors[0], draws.stops[0]
    index, end = cursor["drawn"], cursor["drawn"] + BLOCK
    while index < end and door["time"] < draws.end:
        visit = at(ring.visits, index)
        visit["joined"], visit["stop"], visit["first"], visit["last"] = door["time"], 0, True, True
        visit["greedy"] = happens(draws, door["greed_stream"], door["greedy"])
        draw_times(draws, visit, stop)
        draw_gap(draws, door)
        index += 1
    cursor["customers"] += index - cursor["drawn"]
    cursor["drawn"], cursor["ready"], cursor["all_drawn"] = index, index, index < end


def draw_times(draws: Draws, visit: Record, stop: Record) -> None:
    visit["fate"], visit["server"], visit["interrupted"] = OPEN, 0, False
    visit["service"] = draw_or(draws, stop["service"], 0.0)
    visit["patience"] = draw_or(draws, stop["patience"], inf)
    rest = draw_or(draws, stop["rest"], 0.0)
    visit["rest"] = rest if happens(draws, stop["rest_stream"], stop["rest_chance"]) else 0.0


def draw_next_stop(draws: Draws, stop: Record) -> int:
    if stop["route_stream"] == NONE:
        return int(stop["then"])
    chance = uniform(draws.streams[stop["route_stream"]])
    return int(find(draws.steps, stop["first"], stop["end"], chance)["value"])


def await_arrival(draws: Draws, door: Record) -> None:
    while door["people"] == 0 and door["time"] < draws.end:
        if door["source"] == BOOKINGS:
            booking = draws.steps[door["booking"]]  # The last is at infinity.
            door["booking"] += 1
            door["time"] = booking["value"]
            comes = happens(draws, door["show_stream"], 1 - door["no_show"])
            door["people"] = int(booking["scale"]) if comes else 0
        else:
            draw_gap(draws, door)
            door["people"] = 1 if door["batch"] == NONE else int(draw_or(draws, door["batch"], 0.0))


def draw_gap(draws: Draws, door: Record) -> None:
    door["clock"] += draw_or(draws, door["gaps"], 0.0) * door["stretch"]
    door["time"] = door["clock"] if door["source"] == GAPS else by_profile(draws, door)


def by_profile(draws: Draws, door: Record) -> float:
    """From a number of expected arrivals to the time by which that many are expected.

    This turns a Poisson process of rate 1 into one that follows the profile, exactly.
    """
    cycles = np.floor(door["clock"] / door["total"])
    in_cycle = door["clock"] - cycles * door["total"]
    step = find(draws.steps, door["first"], door["end"], in_cycle)
    time = cycles * door["period"] + step["value"] + (in_cycle - step["base"]) / step["scale"]
    return float(max(time, door["time"]))  # Rounding must not send time backwards.


def draw_or(draws: Draws, law: int, otherwise: float) -> float:
    return otherwise if law == NONE else draw(draws.laws[law], draws.steps, draws.streams[law])


def happens(draws: Draws, stream: int, chance: float) -> bool:
    """What is certain has no stream."""
    return stream == NONE or uniform(draws.streams[stream]) < chance
