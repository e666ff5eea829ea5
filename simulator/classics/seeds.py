"""Random streams that repeat for a seed."""

from collections.abc import Callable
from random import Random, SystemRandom

from simulator.classics.parameters import Parameter

SEED = Parameter("seed", -(2**63), 2**64 - 1)

_CHOSEN_SEEDS = 1_000_000

Uniform = Callable[[], float]


def choose_seed(seed: int | None) -> int:
    """The seed that was given, or a new one that is short enough to type."""
    if seed is None:
        return SystemRandom().randrange(_CHOSEN_SEEDS)
    SEED.check(seed)
    return int(seed)


def stream(seed: int, purpose: str) -> Uniform:
    """Draws on [0, 1). Only ``random()`` is promised to repeat in every version of Python."""
    return Random(f"{seed} {purpose}").random
