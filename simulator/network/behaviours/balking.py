"""Balking, which is leaving at the sight of a line rather than joining it."""

from attrs import define

from simulator.network.visits import Visit


@define(eq=False)
class Balking:
    """How likely the customers of one class are to balk."""

    chances: list[float]  # By the number already waiting. The last holds for any longer line.

    def balks(self, visit: Visit, waiting: int) -> bool:
        """Return whether a customer balks at a line of this length."""
        return visit.balking_draw < self.chances[min(waiting, len(self.chances) - 1)]
