"""Code within the subset does the same when it is compiled as it does in Python."""

import numpy as np
import pytest
from attrs import Factory, define

from simulator.jit.arrays import Bits, Count, add_new, as_list, clear
from simulator.jit.bits import bits_of, float_of, lowest_bit
from simulator.jit.layout import declare_stand_ins
from simulator.jit.subset import compiled_separately, is_inlined
from tests.jit.support import run
from tests.support.helpers import python


@define(eq=False)
class Node:
    value: int = 0
    next: "Node | None" = None


class Scale:
    def times(self, value: float) -> float:
        raise NotImplementedError


@define(eq=False)
class Triple(Scale):
    def times(self, value: float) -> float:
        return 3 * value


declare_stand_ins({Scale: Triple})


@compiled_separately
def square(value: int) -> int:
    return value * value


@define(eq=False)
class Everything:
    histogram: list[Count]
    counts: list[Count] = Factory(lambda: [7, 8, 9])
    flags: list[bool] = Factory(lambda: [True, False, True])
    bits: Bits = 1 << 63
    scale: Scale = Factory(Triple)
    blank: Node = Factory(Node)
    nodes: list[Node] = Factory(list)
    results: list[float] = Factory(list)

    def advance(self, steps: int) -> bool:
        add_new(self.nodes, self.blank, steps)
        head = self.blank.next
        while len(self.nodes):
            node = self.nodes.pop()
            node.value, node.next = square(len(self.nodes)), head
            head = node
        while head:
            self.results.append(self.scale.times(head.value))
            self.histogram[head.value % 4] += 1
            head = head.next
        clear(self.histogram, 1)
        for index, count in enumerate(self.counts):
            self.results.append(count if self.flags[index] else -1)
        self.results.append(lowest_bit(self.bits))
        self.results.append(float_of(bits_of(1.0) + 1))
        return True


@pytest.mark.parametrize("checked", [False, True])
def test_compiled_code_gives_pythons_results(checked):
    in_python, compiled = (Everything(as_list(np.zeros(4, np.uint32))) for _ in range(2))
    in_python.advance(200)
    memory = run(compiled, 200, checked)
    assert memory.take_floats("results") == in_python.results
    assert memory.take_floats("results") == compiled.results == []
    assert list(compiled.histogram) == list(in_python.histogram) == [0, 100, 0, 0]


@define(eq=False)
class BeginsAsNone:
    node: Node
    nones: int = 0

    def advance(self, steps: int) -> bool:
        found = None
        for _ in range(steps):
            self.nones += found is None
            found = self.node.next
        return True


def test_a_variable_that_begins_as_none_knows_when_it_is_none_again():
    assert run(BeginsAsNone(Node()), 3).read("nones") == 3


def test_the_mark_returns_the_function_itself():
    def function():
        pass

    assert is_inlined(function)
    assert compiled_separately(function) is function
    assert not is_inlined(function)


def test_only_compiling_imports_numba():
    modules = "arrays, bits, layout, loading, memory, subset"
    script = f"import sys; from simulator.jit import {modules}; print('numba' in sys.modules)"
    assert python("-c", script).out == "False\n"
