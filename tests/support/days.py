"""A replication's events and visits, for tests that look inside one."""

import numpy as np

from simulator.replication.arrays import table
from simulator.replication.laws import LAW, draw, numbers_of
from simulator.study import records
from simulator.study.records import COLUMNS, each_visit


def events_of(scenario):
    return list(records.events_of(scenario))


def visits_of(scenario, engine="kernel", replications=1):
    rows = []
    each_visit(scenario, replications, engine, rows.extend)
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows]


def constant(value):
    return {"distribution": "constant", "value": value}


def draws_of(law, count):
    record = table(LAW, [dict(zip(("kind", "a", "b", "c"), numbers_of(law), strict=False))])[0]
    stream = np.random.default_rng(2)
    return np.array([draw(record, None, stream) for _ in range(count)])
