"""The interface for random draws that cannot be made before a customer arrives.

Whether someone retries, for example, depends on what becomes of them. The engine asks a random
source for such draws, so it still has no random numbers of its own.
"""

from simulator.network.visits import Visit


class RandomSource:
    """The draws that the engine asks for during a run. ``replication.draw`` implements them."""

    def population_size(self) -> int:
        """Return how many people there are in all the finite populations together."""
        raise NotImplementedError

    def first_visit(self, person: int) -> Visit | None:
        """Return the first visit of a member of a finite population, unless it is too late.

        People count from 0. The visit's ``joined`` says when they will come.
        """
        raise NotImplementedError

    def next_visit(self, now: float, last: Visit) -> Visit | None:
        """Return the visit with which someone who has just left comes back, if they do."""
        raise NotImplementedError

    def wrap_up(self, server: int) -> float:
        """Return how long a server works on after the service that has just ended."""
        raise NotImplementedError

    def uniform(self) -> float:
        """Return a number from 0 up to 1, for service in random order."""
        raise NotImplementedError
