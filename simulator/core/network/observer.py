"""What the engine tells of as it happens."""

from simulator.core.network.visits import Visit


class Observer:
    """This one takes no notice. Whoever wants the events overrides what they need."""

    def arrive(self, now: float, visit: Visit) -> None:
        """At any station of their route."""

    def wait(self, now: float, visit: Visit) -> None:
        """They have joined a line."""

    def serve(self, now: float, visit: Visit) -> None:
        """Their service begins, or goes on."""

    def interrupt(self, now: float, visit: Visit) -> None:
        """Their service is about to stop before its end."""

    def end(self, now: float, visit: Visit) -> None:
        """The visit has met its fate."""

    def rest(self, now: float, server: int, until: float) -> None:
        """After a service."""

    def back(self, now: float, server: int) -> None:
        """From a rest."""

    def change_duty(self, now: float, crew: int, on_duty: bool) -> None:
        """Crews count from 0."""
