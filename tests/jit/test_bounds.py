"""The bounds-checked mode raises where ordinary compiled code would read or write other memory."""

import numpy as np
import pytest
from attrs import Factory, define

from simulator.jit.arrays import as_list
from simulator.jit.memory import Memory
from simulator.jit.subset import OutsideSubset
from tests.jit.support import compiled

READ, WRITE, POP, APPEND, FOLLOW, DIVIDE = range(6)


@define(eq=False)
class Probe:
    index: int = 0
    numbers: list[int] = Factory(lambda: [10, 20])
    others: list[int] = Factory(list)
    next: "Probe | None" = None
    result: int = 0

    def advance(self, action: int) -> bool:
        if action == READ:
            self.result = self.numbers[self.index]
        elif action == WRITE:
            self.numbers[self.index] = 1
        elif action == POP:
            self.result = self.numbers.pop()
        elif action == APPEND:
            self.numbers.append(1)
        elif action == FOLLOW:
            self.result = self.next.index
        else:
            self.result = int(1.0 / self.index)
        return True


def sharing_a_list():
    numbers = [10, 20]
    return Probe(numbers=numbers, others=numbers)


def holding_an_array():
    return Probe(numbers=as_list(np.zeros(2, np.int64)))


@pytest.fixture(scope="module")
def advance():
    return compiled(Probe, checked=True)


@pytest.mark.parametrize(
    ("probe", "action", "error", "words"),
    [
        (Probe(-1), READ, IndexError, "Probe.numbers. has no item"),
        (Probe(2), READ, IndexError, "has no item"),
        (Probe(-1), WRITE, IndexError, "has no item"),
        (Probe(2), WRITE, IndexError, "has no item"),
        (Probe(numbers=[]), POP, IndexError, "is empty"),
        (Probe(), FOLLOW, AttributeError, "None has no attribute Probe.index"),
        (Probe(), DIVIDE, ZeroDivisionError, "division by zero"),
        (sharing_a_list(), WRITE, OutsideSubset, "cannot be changed"),
        (sharing_a_list(), POP, OutsideSubset, "cannot shrink"),
        (Probe(numbers=(10, 20)), WRITE, OutsideSubset, "cannot be changed"),
        (holding_an_array(), POP, OutsideSubset, "cannot shrink"),
    ],
)
def test_a_fault_raises(advance, probe, action, error, words):
    memory = Memory(probe)
    with pytest.raises(error, match=words):
        advance(memory.address, action)


def test_the_last_item_is_within_bounds(advance):
    memory = Memory(Probe(1))
    advance(memory.address, READ)
    assert memory.read("result") == 20


def test_even_without_checks_a_shared_list_cannot_grow():
    advance = compiled(Probe)
    for memory in Memory(sharing_a_list()), Memory(holding_an_array()):
        with pytest.raises(OutsideSubset, match="cannot grow"):
            advance(memory.address, APPEND)
