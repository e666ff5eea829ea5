"""How a result stands against targets, beyond meeting them over the whole day."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from attrs import frozen

from simulator.core.errors import InputError, brief
from simulator.study.days import whole_days
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import Worst, holds, losses, percent, worst_words
from simulator.text.columns import either

_MAY_HURT = ("retry", "route", "population", "after", "when_full", "held_through")


@frozen
class Standing:
    """``days_missed`` is the share of replications whose own figure misses the target."""

    target: str
    worst: Worst | None
    days_missed: float | None


def standings(result: Result, targets: Sequence[Target]) -> tuple[Standing, ...]:
    found = []
    for target in targets:
        cell = target.subject.cell
        days = whole_days(result.sample, cell, target.metric)
        missed = [not target.holds(value) for value in days[~np.isnan(days)].tolist()]
        worst = target.worst(result.parts[cell])
        found.append(Standing(str(target), worst, sum(missed) / len(missed) if missed else None))
    return tuple(found)


def caveats(result: Result, targets: Sequence[Target]) -> list[str]:
    """The sentences that follow an answer."""
    said = [losses(result.parts[0], result.scenario), *holds(result.stations, result.scenario)]
    for target, standing in zip(targets, standings(result, targets), strict=True):
        if standing.worst:
            said.append(worst_words(standing.worst, result.scenario, target.subject.words))
        if standing.days_missed is not None:
            which = "the" if len(targets) == 1 else "that"
            said.append(
                f"Taken whole, {percent(standing.days_missed)} of days miss {which} target."
            )
    if odd := [key for key in result.scenario.habits if key in _MAY_HURT]:
        said.append(
            f"With {either(odd, 'and')}, one more server can make something worse. So this was "
            "simulated as it stands, but something cheaper might hold too."
        )
    return [sentence for sentence in said if sentence]


def checked_shrinkage(share: float) -> float:
    if isinstance(share, bool) or not isinstance(share, int | float) or not 0 <= share <= 0.99:
        raise InputError(f"shrinkage must be a share from 0 to 99%, not {brief(share)}")
    return share


def positions_for(count: int, shrinkage: float) -> int:
    """People to employ so that ``count`` are there when a share of paid time is spent away."""
    return ceil(round(count / (1 - shrinkage), 9))
