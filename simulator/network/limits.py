"""The errors that stop a run which would outgrow memory or never end.

Compiled code cannot build a message, so it raises these as bare classes.
``simulator.replication.refusals`` catches them, and raises them again with their messages.
"""

from math import inf

from attrs import define

from simulator.errors import InputError


class TooManyWaiting(InputError):
    """More people are waiting at once than a run may hold."""


class TooManyPresent(InputError):
    """The people who are present have more visits on their routes than a run may hold."""


class TooManyShifts(InputError):
    """Shifts have repeated for as long as they may, and the work is still not done."""


class TooManyRetries(TooManyWaiting):
    """Customers who were lost keep coming back, and crowd out yet more."""


class Deadlock(InputError):
    """Some customers can never move, because each holds a server whom another needs."""


@define
class RunLimits:
    """The bounds that the engine checks as it runs."""

    most_waiting: int
    last_shift_change: float = inf  # The latest time at which shifts may change.

    def check_waiting(self, waiting: int) -> None:
        """Raise ``TooManyWaiting`` if this many people may not wait at once."""
        if waiting > self.most_waiting:
            raise TooManyWaiting

    def check_shift_change(self, now: float) -> None:
        """Raise ``TooManyShifts`` if it is too late for shifts to change again."""
        if now > self.last_shift_change:
            raise TooManyShifts
