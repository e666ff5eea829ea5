"""Going home at the sight of a line."""

from attrs import define

from simulator.network.visits import Visit


@define(eq=False)
class Balking:
    chances: list[float]  # By the number already waiting. The last holds from there on.

    def balks(self, visit: Visit, waiting: int) -> bool:
        return visit.nerve < self.chances[min(waiting, len(self.chances) - 1)]
