"""Reading a rendered file without options, and judging the result against the truth."""

import re

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.logs.log import InMemory, read_log
from simulator.logs.options import checked
from simulator.logs.visits import Visits
from tests.logs.rendering.truth import Figures, by_hour

VERDICTS = ("right", "asked", "refused", "wrong")
ROUNDING = 0.01  # A cell is within half a second of a mean that is over two minutes.


@frozen
class Judgement:
    """One of the verdicts, the reason for it, and whatever the reader gave."""

    verdict: str
    reason: str
    found: Figures | None = None
    notes: tuple = ()


def judge(rendering):
    """Return the judgement on how a file is read. An unexpected exception is not caught."""
    try:
        log = read_log(InMemory("log.csv", rendering.text.encode()), checked({}))
    except InputError as error:
        return Judgement("asked" if error.cause.options else "refused", str(error))
    found = _of_visits(log) if isinstance(log, Visits) else _of_tallies(log)
    notes = tuple(str(note) for note in log.notes)
    faults = _faults(rendering, found, notes)
    return Judgement("wrong" if faults else "right", ", ".join(faults), found, notes)


def _faults(rendering, found, notes):
    """Return the names of the figures that differ from the truth."""
    truth = rendering.truth
    names = ("arrivals", "days", "by_hour")
    faults = [name for name in names if getattr(found, name) != getattr(truth, name)]
    # Those offered but not answered may have gone elsewhere, so they need not be read as giving up.
    is_pointed_out = any("--abandoned" in note for note in notes)
    may_be_unread = found.gave_up is None and (is_pointed_out or "abandoned" not in rendering.roles)
    if truth.gave_up not in (None, found.gave_up or 0) and not may_be_unread:
        faults.append("gave_up")
    if truth.gave_up is None and found.gave_up:
        faults.append("invented gave_up")
    if truth.services and found.services:
        low = min(truth.services) * (1 - ROUNDING)
        high = max(truth.services) * (1 + ROUNDING)
        if not any(low <= mean <= high for mean in found.services):
            faults.append("service")
    elif found.services:
        faults.append("invented service")
    elif truth.services and not any(_is_named(name, notes) for name in rendering.service_names):
        faults.append("unused service")
    return faults


def _is_named(column, notes):
    return any(re.search(rf"(?<!\w){re.escape(column)}(?!\w)", note) for note in notes)


def _of_visits(log):
    services = log.service[np.isfinite(log.service) & (log.service > 0)]
    return Figures(
        len(log.arrival),
        log.day_count,
        by_hour((time, 1) for time in log.arrival.tolist()),
        (float(services.mean()),) if len(services) else None,
        log.gave_up,
    )


def _of_tallies(log):
    answered = log.count - np.nan_to_num(log.abandoned)
    timed = np.isfinite(log.service)
    services = tuple(
        float(np.average(log.service[timed], weights=weights[timed]))
        for weights in (answered, log.count)
        if weights[timed].sum() > 0
    )
    return Figures(
        round(log.count.sum()),
        log.day_count,
        by_hour(zip(log.start.tolist(), log.count.tolist(), strict=True)),
        services or None,
        round(np.nansum(log.abandoned)) if np.isfinite(log.abandoned).any() else None,
    )
