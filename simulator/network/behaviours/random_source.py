"""The draws that cannot be made ahead, as they depend on what happens."""

from simulator.network.visits import Visit


class Chances:
    def people(self) -> int:
        """Of all the finite populations."""
        raise NotImplementedError

    def first_visit(self, person: int) -> Visit | None:
        """Of one of those. ``joined`` says when they come."""
        raise NotImplementedError

    def next_visit(self, now: float, last: Visit) -> Visit | None:
        """Likewise of someone who has just gone home, if they will come back."""
        raise NotImplementedError

    def wrap_up(self, server: int) -> float:
        raise NotImplementedError

    def uniform(self) -> float:
        raise NotImplementedError
