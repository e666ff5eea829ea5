"""The interface through which the engine reports what happens, as it happens."""

from simulator.network.visits import Visit


class Observer:
    """An observer that ignores everything. A subclass overrides the reports that it needs."""

    def arrive(self, now: float, visit: Visit) -> None:
        """Note that a customer has reached a station, whether their first or a later one."""

    def wait(self, now: float, visit: Visit) -> None:
        """Note that a customer has joined a line."""

    def serve(self, now: float, visit: Visit) -> None:
        """Note that a service begins, or resumes after an interruption."""

    def interrupt(self, now: float, visit: Visit) -> None:
        """Note that a service is about to be interrupted. The visit does not show it yet."""

    def end(self, now: float, visit: Visit) -> None:
        """Note that a visit is over, and has its outcome."""

    def rest(self, now: float, server: int, until: float) -> None:
        """Note that a server begins a rest after a service."""

    def hold(self, now: float, visit: Visit) -> None:
        """Note that a visit's server stays with the customer, though the service is over."""

    def release(self, now: float, visit: Visit) -> None:
        """Note that a visit's server is no longer held."""

    def wrap_up(self, now: float, visit: Visit, until: float) -> None:
        """Note that a visit's server begins the work that follows it, without the customer."""

    def come_back(self, visit: Visit) -> None:
        """Note that someone who had left is about to arrive again, with this first visit."""

    def back(self, now: float, server: int) -> None:
        """Note that a server has finished a rest or a wrap-up."""

    def absent(self, server: int, since: float, until: float) -> None:
        """Note that a server will be absent for a span in which they were due on duty."""

    def change_duty(self, now: float, group: int, on_duty: bool) -> None:
        """Note that a group of servers has gone on or off duty. Groups count from 0."""
