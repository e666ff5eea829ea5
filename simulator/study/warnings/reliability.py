"""Warnings that a sample's confidence intervals cannot be taken at their word.

An interval assumes that the estimate is roughly normal. That fails when a few replications make up
most of it: with rare events, skewed waits or heavy-tailed service times.
"""

from collections.abc import Iterator

from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE, skewness
from simulator.stats.estimates import estimate_metric
from simulator.stats.metrics import METRICS

_REPLICATIONS = Key("run.replications")

_TOO_SKEWED = 0.45  # The skewness of the mean of 20 exponential values.
_FEWEST_SIGHTINGS = 10  # Of an event, as an effective number of replications.
_COMMON = 0.8  # An event that is seen in this share of the replications is not rare.
_HEAVY_TAILED = 2  # A service time's coefficient of variation: its sd over its mean.
_LARGEST_VARIATION = 1e3  # A larger coefficient is taken as this, so that no power overflows.
_SERVICES_FOR_ONE_PERCENT = 10_000  # For a mean to within 1%, at a coefficient of variation of 1.


def reliability_warnings(model: Model, sample: Sample) -> Iterator[Message]:
    """Yield a warning for each reason to doubt the confidence intervals."""
    if sample.replications < 2:
        yield Message("study.one_replication", key=_REPLICATIONS)
    # Where a search chose the number of replications, the user's setting is not the remedy.
    user_can_add = sample.replications == model.replications
    advice = Message("study.raise_replications", key=_REPLICATIONS) if user_can_add else None
    if not sample.daily["served"].any():
        yield Message("study.nobody_served")
    elif rare := list(_rare_events(model, sample, advice)):
        yield from rare
    elif skewness(estimate_metric(sample, 0, "mean_wait").influence)[WHOLE] > _TOO_SKEWED:
        yield Message("study.skewed_waits", advice=advice)
    advice = Message("study.raise_until_settled", key=_REPLICATIONS) if user_can_add else None
    yield from _heavy_tails(model, sample, advice)


def _rare_events(model: Model, sample: Sample, advice: Message | None) -> Iterator[Message]:
    """Warn of each share that rests on few events, or on none although they could happen."""
    daily = sample.daily
    zero_needs_warning = {
        "p_left": any(one.capacity is not None and not one.blocks for one in model.stations),
        "p_abandoned": any(one.patience or one.balk for one in model.classes),
        "p_wait": False,
    }
    for name, warns_of_zero in zero_needs_warning.items():
        metric = METRICS[name]
        counts = daily[metric.numerator]
        days_seen = int((counts > 0).sum())
        # The effective number of replications is (Σx)² / Σx².
        few_carry_it = counts.sum() ** 2 < _FEWEST_SIGHTINGS * counts @ counts
        if not days_seen and warns_of_zero:
            customers = daily["arrived"].sum()
            yield Message("study.never_seen", metric=metric.description, customers=float(customers))
        elif 0 < days_seen < _COMMON * len(daily) and few_carry_it:
            yield Message(
                "study.rarely_seen",
                metric=metric.description,
                seen=days_seen,
                replications=Message("study.replications", count=len(daily)),
                advice=advice,
            )


def _heavy_tails(model: Model, sample: Sample, advice: Message | None) -> Iterator[Message]:
    """Warn of each service time whose longest values are too rare to have been sampled well."""
    stages = {stage.key: stage for one in model.classes for stage in one.stages}
    for key, stage in stages.items():
        variation = stage.service.sd / stage.mean if stage.mean else 0
        # Waits grow with the mean square, and a lognormal's is known well only after so many.
        enough = _SERVICES_FOR_ONE_PERCENT * (1 + min(variation, _LARGEST_VARIATION) ** 2) ** 4
        if variation >= _HEAVY_TAILED and sample.daily["served"].sum() < enough:
            yield Message("study.heavy_tailed", key=key, variation=variation, advice=advice)
