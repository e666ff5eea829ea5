"""A customer's route: one visit after another, all drawn before they arrive."""

from attrs import define, frozen

from simulator.core.customer import Customer


@frozen(eq=False)
class Visit(Customer):
    """A customer at one station. Their visits share a ``number`` and an ``arrival``.

    A lower ``priority`` goes first. The server takes ``rest`` after it, and the customer goes on to
    ``then``. ``tag`` and ``kind`` are for whoever reads the events.
    """

    station: int = 0
    priority: float = 1
    rest: float = 0.0
    then: "Visit | None" = None
    tag: int = 0
    kind: int = 0

    __eq__, __hash__ = object.__eq__, object.__hash__  # Two visits may look alike.


@define(eq=False)
class Stay:
    """A visit under way."""

    visit: Visit
    ticket: int  # The order of reaching a station. An interrupted customer keeps theirs.
    work: float  # What is left, at speed 1.
    due: int | None = None  # The order in the heap of their Abandon or their Done.
    ends: float = 0.0
    line: int = 0

    @property
    def turn(self) -> tuple[float, int]:
        return self.visit.priority, self.ticket
