"""Level 5 as a SimPy model, with the same generator, rounding and buffering as Waitline's."""

import sys

import simpy

from simulator.course.format import three_decimals
from simulator.course.random import doubles, exponentials

fields = sys.stdin.read().split()
servers, capacity, count, seed = map(int, fields[:4])
arrival_rate, service_rate, rest_rate, rest_chance, greedy_chance = map(float, fields[4:])
gaps, services = exponentials(seed, arrival_rate), exponentials(seed + 1, service_rate)
resting, rests, greed = doubles(seed + 2), exponentials(seed + 3, rest_rate), doubles(seed + 4)

env = simpy.Environment()
counters = [simpy.Resource(env) for _ in range(servers)]
write = sys.stdout.write
total_wait = served = left = 0


def choose(greedy):
    for index, counter in enumerate(counters):
        if not counter.users:
            return index
    room = [index for index, counter in enumerate(counters) if len(counter.queue) < capacity]
    if greedy and room:
        return min(room, key=lambda index: len(counters[index].queue))
    return room[0] if room else None


def customer(number, greedy):
    global total_wait, served, left
    name = f"{number}(greedy)" if greedy else str(number)
    arrival = env.now
    stamp = three_decimals(arrival)
    write(f"{stamp} {name} arrives\n")
    index = choose(greedy)
    if index is None:
        left += 1
        write(f"{stamp} {name} leaves\n")
        return
    if counters[index].users:
        write(f"{stamp} {name} waits at server {index + 1}\n")
    with counters[index].request() as turn:
        yield turn
        total_wait += env.now - arrival
        served += 1
        if env.now != arrival:
            stamp = three_decimals(env.now)
        write(f"{stamp} {name} serves by server {index + 1}\n")
        yield env.timeout(next(services))
        write(f"{three_decimals(env.now)} {name} done serving by server {index + 1}\n")
        if next(resting) < rest_chance:
            yield env.timeout(next(rests))


def door():
    for number in range(1, count + 1):
        env.process(customer(number, next(greed) < greedy_chance))
        yield env.timeout(next(gaps))


env.process(door())
env.run()
write(f"[{three_decimals(total_wait / served)} {served} {left}]\n")
