"""A station: a place where customers wait and are served."""

from attrs import frozen

from simulator.messages.message import Key
from simulator.model.distributions import Distribution

QUEUE_DISCIPLINES = ("first come", "last come", "random", "shortest job")


@frozen
class Station:
    """A station's lines and rules. Its servers belong to the teams that serve it.

    A scenario with just one desk has one station, whose ``name`` is empty.
    """

    name: str
    separate: bool = False  # Whether each server has a line of their own.
    capacity: int | None = None  # The waiting places in each line, or None for no limit.
    preempt: bool = False  # Whether a better priority interrupts a service.
    rest_probability: float = 0.0  # That a server rests after a service.
    rest_length: Distribution | None = None
    next: tuple[tuple[int, float], ...] = ()  # Each station to go on to, with its probability.
    order: int = 0  # An index into QUEUE_DISCIPLINES.
    jockey: bool = False  # Whether customers move over to a shorter line.
    blocks: bool = False  # Whether those who find it full stay with their last server.
    # The later stations at which a customer still holds the server that they had here.
    held_through: tuple[int, ...] = ()

    def key(self, last: str) -> Key:
        """Return the full name, in the scenario file, of one of this station's keys."""
        return Key(f"stations.{self.name}.{last}" if self.name else last)

    @property
    def mean_rest(self) -> float:
        """Return the mean time that a server rests after a service, counting no rest as 0."""
        return self.rest_probability * self.rest_length.mean if self.rest_length else 0.0
