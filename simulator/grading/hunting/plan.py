"""Choosing, by our own engine and at no cost to the program, which inputs to try first."""

from collections import Counter
from collections.abc import Iterator
from random import Random

from simulator.course.stage import CourseStage
from simulator.grading.hunting.situations import situations
from simulator.grading.trial_inputs import TrialInput, at_random

POOL = 4000  # How many inputs are looked through for one stage.
_SIZE_OF_A_RUN = 8  # In customers: what starting the program costs, against reading a long input.


def cover(stage: CourseStage, random: Random, pool: int, unsorted: bool) -> Iterator[TrialInput]:
    """Small inputs that between them show every situation, the rarest first. Then others again."""
    trials = (at_random(stage, random, unsorted) for _ in range(pool))
    left = [(trial, situations(trial)) for trial in trials]
    seen = Counter(name for _, shown in left for name in shown)
    for _ in range(2):
        wanted = set(seen)
        while left:
            worth = [
                sum(1 / seen[name] for name in sorted(shown & wanted))
                / (_SIZE_OF_A_RUN + trial.customers)
                for trial, shown in left
            ]
            if not max(worth):
                break
            best, shown = left.pop(worth.index(max(worth)))
            wanted -= shown
            yield best
