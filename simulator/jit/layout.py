"""Where each attribute of a class lies in memory, as its annotations decide.

An object is a row of eight-byte words, in the order of its annotations. A number takes one word.
So does another object, which is held as its address, with 0 for None. A list takes the words of a
``ListHeader``, and its items lie elsewhere.
"""

from collections.abc import Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np
from attrs import define

from simulator.jit.subset import OutsideSubset

WORD = 8  # Bytes.
READ_ONLY = -1  # The capacity of a list that compiled code may not change.


class BitPattern:
    """The kind of number that ``arrays.Bits`` annotates: 64 flags rather than a quantity."""


NUMBERS = (float, int, bool, np.uint64, np.uint32, BitPattern)

# Compiled code would ignore these methods, where Python calls them without being asked.
_IMPLICIT_METHODS = ("__bool__", "__len__", "__getattr__", "__getattribute__", "__setattr__")

_stand_ins: dict[type, type] = {}


@define
class ListHeader:
    """The words by which an object holds a list."""

    items: int  # The address of the first item.
    length: int
    capacity: int  # How many items fit before they must be moved, or READ_ONLY.
    allocate: int  # The address of a function that gives more memory, or 0 if it may not grow.


class Attribute(NamedTuple):
    """Where one attribute lies in its object, and what it holds."""

    offset: int  # In bytes.
    kind: Any  # One of NUMBERS, or a class. For a list, this is the kind of its items.
    is_list: bool
    may_be_none: bool


def declare_stand_ins(stand_ins: Mapping[type, type]) -> None:
    """Say that wherever each key is annotated, compiled code meets the class that it maps to.

    Declare them before any class that mentions them is compiled or copied.
    """
    _stand_ins.update(stand_ins)


def class_held_for(annotated: type) -> type:
    """Return the one class whose instances may be held where this class is annotated."""
    return _stand_ins.get(annotated, annotated)


@cache
def attributes_of(cls: type) -> dict[str, Attribute]:
    """Return a class's attributes by name, or refuse a class that is outside the subset."""
    for method in _IMPLICIT_METHODS:
        if getattr(cls, method, None) is not getattr(object, method, None):
            raise OutsideSubset(f"{cls.__name__} defines {method}, which compiled code would skip")
    attributes = {}
    offset = 0
    for name, hint in get_type_hints(cls, include_extras=True).items():
        where = f"{cls.__name__}.{name}"
        if isinstance(getattr(cls, name, None), property):
            raise OutsideSubset(f"{where} is a property, which compiled code would skip")
        is_list = get_origin(hint) is list
        kind, may_be_none = _read_hint(get_args(hint)[0] if is_list else hint, where)
        attributes[name] = Attribute(offset, kind, is_list, may_be_none)
        offset += _size_of_attribute(attributes[name])
    return attributes


@cache
def size_of(cls: type) -> int:
    """Return the bytes that an instance takes. Even an empty one needs an address of its own."""
    return max(sum(map(_size_of_attribute, attributes_of(cls).values())), WORD)


def _size_of_attribute(attribute: Attribute) -> int:
    return WORD * len(ListHeader.__annotations__) if attribute.is_list else WORD


def _read_hint(hint: Any, where: str) -> tuple[Any, bool]:
    """Return the kind of value that an annotation allows, and whether it also allows None."""
    kind = get_args(hint)[1] if get_origin(hint) is Annotated else hint
    if kind in NUMBERS or _is_plain_class(kind):
        return kind, False
    if get_origin(hint) in (Union, UnionType):
        others = [choice for choice in get_args(hint) if choice is not NoneType]
        if len(others) == 1 and _is_plain_class(others[0]):
            return others[0], True
    raise OutsideSubset(f"{where} is annotated with {hint}, which compiled code cannot hold")


def _is_plain_class(kind: Any) -> bool:
    """Return whether instances of this are made only of their attributes."""
    if not isinstance(kind, type) or kind in (Any, object):
        return False
    return all(base.__module__ not in ("builtins", "numpy") for base in kind.__mro__[:-1])
