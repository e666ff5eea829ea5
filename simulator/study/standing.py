"""How a result stands against targets, beyond meeting them over the whole day."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from attrs import frozen

from simulator.errors import InputError
from simulator.messages.phrases import brief, either
from simulator.stats.daily import whole_days
from simulator.study.result import Result
from simulator.study.targets import Target
from simulator.study.wording import Worst, holds, losses, percent, worst_words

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


def misses_of(result: Result, targets: Sequence[Target]) -> list[tuple[float, float]]:
    """The intervals, or days, whose estimate misses some target."""
    found = {
        span
        for target in targets
        for span, value in zip(
            target.places(result.model),
            target.estimates(result.parts[target.subject.cell]),
            strict=True,
        )
        if value is not None and not target.holds(value)
    }
    return sorted(found)


def miss_words(result: Result, targets: Sequence[Target]) -> str:
    """Such as `misses in 3 of 20 intervals`, by the estimates."""
    places = {span for target in targets for span in target.places(result.model)}
    kinds = dict.fromkeys("intervals" if t.every_interval else "days" for t in targets)
    missed = len(misses_of(result, targets))
    if len(places) == 1:
        return "misses" if missed else "does not miss"
    return f"misses in {missed or 'none'} of {len(places)} {either(list(kinds), 'and')}"


def may_be_chance(result: Result, targets: Sequence[Target]) -> str:
    """A clause on the misses that are not beyond doubt. Empty if all are."""
    sure = {span for one in targets for span in one.sure_misses(result.model, result.sample)}
    if not (close := len(set(misses_of(result, targets)) - sure)):
        return ""
    return f", {f'{close} of them' if sure else 'but'} by so little that it may be chance"


def caveats(result: Result, targets: Sequence[Target]) -> list[str]:
    """The sentences that follow an answer."""
    said = [losses(result.parts[0], result.model), *holds(result.stations, result.model)]
    for target, standing in zip(targets, standings(result, targets), strict=True):
        if standing.worst:
            said.append(worst_words(standing.worst, result.model, target.subject.words))
        if standing.days_missed is not None:
            which = "the" if len(targets) == 1 else "that"
            said.append(
                f"Taken whole, {percent(standing.days_missed)} of days miss {which} target."
            )
    if odd := [key for key in result.model.behaviours if key in _MAY_HURT]:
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
