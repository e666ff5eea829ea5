"""A staffing target, and whether a sample meets it."""

import operator
import re
from typing import Literal

from attrs import astuple, frozen

from simulator.core.errors import InputError, brief
from simulator.replication.metrics import METRICS
from simulator.replication.sample import Sample
from simulator.scenario.distributions import Exponential
from simulator.scenario.keys import suggestion
from simulator.scenario.scenario import Profile, Scenario
from simulator.study.intervals import bounds_of, interval

Verdict = Literal["meets", "misses", "undecided"]

# A count is looked at up to about five times as replications are added, and each look is a chance
# to be wrong. Stricter looks keep the whole near 95%.
LOOK_CONFIDENCE = 0.99

# If something never happened, it must have been expected this often for that to mean anything.
_EXPECTED_AT_TARGET = 20

_SIGNS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}
_WORDS = {">=": "at or above", "<=": "at or below", ">": "above", "<": "below"}
_FORM = r"\s*(\w+)\s*([<>]=?)\s*([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(%?)\s*"


@frozen
class Target:
    metric: str
    sign: str
    value: float

    @classmethod
    def parse(cls, text: str) -> "Target":
        parts = re.fullmatch(_FORM, text.replace("≥", ">=").replace("≤", "<="))
        if not parts:
            raise InputError(
                f'a target looks like "service_level>=0.8", not {brief(text)}. In a shell it '
                "needs the quotes"
            )
        metric, sign, number, percent = parts.groups()
        if metric not in METRICS:
            raise InputError(f"there is no metric {brief(metric)}; {suggestion(metric, METRICS)}")
        if percent and not METRICS[metric].is_share:
            raise InputError(f"{metric} is not a share, so its target cannot be a percentage")
        target = cls(metric, sign, float(f"{float(number) / 100:.12g}" if percent else number))
        low, high = bounds_of(metric)
        if not (
            low <= target.value <= min(high, 1e300) and (target.holds(low) or target.holds(high))
        ):
            span = (
                "a share from 0 to 1 (write 80% or 0.8)"
                if high == 1
                else "finite and never negative"
            )
            raise InputError(
                f"the target {target} is unreachable or means nothing: {metric} is {span}"
            )
        return target

    def __str__(self) -> str:
        return f"{self.metric}{self.sign}{self.value:.12g}"

    def in_words(self, scenario: Scenario) -> str:
        metric, unit = METRICS[self.metric], scenario.time_unit
        about = metric.about.format(within=f"{scenario.within:g} {unit}")
        value = f"{100 * self.value:.10g}%" if metric.is_share else f"{self.value:.10g}"
        return f"the {about} {_WORDS[self.sign]} {value}" + f" {unit}" * metric.is_time

    @property
    def needs_more_servers(self) -> bool:
        return self.sign.startswith(">") == METRICS[self.metric].rises

    def holds(self, value: float) -> bool:
        return bool(_SIGNS[self.sign](value, self.value))

    def asks_the_impossible(self, scenario: Scenario) -> bool:
        """Whether it rules out what Poisson arrivals bring about sooner or later, at any count.

        A finite run with many servers would not see it happen, and would call the target met.
        """
        never = 1 if METRICS[self.metric].rises else 0
        bursts = isinstance(scenario.arrivals, Exponential | Profile) and scenario.service.mean > 0
        room, patience = scenario.capacity, scenario.patience
        waits = room != 0 and (patience is None or patience.mean > 0)
        happens = {
            "mean_wait": waits,
            "queue_length": waits,
            "p_wait": room != 0,
            "p_left": room is not None and patience is None,
            "p_abandoned": room is None and patience is not None,
            "service_level": True,
        }.get(self.metric, False)
        return self.needs_more_servers and self.value == never and bursts and happens

    def judge(self, sample: Sample) -> Verdict:
        bounds = bounds_of(self.metric)
        _, low, high, _ = astuple(interval(sample.columns()[self.metric], LOOK_CONFIDENCE, bounds))
        if low is None or high is None or self.holds(low) != self.holds(high):
            return "undecided"
        never_seen = METRICS[self.metric].is_share and low == high and low in bounds
        if never_seen and 0 < abs(self.value - low) * sample.measured < _EXPECTED_AT_TARGET:
            return "undecided"
        return "meets" if self.holds(low) else "misses"
