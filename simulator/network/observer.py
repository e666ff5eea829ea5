"""What the engine tells of as it happens."""

from simulator.network.visits import Visit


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

    def hold(self, now: float, visit: Visit) -> None:
        """Its server stays with the customer, though the service is over."""

    def release(self, now: float, visit: Visit) -> None:
        """And is held no longer."""

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        """Its server works on, without the customer."""

    def come_back(self, visit: Visit) -> None:
        """They are about to arrive again."""

    def back(self, now: float, server: int) -> None:
        """From a rest or a wrap-up."""

    def change_duty(self, now: float, crew: int, on_duty: bool) -> None:
        """Crews count from 0."""
