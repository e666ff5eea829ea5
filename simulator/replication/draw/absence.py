"""Drawing who misses which shift.

Each draw is seeded by the person and by how many shifts they have had. So two plans have the same
absences among the people whom they share, and absence disturbs nobody else's numbers.
"""

from attrs import define

from simulator.jit.subset import compiled_separately
from simulator.network.duty import Attendance
from simulator.replication.draw.streams import RandomStream

_SHIFT_MULTIPLIER = 0x2545F491  # It spreads a person's shifts over the keys of 32 bits.
_KEY_MASK = 0xFFFFFFFF


@define(eq=False)
class AbsenceDraws(Attendance):
    """The absences of one run, for one replication at a time."""

    stream: RandomStream  # It is seeded afresh for each draw.
    replication: int = 0

    @compiled_separately
    def misses(self, person: int, shift: int, chance: float) -> bool:
        """Return whether a person misses one of their shifts, which has this chance."""
        key = (person + shift * _SHIFT_MULTIPLIER) & _KEY_MASK
        self.stream.begin_with_key(self.replication, key)
        return self.stream.uniform() < chance
