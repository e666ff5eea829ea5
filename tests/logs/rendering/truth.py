"""What really happened: visits to a queue, or the calls of each interval. Times are in seconds."""

import math
from collections import Counter
from datetime import date, timedelta

from attrs import frozen

HOUR = 3600


@frozen
class Figures:
    """What a reader must find. A figure that the file does not show is None."""

    arrivals: int
    days: int
    by_hour: dict
    services: tuple | None  # The mean service, under each defensible weighting of the rows.
    gave_up: int | None


@frozen
class Visit:
    """One customer. The service is None if they gave up."""

    day: date
    arrival: int
    wait: int
    service: int | None
    server: int


@frozen
class Interval:
    """The calls to one queue in one interval. The lengths are totals over the answered calls."""

    day: date
    start: int
    queue: int | None  # None stands for all the queues together.
    answered: int
    abandoned: int
    talk: int
    wrap_up: int
    wait: int

    @property
    def offered(self):
        """Return the number of calls that arrived."""
        return self.answered + self.abandoned

    @property
    def handle(self):
        """Return the talk and the wrap-up together."""
        return self.talk + self.wrap_up


def draw_days(random, count):
    """Return so many days in a row, with or without the weekends."""
    first = date(2022, 1, 1) + timedelta(random.randrange(1400))
    days = [first + timedelta(offset) for offset in range(2 * count + 2)]
    if random.random() < 0.5:
        days = [day for day in days if day.weekday() < 5]
    return days[:count]


def draw_visits(random, tick):
    """Return 20 to 400 visits to a first-come, first-served queue, timed to ``tick`` seconds."""
    total = random.randint(20, 400)
    days = draw_days(random, random.randint(1, min(10, total // 10)))
    mean = random.uniform(200, 800)
    opens = random.randint(8, 10) * HOUR
    work = total / len(days) * mean
    span = min(random.randint(4, 8) * HOUR, work / 0.8)
    servers = math.ceil(work / span)
    visits = []
    for day, count in Counter(days[row % len(days)] for row in range(total)).items():
        free = [0] * servers
        for moment in sorted(random.uniform(opens, opens + span) for _ in range(count)):
            arrival = int(moment // tick) * tick
            server = free.index(min(free))
            wait = max(0, free[server] - arrival)
            patience = math.ceil(random.expovariate(1 / (3 * mean)) / tick) * tick
            if wait > patience:
                visits.append(Visit(day, arrival, patience, None, server))
            else:
                service = math.ceil(random.gammavariate(3, mean / 3) / tick) * tick
                free[server] = arrival + wait + service
                visits.append(Visit(day, arrival, wait, service, server))
    return visits


def draw_intervals(random, days, length, queues):
    """Return the calls of each day, interval and queue, with a peak in the middle of the day."""
    opens = random.randint(7, 9) * HOUR
    closes = random.randint(15, 18) * HOUR
    rate = random.choice((30, 60, 150, 400, 2500)) * length / HOUR
    mean_talk = random.uniform(150, 480)
    mean_wrap_up = random.uniform(20, 70)
    intervals = []
    for day in days:
        for start in range(opens, closes, length):
            shape = 0.5 + math.sin(math.pi * (start - opens) / (closes - opens))
            for queue in range(queues):
                expected = rate * shape / (1 + queue)
                offered = max(1, round(random.gauss(expected, math.sqrt(expected))))
                congestion = random.uniform(0.01, 0.16)
                abandoned = min(offered - 1, int(offered * congestion + random.random()))
                answered = offered - abandoned
                spread = 0.04 + 0.5 / math.sqrt(answered)
                talk = round(mean_talk * random.lognormvariate(0, spread))
                wrap_up = round(mean_wrap_up * random.lognormvariate(0, spread))
                wait = round(400 * congestion * random.uniform(0.6, 1.4))
                totals = (answered * mean for mean in (talk, wrap_up, wait))
                intervals.append(Interval(day, start, queue, answered, abandoned, *totals))
    return intervals


def with_total_queue(intervals, queues):
    """Return the intervals with one more row after each, which adds up its queues."""
    rows = []
    for first in range(0, len(intervals), queues):
        parts = intervals[first : first + queues]
        names = ("answered", "abandoned", "talk", "wrap_up", "wait")
        sums = (sum(getattr(part, name) for part in parts) for name in names)
        rows += [*parts, Interval(parts[0].day, parts[0].start, None, *sums)]
    return rows


def by_hour(times_and_counts):
    """Return the number of arrivals in each hour of the day that has any."""
    hours = Counter()
    for time, count in times_and_counts:
        hours[int(time // HOUR) % 24] += count
    return {hour: round(count) for hour, count in sorted(hours.items()) if count}


def figures_of_visits(visits):
    """Return the figures of a list of visits."""
    services = [visit.service for visit in visits if visit.service is not None]
    return Figures(
        len(visits),
        len({visit.day for visit in visits}),
        by_hour((visit.arrival, 1) for visit in visits),
        (sum(services) / len(services),),
        len(visits) - len(services),
    )


def figures_of_intervals(intervals, service, shows_abandoned):
    """Return the figures of a report. ``service`` is "talk", "handle" or None."""
    arrivals = sum(one.offered for one in intervals)
    answered = sum(one.answered for one in intervals)
    services = None
    if service:
        services = (
            sum(getattr(one, service) for one in intervals) / answered,
            sum(getattr(one, service) / one.answered * one.offered for one in intervals) / arrivals,
        )
    return Figures(
        arrivals,
        len({one.day for one in intervals}),
        by_hour((one.start, one.offered) for one in intervals),
        services,
        arrivals - answered if shows_abandoned else None,
    )
