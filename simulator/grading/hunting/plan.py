"""Choosing which inputs `hunt` tries first.

Starting a program is slow, and Waitline's own engine is not. So many random inputs are run here,
and a greedy set cover picks a few that between them show every situation.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random

from simulator.course.stage import CourseStage
from simulator.grading.hunting.situations import situations
from simulator.grading.trial_inputs import TrialInput, at_random

POOL = 4000  # How many inputs are looked through for one stage.
_SIZE_OF_A_RUN = 8  # In customers: what starting the program costs, against reading a long input.
_COVERS = 2  # A situation that hides a fault in one input may reveal it in another.


def cover(stage: CourseStage, random: Random, pool: int, unsorted: bool) -> Iterator[TrialInput]:
    """Yield small inputs that between them show every situation twice, the rarest first.

    They are picked from ``pool`` random inputs.
    """
    trials = (at_random(stage, random, unsorted) for _ in range(pool))
    candidates = [(trial, situations(trial)) for trial in trials]
    frequency = Counter(name for _, shown in candidates for name in shown)

    def worth(trial: TrialInput, new_situations: frozenset[str]) -> float:
        # Sorting fixes the order of the sum, so that a seed always gives the same plan.
        rarity = sum(1 / frequency[name] for name in sorted(new_situations))
        return rarity / (_SIZE_OF_A_RUN + trial.customers)

    for _ in range(_COVERS):
        wanted = set(frequency)
        while candidates:
            worths = [worth(trial, shown & wanted) for trial, shown in candidates]
            if not max(worths):
                break
            best, shown = candidates.pop(worths.index(max(worths)))
            wanted -= shown
            yield best
