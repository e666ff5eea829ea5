"""Seeds, and the streams of random numbers that repeat for a seed.

Each purpose, such as arrivals or services, has a stream of its own. Two runs with one seed
therefore meet the same customers, whatever else differs between them.
"""

from collections.abc import Callable
from random import Random, SystemRandom

from simulator.classics.parameters import Parameter

SEED = Parameter("seed", -(2**63), 2**64 - 1)

_CHOSEN_SEEDS = 1_000_000  # A seed that Waitline chooses is below this.

Uniform = Callable[[], float]


def choose_seed(seed: int | None) -> int:
    """Return the seed that was given, or for None a random one that is short enough to type."""
    if seed is None:
        return SystemRandom().randrange(_CHOSEN_SEEDS)
    SEED.check(seed)
    return int(seed)


def stream(seed: int, purpose: str) -> Uniform:
    """Return a function that draws uniformly from [0, 1), for one purpose under one seed.

    It is ``random()``, the only method that is promised to repeat in every version of Python.
    """
    return Random(f"{seed} {purpose}").random
