"""What stops a run that would outgrow memory, or never end."""

from math import inf

from attrs import define

from simulator.errors import InputError


class TooManyWaiting(InputError):
    """A line grew past what a run may hold."""


class TooManyPresent(InputError):
    """So did the number in the shop, though they were not waiting."""


class TooManyShifts(InputError):
    """Shifts went on repeating, and the work was still not done."""


class TooManyRetries(TooManyWaiting):
    """Those who were lost came back, and crowded out yet more."""


class Deadlock(InputError):
    """Each of some customers holds a server whom another needs."""


@define
class Limits:
    """Compiled code cannot word a message, so whoever catches the error does."""

    most_waiting: int
    last_shift_change: float = inf

    def check_waiting(self, waiting: int) -> None:
        if waiting > self.most_waiting:
            raise TooManyWaiting

    def check_shift_change(self, now: float) -> None:
        if now > self.last_shift_change:
            raise TooManyShifts
