"""Streams of random numbers from NumPy, for a simulation that runs in Python.

The compiled simulation uses ``replication.kernel.streams`` instead, which gives the same numbers.
"""

from numpy.random import SFC64, Generator, SeedSequence


class RandomStream:
    """The random numbers for one purpose, such as one class's service times at one station.

    ``key`` is a number that stands for the purpose. The seed, the key and the replication together
    decide the numbers.
    """

    def __init__(self, seed: int, key: int) -> None:
        self._seed = seed
        self._key = key

    def begin(self, replication: int) -> None:
        """Go to the start of a replication's numbers. Call this before drawing any."""
        sequence = SeedSequence(self._seed, spawn_key=(replication, self._key))
        self._generator = Generator(SFC64(sequence))

    def begin_with_key(self, replication: int, key: int) -> None:
        """Become the stream with another key, and go to the start of a replication's numbers.

        This lets one object give each return of each customer, such as a retry, its own numbers.
        """
        self._key = key
        self.begin(replication)

    def uniform(self) -> float:
        """Return a uniform number from 0 up to, but not including, 1."""
        return self._generator.random()

    def exponential(self) -> float:
        """Return an exponential number with mean 1."""
        return self._generator.standard_exponential()

    def normal(self) -> float:
        """Return a normal number with mean 0 and standard deviation 1."""
        return self._generator.standard_normal()

    def gamma(self, shape: float) -> float:
        """Return a gamma number with this shape and scale 1."""
        return self._generator.standard_gamma(shape)
