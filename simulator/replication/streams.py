"""Random streams, as NumPy's generators. The kernel has the same, compiled."""

from typing import Any

from numpy.random import SFC64, Generator, SeedSequence

from simulator.replication.arrays import Counts

Streams = Any  # A list of generators here, and an array of their states in the kernel.


def seed_streams(streams: Streams, keys: Counts, seed: Any, replication: int) -> None:
    """``seed`` is an array of one number."""
    sequences = (SeedSequence(int(seed[0]), spawn_key=(int(replication), k)) for k in keys.tolist())
    streams[:] = [Generator(SFC64(sequence)) for sequence in sequences]


def uniform(stream: Generator) -> float:
    return stream.random()


def exponential(stream: Generator) -> float:
    return stream.standard_exponential()


def normal(stream: Generator) -> float:
    return stream.standard_normal()


def gamma(stream: Generator, shape: float) -> float:
    return stream.standard_gamma(shape)
