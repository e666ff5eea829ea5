"""Running an inner loop as machine code or, if it cannot be compiled, in Python."""

from simulator.jit.memory import Memory
from simulator.replication.kernel import loading
from simulator.rota.inner.birth_death import BirthDeath
from simulator.rota.inner.local_search import LocalSearch

LOOPS = BirthDeath, LocalSearch


def advance(loop: BirthDeath | LocalSearch, steps: int) -> None:
    """Call a loop's ``advance``. Its results are in the arrays that it shares with the caller."""
    if compiled := loading.load(type(loop)):
        memory = Memory(loop)
        compiled(memory.address, steps)
    else:
        loop.advance(steps)
