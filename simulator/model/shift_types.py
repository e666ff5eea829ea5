"""The types of shift from which a rota may be made: a scenario's [schedule] table."""

from attrs import frozen

from simulator.messages.message import Key


@frozen
class Break:
    """A break within a shift.

    It begins at one of ``starts``, which count from the shift's start.
    """

    length: float
    starts: tuple[float, ...]


@frozen
class ShiftType:
    """A type of shift, such as "full time, 8 hours on five days"."""

    key: Key  # Its place in the scenario file.
    name: str
    length: float
    cost: float  # Of one shift, before it is multiplied by the team's cost.
    breaks: tuple[Break, ...] = ()
    days: int | None = None  # On how many days of a week one person works it, if that is fixed.
    days_off_together: bool = True
    most: int | None = None  # The most people who may have this type.
    teams: tuple[str, ...] = ()  # The keys of the teams that may work it. Empty means all.


@frozen
class ShiftTypes:
    """All the types of shift, and the rules that they share."""

    starts_every: float  # Shifts begin only at multiples of this.
    kinds: tuple[ShiftType, ...]
    most: int | None = None  # The most people who may be on duty at once.
