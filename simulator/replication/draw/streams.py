"""Random streams, as NumPy's generators. The kernel has its own, which give the same numbers."""

from numpy.random import SFC64, Generator, SeedSequence


class Stream:
    def __init__(self, seed: int, key: int) -> None:
        self._seed, self._key = seed, key

    def begin(self, replication: int) -> None:
        sequence = SeedSequence(self._seed, spawn_key=(replication, self._key))
        self._generator = Generator(SFC64(sequence))

    def begin_for(self, replication: int, key: int) -> None:
        self._key = key
        self.begin(replication)

    def uniform(self) -> float:
        return self._generator.random()

    def exponential(self) -> float:
        return self._generator.standard_exponential()

    def normal(self) -> float:
        return self._generator.standard_normal()

    def gamma(self, shape: float) -> float:
        return self._generator.standard_gamma(shape)
