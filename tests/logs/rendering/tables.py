"""The columns of each kind of file, and the true figures that those columns show."""

from attrs import evolve, frozen

from tests.logs.rendering import truth

VISIT_COLUMNS = (
    ("start", "end"),
    ("service",),
    ("wait", "service"),
    ("start", "service"),
    ("wait", "end"),
    ("start", "end", "service"),
    ("start", "end", "wait", "service"),
)
COUNT_COLUMNS = (
    ("offered",),
    ("offered", "abandoned"),
    ("offered", "answered"),
    ("answered", "abandoned"),
    ("offered", "answered", "abandoned"),
    ("offered", "answered", "abandoned"),
)
SERVICE_COLUMNS = (
    (),
    ("handle",),
    ("handle",),
    ("talk",),
    ("talk", "wrap_up"),
    ("handle", "talk", "wrap_up"),
)
QUEUES = ("Sales", "Support", "Billing")
STEPS = ("Registration", "Consultation")


@frozen
class Column:
    """One column of text. ``total`` is its cell in a row of totals."""

    role: str
    header: str
    cells: list
    is_length: bool = False
    total: str = ""


def _dates(random, words, formats, days):
    """Return the columns that give the days: none, one, or a year, a month and a day."""
    if len(set(days)) == 1 and random.random() < 0.4:
        return []
    if random.random() < 0.15:
        parts = ("year", "month", "day")
        return [Column(p, words[p], [str(getattr(day, p)) for day in days]) for p in parts]
    columns = [Column("date", words["date"], [formats.date(day) for day in days])]
    if random.random() < 0.12:
        columns.append(Column("year", words["year"], [str(day.year) for day in days]))
    return columns


def _stamped(formats, days, times):
    """Return each time with its date before it, and leave blank times blank."""
    pairs = zip(days, times, strict=True)
    return [f"{formats.date(day)} {time}" if time else "" for day, time in pairs]


def _may_stamp(random, formats):
    """Return whether the date and the time share a cell."""
    return formats.clock in ("24-hour", "am/pm") and random.random() < 0.35


def _tick(random, formats):
    """Return the precision of a log's clock, in seconds."""
    return 60 if formats.clock == "hhmm" or random.random() < 0.25 else 1


def _some(random, columns):
    return [column for column in columns if random.random() < 0.35]


def visit_log(random, words, formats):
    """Return the columns and figures of a log with a row for each customer."""
    tick = _tick(random, formats)
    visits = truth.draw_visits(random, tick)
    days = [visit.day for visit in visits]
    roles = ("arrival", *random.choice(VISIT_COLUMNS))
    has_outcome = random.random() < 0.5 or roles == ("arrival", "wait", "end")
    no_service = random.choice(("", formats.length(0))) if has_outcome else formats.length(0)

    def cell(role, visit):
        if role == "arrival":
            return formats.time(visit.arrival, tick == 1)
        if role == "wait":
            return formats.length(visit.wait)
        if visit.service is None:
            return no_service if role == "service" else ""
        if role == "service":
            return formats.length(visit.service)
        start = visit.arrival + visit.wait
        return formats.time(start if role == "start" else start + visit.service, tick == 1)

    is_stamped = _may_stamp(random, formats)
    columns = [] if is_stamped else _dates(random, words, formats, days)
    for role in roles:
        cells = [cell(role, visit) for visit in visits]
        is_length = role in ("wait", "service")
        if is_stamped and not is_length:
            cells = _stamped(formats, days, cells)
        columns.append(Column(role, words[role], cells, is_length))
    if has_outcome:
        cells = [words["served" if visit.service else "left"] for visit in visits]
        columns.append(Column("outcome", words["outcome"], cells))
    first = random.choice((1, 1001, 480_213))
    extras = [
        Column("id", words["case"], [str(first + row) for row in range(len(visits))]),
        Column("age", words["age"], [str(random.randint(18, 90)) for _ in visits]),
        Column("desk", words["desk"], [str(v.server + 1) if v.service else "" for v in visits]),
    ]
    return columns + _some(random, extras), truth.figures_of_visits(visits)


def event_log(random, words, formats):
    """Return the columns and figures of a log with a row for each start and each completion.

    The starts stand for arrivals. If there is a second step, the figures are those of the first,
    and a reader is expected to ask which step is meant.
    """
    tick = _tick(random, formats)
    served = [visit for visit in truth.draw_visits(random, tick) if visit.service]
    visits = [evolve(visit, arrival=visit.arrival + visit.wait, wait=0) for visit in served]
    has_second_step = random.random() < 0.25
    events = []
    for case, visit in enumerate(visits, random.choice((1, 5001))):
        end = visit.arrival + visit.service
        spans = [(STEPS[0], visit.arrival, end)]
        if has_second_step:
            spans.append((STEPS[1], end + 60, end + 60 * random.randint(3, 20)))
        for step, began, ended in spans:
            events.append((visit.day, began, case, step, words["began"]))
            events.append((visit.day, ended, case, step, words["ended"]))
    if random.random() < 0.6:
        events.sort()
    days, times, cases, steps, transitions = zip(*events, strict=True)
    cells = [formats.time(time, tick == 1) for time in times]
    if _may_stamp(random, formats):
        columns = []
        cells = _stamped(formats, days, cells)
    else:
        columns = _dates(random, words, formats, days)
    prefix = random.choice(("", "C-"))
    columns += [
        Column("timestamp", words["timestamp"], cells),
        Column("case", words["case"], [f"{prefix}{case}" for case in cases]),
        Column("event", words["event"], list(transitions)),
    ]
    if has_second_step or random.random() < 0.5:
        columns.append(Column("step", words["step"], list(steps)))
    ages = {case: str(random.randint(18, 90)) for case in cases}
    extras = [Column("age", words["age"], [ages[case] for case in cases])]
    return columns + _some(random, extras), truth.figures_of_visits(visits)


def _labels(random, formats, starts, length):
    """Return the label of each interval: its start or its range, perhaps in whole hours."""
    if length == truth.HOUR and random.random() < 0.4:
        formats = evolve(formats, clock="hours")
    if random.random() < 0.3:
        dash = random.choice(("-", " - ", "–"))
        return [f"{formats.time(start)}{dash}{formats.time(start + length)}" for start in starts]
    return [formats.time(start) for start in starts]


def report(random, words, formats):
    """Return the columns and figures of a report with a row for each interval and queue."""
    length = random.choice((15, 30, 60)) * 60
    queues = random.choice((1, 1, 1, 2, 3))
    days = truth.draw_days(random, random.randint(1, 10 // queues))
    intervals = truth.draw_intervals(random, days, length, queues)
    rows = intervals
    if queues > 1 and random.random() < 0.4:
        rows = truth.with_total_queue(intervals, queues)
    row_days = [row.day for row in rows]
    if _may_stamp(random, formats):
        columns = []
        labels = _stamped(formats, row_days, [formats.time(row.start) for row in rows])
    else:
        columns = _dates(random, words, formats, row_days)
        labels = _labels(random, formats, [row.start for row in rows], length)
    columns.append(Column("interval", words["interval"], labels))
    if queues > 1:
        names = [words["total"] if row.queue is None else QUEUES[row.queue] for row in rows]
        columns.append(Column("queue", words["queue"], names))
    counts = random.choice(COUNT_COLUMNS)
    for role in counts:
        cells = [formats.number(getattr(row, role)) for row in rows]
        total = formats.number(sum(getattr(one, role) for one in intervals))
        columns.append(Column(role, words[role], cells, total=total))

    services = random.choice(SERVICE_COLUMNS)
    # A total gives a mean only if the file shows how many calls were answered.
    as_totals = len(counts) > 1 and random.random() < 0.3
    for role in services:
        values = [getattr(row, role) / (1 if as_totals else row.answered) for row in rows]
        header = f"{words['total' if as_totals else 'mean']} {words[role]}"
        if random.random() < 0.25:
            header = words[role]
        columns.append(Column(role, header, [formats.length(value) for value in values], True))
    if random.random() < 0.5:
        cells = [formats.length(row.wait / row.answered) for row in rows]
        columns.append(Column("wait", f"{words['mean']} {words['wait']}", cells, True))

    sign = random.choice(("", "%"))
    levels = [formats.number(max(5, 100 - row.wait / row.answered / 2), 1) + sign for row in rows]
    lost = [formats.number(100 * row.abandoned / row.offered, 1) + sign for row in rows]
    agents = [str(row.handle // length + random.randint(1, 3)) for row in rows]
    extras = [
        Column("agents", words["agents"], agents),
        Column("level", f"{words['level']} %", levels),
        Column("lost", f"% {words['abandoned']}", lost),
    ]
    service = None
    if services:
        service = "talk" if services == ("talk",) else "handle"
    figures = truth.figures_of_intervals(intervals, service, len(counts) > 1)
    return columns + _some(random, extras), figures


def grid(random, words, formats):
    """Return the columns and figures of a grid of counts, with days across or down."""
    length = random.choice((15, 30, 60, 60)) * 60
    days = truth.draw_days(random, random.randint(3, 10))
    intervals = truth.draw_intervals(random, days, length, 1)
    starts = sorted({one.start for one in intervals})
    down = _labels(random, formats, starts, length)
    across = [formats.date(day) for day in days]
    if len(days) <= 5 and random.random() < 0.5:
        across = [f"{day:%a}" for day in days]
    counts = [[one.offered for one in intervals if one.day == day] for day in days]
    corner = words["interval"]
    if random.random() < 0.5:
        down, across = across, down
        counts = list(zip(*counts, strict=True))
        corner = words["date"]
    if random.random() < 0.3:
        across = [*across, words["total"]]
        counts = [*counts, [sum(row) for row in zip(*counts, strict=True)]]
    columns = [Column("labels", random.choice((corner, corner, "")), down)]
    for header, values in zip(across, counts, strict=True):
        cells = [formats.number(value) for value in values]
        columns.append(Column("count", header, cells, total=formats.number(sum(values))))
    return columns, truth.figures_of_intervals(intervals, None, False)


KINDS = {"visits": visit_log, "events": event_log, "report": report, "grid": grid}
