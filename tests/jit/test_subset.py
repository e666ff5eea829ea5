"""Code and data outside the subset are refused, rather than given another meaning."""

import numpy as np
import pytest
from attrs import Factory, define, field, make_class, validators

from simulator.jit.arrays import add_new, as_list
from simulator.jit.layout import declare_stand_ins
from simulator.jit.memory import Memory
from simulator.jit.subset import OutsideSubset
from tests.jit.support import compiled

LAST = -1


@define(eq=False)
class Base:
    value: int = 0

    def plus(self, one: int, other: int = 1) -> int:
        return self.value + one + other


@define(eq=False)
class Derived(Base):
    pass


@define(eq=False)
class WithList:
    numbers: list[int] = Factory(list)


@define(eq=False)
class Holder:
    whole: int = 0
    flag: bool = False
    real: float = 0.0
    numbers: list[int] = Factory(lambda: [1, 2])
    others: list[int] = Factory(list)
    reals: list[float] = Factory(list)
    base: Base = Factory(Base)
    maybe: Base | None = None
    bases: list[Base] = Factory(list)
    derived: Derived = Factory(Derived)
    with_list: WithList = Factory(WithList)
    with_lists: list[WithList] = Factory(list)


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("self.whole = self.numbers[-1]", "line 2: the index -1"),
        ("self.whole = self.numbers[LAST]", "the index -1"),
        ("self.numbers[-2] = 0", "the index -2"),
        ("self.numbers[-1] += 1", "the index -1"),
        ("self.numbers[0.5] = 1", "an index must be a whole number"),
        ("self.base = self.derived", "Derived is stored where compiled code expects .*Base"),
        ("self.maybe = self.derived if steps else None", "Derived is stored"),
        ("self.bases[0] = self.derived", "Derived is stored"),
        ("self.bases.append(self.derived)", "Derived is stored"),
        ("add_new(self.bases, self.derived, 1)", "add_new cannot put"),
        ("add_new(self.with_lists, self.with_list, 1)", "would share its lists"),
        ("self.whole = steps / 2", "float64 is stored"),
        ("self.numbers.append(0.5)", "float64 is stored"),
        ("self.flag = steps", "int64 is stored"),
        ("self.numbers = self.numbers", "cannot be replaced"),
        ("self.flag = self.numbers is self.others", "a list cannot be compared"),
        ("self.whole = self.numbers.pop(0)", "every argument, by position"),
        ("self.numbers.clear()", "but not clear"),
        ("self.base.plus(1)", "every argument, by position"),
        ("self.base.plus(1, other=2)", "every argument, by position"),
        ("self.whole = self.missing", "neither annotated nor a method"),
        # Numba itself has no meaning for these.
        ("self.flag = self.base == self.maybe", "eq|compared only"),
        ("self.flag = bool(self.numbers)", "bool"),
        ("self.flag = not self.numbers", "not_"),
        ("self.whole = (self.base if steps else self.derived).value", "Cannot unify"),
    ],
)
def test_code_is_refused_as_it_is_compiled(statement, words):
    names = {"__name__": __name__, "LAST": LAST, "add_new": add_new}
    exec(f"def advance(self, steps):\n    {statement}\n    return True", names)
    cls = type("Faulty", (Holder,), {"advance": names["advance"]})
    with pytest.raises(Exception, match=words):  # An older Numba wraps our error in its own.
        compiled(cls)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"base": Derived()}, "Holder.base: Derived is held where compiled code expects Base"),
        ({"maybe": Derived()}, "Holder.maybe: Derived is held"),
        ({"bases": [Base(), Derived()]}, "Holder.bases: Derived is held"),
        ({"base": None}, "Holder.base: NoneType is held"),
        ({"whole": 1.5}, "Holder.whole: 1.5 is held where int"),
        ({"whole": 2**63}, "Holder.whole"),
        ({"real": None}, "Holder.real: None is held where float"),
        ({"flag": 2}, "Holder.flag: 2 is held where bool"),
        ({"numbers": [0.5]}, "Holder.numbers"),
        ({"numbers": {1, 2}}, "set is held where a list"),
        ({"numbers": as_list(np.zeros(2))}, "an array of float64 is held for a list of int"),
        ({"reals": as_list(np.zeros(4)[::2])}, "do not follow each other"),
        (dict.fromkeys(["numbers", "reals"], Holder().numbers), "a list of something else"),
    ],
)
def test_a_value_that_belies_its_annotation_is_refused_as_it_is_copied(values, words):
    with pytest.raises(OutsideSubset, match=words):
        Memory(Holder(**values))


def test_where_a_stand_in_is_declared_nothing_else_may_be_held():
    class Annotated:
        pass

    class StandIn:
        pass

    declare_stand_ins({Annotated: StandIn})
    holder = type("Holder", (), {"__annotations__": {"held": Annotated}})()
    holder.held = StandIn()
    assert Memory(holder).address
    holder.held = Annotated()
    with pytest.raises(OutsideSubset, match="expects StandIn"):
        Memory(holder)


@pytest.mark.parametrize(
    "hint", [int | None, int | float, Base | Derived, list[list[int]], list[int] | None, str, list]
)
def test_an_annotation_without_a_layout_is_refused(hint):
    with pytest.raises(OutsideSubset, match="cannot hold"):
        Memory(type("Odd", (), {"__annotations__": {"value": hint}, "value": 0})())


@pytest.mark.parametrize(
    "cls",
    [
        type("Falsy", (Base,), {"__bool__": lambda self: False}),
        type("Empty", (Base,), {"__len__": lambda self: 0}),
        type("Computed", (), {"__annotations__": {"value": int}, "value": property(id)}),
        make_class("Frozen", {}, frozen=True),
        define(type("Positive", (), {"value": field(default=1, validator=validators.gt(0))})),
    ],
)
def test_a_class_with_behaviour_that_compiled_code_would_skip_is_refused(cls):
    with pytest.raises(OutsideSubset, match="would skip"):
        Memory(cls())


def test_an_array_that_could_only_be_flattened_by_copying_is_refused():
    with pytest.raises(OutsideSubset, match="would be lost"):
        as_list(np.zeros((3, 3))[:, :2])


def test_an_attribute_is_read_back_only_as_what_it_is():
    with pytest.raises(OutsideSubset, match="real is not of the type"):
        Memory(Holder()).read("real")
