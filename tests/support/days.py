"""A replication's events and visits, for tests that look inside one."""

import numpy as np

from simulator.replication import records
from simulator.replication.draw.sampling import sampler_of
from simulator.replication.draw.streams import RandomStream
from simulator.replication.records import COLUMNS, each_visit


def events_of(scenario):
    """Return the events of the first replication of a scenario without a week."""
    return list(records.events_of(scenario.model.runs[0]))


def visits_of(scenario, engine="kernel", replications=1):
    """Return each visit as a dict, by the columns of the CSV file of records."""
    rows = []
    each_visit(scenario.model, replications, engine, rows.extend)
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows]


def constant(value):
    """Return the table of a constant distribution."""
    return {"distribution": "constant", "value": value}


def draws_of(distribution, count):
    """Return an array of values drawn from a distribution, always from the same seed."""
    stream = RandomStream(2, 0)
    stream.begin(0)
    sampler = sampler_of(distribution, lambda: stream)
    return np.array([sampler.draw() for _ in range(count)])
