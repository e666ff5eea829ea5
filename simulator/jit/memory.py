"""Copying objects into plain memory, where compiled code works on them.

Each annotated attribute takes eight bytes: a number, or the address of an object. A list takes a
``ListHead``, and an array from ``as_list`` is shared rather than copied.
"""

import ctypes
import struct
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

import numpy as np
from attrs import define

WORD = 8
_CHUNK = 1 << 16
_BITS = 2**64 - 1
NUMBERS = (float, int, bool, np.uint64, np.uint32)


@define
class ListHead:
    items: int  # An address, as is that of a function that gives more memory.
    length: int
    room: int
    allocate: int


class Field(NamedTuple):
    offset: int
    kind: Any  # One of NUMBERS, or a class.
    is_list: bool


def _kind(hint: Any) -> Any:
    """`Visit | None` is a Visit, whose address may be 0."""
    if get_origin(hint) is Annotated:
        return get_args(hint)[1]
    return next(one for one in get_args(hint) or [hint] if one is not type(None))


@cache
def fields_of(cls: type) -> dict[str, Field]:
    fields, offset = {}, 0
    for name, hint in get_type_hints(cls, include_extras=True).items():
        is_list = get_origin(hint) is list
        fields[name] = Field(offset, _kind(get_args(hint)[0] if is_list else hint), is_list)
        offset += WORD * (len(ListHead.__annotations__) if is_list else 1)
    return fields


@cache
def _format_of(cls: type) -> struct.Struct:
    fields = fields_of(cls).values()
    codes = ("QQQQ" if one.is_list else "d" if one.kind is float else "Q" for one in fields)
    return struct.Struct("".join(codes) or "x")


def size_of(cls: type) -> int:
    return -(-_format_of(cls).size // WORD) * WORD


def _at(address: int, size: int) -> Any:
    return (ctypes.c_char * size).from_address(address)


def _allocator(blocks: list[Any]) -> Callable[[int], int]:
    def allocate(size: int) -> int:
        """The address of so many zero bytes, or 0."""
        try:
            blocks.append(np.zeros(size // WORD + 1, np.int64))
        except MemoryError:
            return 0
        return int(blocks[-1].ctypes.data)

    return allocate


class Memory:
    """A copy of an object, and of all that it refers to. It lasts as long as this does."""

    def __init__(self, root: Any) -> None:
        self._root, self._allocate = root, _allocator([])
        self._fields = fields_of(root.__class__)
        self._callback = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(self._allocate)
        self._callback_address = ctypes.cast(self._callback, ctypes.c_void_p).value
        self._addresses: dict[int, int] = {id(None): 0}  # By identity.
        self._unwritten: list[object] = []
        self._next = self._end = 0
        self.address = self._address_of(root)
        for one in self._unwritten:  # It grows meanwhile.
            self._write(one)

    def read(self, name: str) -> int:
        """One of the root's whole numbers."""
        return ctypes.c_int64.from_address(self._field(name)).value

    def take_floats(self, name: str) -> list[float]:
        """One of the root's lists, which is left empty."""
        head = (ctypes.c_int64 * 2).from_address(self._field(name))
        floats: list[float] = (
            np.frombuffer(_at(head[0], WORD * head[1])).tolist() if head[1] else []
        )
        head[1] = 0
        return floats

    def _field(self, name: str) -> int:
        return self.address + self._fields[name].offset

    def _write(self, one: Any) -> None:
        values: list[Any] = []
        for name, field in fields_of(one.__class__).items():
            value = getattr(one, name)
            if field.is_list:
                items = self._items_of(value, field.kind)
                values += items, len(value), len(value), self._callback_address
            else:
                values.append(self._word(value, field.kind))
        data = _format_of(one.__class__).pack(*values)
        ctypes.memmove(self._addresses[id(one)], data, len(data))

    def _word(self, value: Any, kind: Any) -> Any:
        if kind is float:
            return value
        return int(value) & _BITS if kind in NUMBERS else self._address_of(value)

    def _items_of(self, items: Any, kind: Any) -> int:
        if isinstance(items, memoryview):
            return int(np.asarray(items).ctypes.data)
        if id(items) not in self._addresses:
            words = [self._word(item, kind) for item in items]
            data = struct.pack(f"{len(words)}{'d' if kind is float else 'Q'}", *words)
            self._addresses[id(items)] = self._reserve(len(data))
            ctypes.memmove(self._addresses[id(items)], data, len(data))
        return self._addresses[id(items)]

    def _address_of(self, one: Any) -> int:
        if id(one) not in self._addresses:
            self._addresses[id(one)] = self._reserve(size_of(one.__class__))
            self._unwritten.append(one)
        return self._addresses[id(one)]

    def _reserve(self, size: int) -> int:
        if self._next + size > self._end:
            if not (start := self._allocate(max(size, _CHUNK))):
                raise MemoryError
            self._next, self._end = start, start + max(size, _CHUNK)
        self._next += size
        return self._next - size
