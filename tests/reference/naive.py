"""The levels' rules written the slow, obvious way, sharing no code with the product.

As a program it reads a clean file on stdin:  naive.py LEVEL [--self-checks] [FAULT]
A FAULT breaks one rule on purpose, as students' programs do.
"""

import itertools
import math
import sys
from decimal import ROUND_HALF_UP, Decimal

FAULTS = ("python-rounding", "greedy-last", "arrivals-first", "resting-is-idle")
ALL_FAULTS = (*FAULTS, "served-twice", "stuck-after-rest", "sums-apart", "two-faults")


def rounded(number):
    """Return a number as Java's %.3f prints it."""
    return str(Decimal(repr(float(number))).quantize(Decimal("0.001"), ROUND_HALF_UP))


def uniforms(seed):
    """Yield what java.util.Random's nextDouble() returns, call after call."""
    seed = int.from_bytes((seed % 2**32).to_bytes(4), signed=True)
    state = (seed ^ 25214903917) % 2**48
    while True:
        halves = []
        for bits in (26, 27):
            state = (state * 25214903917 + 11) % 2**48
            halves.append(state // 2 ** (48 - bits))
        yield (halves[0] * 2**27 + halves[1]) / 2**53


def parse(level, self_checks, text):
    """Return the day that a level's input describes.

    A day is (servers, self-checks, capacity, people, services, rests), and each person is (arrival,
    service, greedy). ``services`` is None if people bring their own service times.
    """
    words = text.split()

    def take(kind=int):
        return kind(words.pop(0))

    seed = take() if level == 5 and self_checks else None
    servers = take()
    machines = take() if self_checks else 0
    capacity = take() if level > 1 else 1
    # In levels 1 to 3, a customer has as many fields as the level's number.
    count = take() if level > 3 else len(words) // level
    people = []
    if level < 5:
        for _ in range(count):
            arrival = take(float)
            service = take(float) if level > 1 else 1.0
            greedy = level == 3 and take(str) == "true"
            people.append((arrival, service, greedy))
        rests = iter(map(float, words)) if level == 4 else itertools.repeat(0)
        return servers, machines, capacity, people, None, rests
    if not self_checks:
        seed = take()
    arrival_rate, service_rate, rest_rate, rest_chance, greedy_chance = (
        take(float) for _ in range(5)
    )
    gaps, services, resting, lengths, greed = (uniforms(seed + n) for n in range(5))
    now = 0.0
    for _ in range(count):
        people.append((now, None, next(greed) < greedy_chance))
        now += -math.log(next(gaps)) / arrival_rate
    rests = (-math.log(next(lengths)) / rest_rate if u < rest_chance else 0 for u in resting)
    services = (-math.log(u) / service_rate for u in services)
    return servers, machines, capacity, people, services, rests


def log(level, self_checks, text, fault=None):
    """Return the log of a level's input, with one rule broken if a fault is named."""
    return run(parse(level, self_checks, text), fault)


def run(day, fault=None, early=False, lowest=False):
    """Return the log of a day, as ``parse`` gives it.

    With ``early``, rests print and each self-check has its own line, as in 2019. With ``lowest``,
    the shared line feeds the lowest-numbered free self-check, as in 2022.
    """
    servers, machines, capacity, people, services, rests = day
    if fault == "two-faults":
        if capacity == 0:
            raise ZeroDivisionError("the second fault is a crash at capacity 0")
        fault = "stuck-after-rest"
    in_use = set()
    starts = []
    arrivals = []
    show = "{:.3f}".format if fault == "python-rounding" else rounded
    idle = [True] * (servers + machines)
    self_check_lines = machines if early else min(machines, 1)
    lines = [[] for _ in range(servers + self_check_lines)]
    pending = []
    order = itertools.count()
    printed = []
    total_wait = served = left = 0

    def schedule(time, number, kind, place=None, from_line=False):
        late = fault == "arrivals-first" and (kind == "done" or from_line)
        pending.append((time, late, number, next(order), kind, place))

    def name(place):
        return f"{'server' if place < servers else 'self-check'} {place + 1}"

    def take_next(time, server):
        line = lines[min(server, len(lines) - 1)]
        idle[server] = not line
        if line:
            number = line[0] if fault == "served-twice" else line.pop(0)
            schedule(time, number, "serves", server, from_line=True)

    for number, (arrival, _, _) in enumerate(people, 1):
        schedule(arrival, number, "arrives")
    while pending:
        pending.sort()
        now, _, number, _, kind, place = pending.pop(0)
        if kind == "back":
            if early:
                printed.append(f"{show(now)} server {place + 1} back\n")
            if fault == "stuck-after-rest":
                idle[place] = True
            else:
                take_next(now, place)
            continue
        arrival, service, greedy = people[number - 1]
        words, after = kind, ""
        if kind == "arrives":
            room = [i for i, line in enumerate(lines) if len(line) < capacity]
            if greedy:
                room.sort(key=lambda i: (len(lines[i]), -i if fault == "greedy-last" else i))
            if True in idle:
                schedule(now, number, "serves", idle.index(True))
                idle[idle.index(True)] = False
            elif room:
                lines[room[0]].append(number)
                schedule(now, number, "waits", room[0])
            else:
                schedule(now, number, "leaves")
        elif kind == "serves":
            if lowest and place >= servers:
                best = min(set(range(servers, servers + machines)) - in_use)
                idle[place], idle[best] = idle[best], False
                pending[:] = [
                    (*one[:5], place) if one[4:] == ("serves", best) else one for one in pending
                ]
                place = best
            in_use.add(place)
            starts.append(now)
            arrivals.append(arrival)
            if fault == "served-twice":
                lines[:] = [[one for one in line if one != number] for line in lines]
            words = f"serves by {name(place)}"
            total_wait += now - arrival
            served += 1
            schedule(now + (next(services) if services else service), number, "done", place)
        elif kind == "waits":
            words = f"waits at {name(place)}"
        elif kind == "leaves":
            left += 1
        else:
            words = f"done serving by {name(place)}"
            in_use.discard(place)
            if rest := next(rests) if place < servers else 0:
                if early:
                    after = f"{show(now)} server {place + 1} rest\n"
                schedule(now + rest, 0, "back", place)
                idle[place] = fault == "resting-is-idle"
            else:
                take_next(now, place)
        mark = "(greedy)" if greedy else ""
        printed.append(f"{show(now)} {number}{mark} {words}\n{after}")
    if fault == "sums-apart":
        total_wait = sum(starts) - sum(arrivals)
    return "".join(printed) + f"[{show(total_wait / served if served else 0)} {served} {left}]\n"


if __name__ == "__main__":
    fault = next((word for word in sys.argv if word in ALL_FAULTS), None)
    print(log(int(sys.argv[1]), "--self-checks" in sys.argv, sys.stdin.read(), fault), end="")
