"""Shrinkage: the share of paid time that people spend away, as on leave or in training."""

from math import ceil

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.model.limits import MAX_SHRINKAGE


def checked_shrinkage(share: float) -> float:
    """Return a shrinkage as it is, and refuse anything but a share from 0 to 99%."""
    is_number = isinstance(share, int | float) and not isinstance(share, bool)
    if not (is_number and 0 <= share <= MAX_SHRINKAGE):
        raise InputError(Message("study.bad_shrinkage", value=share))
    return share


def positions_for(count: int, shrinkage: float) -> int:
    """Return how many people to employ so that, on average, ``count`` of them are there."""
    return ceil(round(count / (1 - shrinkage), 9))
