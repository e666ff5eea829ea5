"""When a sample's intervals cannot be taken at their word."""

from collections.abc import Iterator

from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE, measure, skew_of
from simulator.stats.metrics import METRICS
from simulator.study.wording import about

_HEAVY = 2  # A service time's sd over its mean.
_TOO_SKEWED = 0.45  # That of the mean of 20 exponential values.
_FEWEST_SIGHTINGS = 10


def doubts(model: Model, sample: Sample) -> Iterator[str]:
    daily = sample.daily
    if len(daily) < 2:
        yield "One replication gives no interval. Raise run.replications."
    if not daily["served"].any():
        yield "Nobody was served in the measured time, so there are no waits."
    elif rare := list(_rarities(model, sample)):
        yield from rare
    elif skew_of(measure(sample, 0, "mean_wait").pulls)[WHOLE] > _TOO_SKEWED:
        yield (
            "The waits are skewed: a few bad days make much of the mean, so its interval may be "
            f"too narrow.{_advice(model, sample)}"
        )
    for key, stage in {s.key: s for kind in model.classes for s in kind.stages}.items():
        spread = stage.service.sd / stage.mean if stage.mean else 0
        # Waits go with the mean square, and a lognormal's is known well only after this many.
        enough = 10_000 * (1 + min(spread, 1e3) ** 2) ** 4
        if spread >= _HEAVY and daily["served"].sum() < enough:
            yield (
                f"{key} is heavy-tailed, with an sd {spread:.2g} times its mean. Rare long "
                "services make much of the wait, so the true waits may lie above their intervals."
                + _advice(model, sample, " until the figures settle")
            )


def _advice(model: Model, sample: Sample, how_far: str = "") -> str:
    """None where a search chose how many replications to run."""
    return f" Raise run.replications{how_far}." * (sample.replications == model.replications)


def _rarities(model: Model, sample: Sample) -> Iterator[str]:
    daily, customers = sample.daily, sample.daily["arrived"].sum()
    possible = {
        "p_left": any(
            station.capacity is not None and not station.blocks for station in model.stations
        ),
        "p_abandoned": any(kind.patience or kind.balk for kind in model.classes),
        "p_wait": False,  # That nobody waits needs no remark.
    }
    for name, remark_on_none in possible.items():
        counts, words = daily[METRICS[name].sum], about(name, model)
        days = int((counts > 0).sum())
        if not days and remark_on_none:
            yield (
                f"The {words} was 0 among {customers:,.0f} customers. That shows that it is rare, "
                "not that it is impossible."
            )
        elif (
            0 < days < 0.8 * len(daily) and counts.sum() ** 2 < _FEWEST_SIGHTINGS * counts @ counts
        ):
            yield (
                f"The {words} rests on rare events, seen in {days} of {len(daily):,} replications, "
                f"so its interval may be too narrow.{_advice(model, sample)}"
            )
