"""Copying objects into plain memory, where compiled code works on them.

``layout`` says where each attribute goes. A value that does not fit its annotation is refused here,
because compiled code believes the annotation.
"""

import ctypes
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from simulator.jit.layout import (
    NUMBERS,
    READ_ONLY,
    WORD,
    Attribute,
    BitPattern,
    ListHeader,
    attributes_of,
    class_held_for,
    size_of,
)
from simulator.jit.subset import OutsideSubset

_CHUNK_BYTES = 1 << 16  # Small objects share chunks of this size.

# The ``struct`` code of each kind of number. Packing refuses a value that does not fit its code.
_CODES = {float: "d", int: "q", bool: "q", np.uint64: "Q", np.uint32: "I", BitPattern: "Q"}
_ADDRESS_CODE = "Q"
_HEADER_CODES = "QqqQ"

# The type of array that may stand for a list of each kind of number.
_ARRAY_TYPES = {float: np.float64, int: np.int64, np.uint64: np.uint64, np.uint32: np.uint32}


class Memory:
    """A copy of an object, and of all that it refers to, for compiled code to work on.

    ``address`` is that of the root object's copy, and is valid for as long as this object lives.
    Changes to the copy do not reach the originals, except in the arrays from ``as_list``.
    """

    def __init__(self, root: Any) -> None:
        self._root = root  # This keeps the shared arrays alive.
        self._allocate = _new_allocator()
        self._callback = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(self._allocate)
        self._callback_address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        self._next_free = 0
        self._chunk_end = 0
        self._addresses: dict[int, int] = {}  # Of each object's copy, by the original's identity.
        # For each list, by identity: where its items are, its first header, and its items' kind.
        self._lists: dict[int, tuple[int, int, Any]] = {}
        self._to_copy: list[object] = []
        self._read_only_headers: set[int] = set()

        self.address = self._address_of(root)
        for original in self._to_copy:  # Copying one object adds those that it refers to.
            self._copy_object(original)
        for header in self._read_only_headers:
            _header_word(header, "capacity").value = READ_ONLY
            _header_word(header, "allocate").value = 0

    def read(self, name: str) -> int:
        """Return the present value of one of the root's ``int`` attributes."""
        return ctypes.c_int64.from_address(self._root_attribute(name, int, is_list=False)).value

    def take_floats(self, name: str) -> list[float]:
        """Return the items in one of the root's lists of floats, and leave that list empty."""
        header = self._root_attribute(name, float, is_list=True)
        length = _header_word(header, "length")
        items = (ctypes.c_double * length.value).from_address(_header_word(header, "items").value)
        floats: list[float] = items[:]
        length.value = 0
        return floats

    def _root_attribute(self, name: str, kind: type, is_list: bool) -> int:
        """Return the address of one of the root's attributes, which must be of this kind."""
        attribute = attributes_of(self._root.__class__)[name]
        if (attribute.kind, attribute.is_list) != (kind, is_list):
            raise OutsideSubset(f"{name} is not of the type that it is being read as")
        return self.address + attribute.offset

    def _copy_object(self, original: Any) -> None:
        cls = original.__class__
        address = self._addresses[id(original)]
        words: list[Any] = []
        for name, attribute in attributes_of(cls).items():
            value = getattr(original, name)
            try:
                if attribute.is_list:
                    words += self._list_header(value, attribute, address + attribute.offset)
                else:
                    words.append(self._word(value, attribute))
            except (OutsideSubset, struct.error) as error:
                raise OutsideSubset(f"{cls.__name__}.{name}: {error}") from None
        try:
            _write(address, _format_of(cls).pack(*words))
        except struct.error:
            _refuse_misfit(original)
            raise

    def _word(self, value: Any, attribute: Attribute) -> Any:
        """Return the number or the address that stands for a value in memory."""
        kind = attribute.kind
        if kind is bool:
            if not isinstance(value, bool | np.bool_):
                raise OutsideSubset(f"{value!r} is held where bool is annotated")
            return int(value)
        if kind in NUMBERS:
            return value
        if value is None and attribute.may_be_none:
            return 0
        expected = class_held_for(kind)
        if type(value) is not expected:
            raise OutsideSubset(
                f"{type(value).__name__} is held where compiled code expects {expected.__name__}"
            )
        return self._address_of(value)

    def _list_header(self, items: Any, attribute: Attribute, header: int) -> tuple[int, ...]:
        """Return the words of the ``ListHeader`` at this address, and copy the items if need be."""
        if isinstance(items, memoryview):
            return _address_of_array(items, attribute.kind), len(items), len(items), 0
        if not isinstance(items, list | tuple):
            raise OutsideSubset(f"{type(items).__name__} is held where a list is annotated")
        if id(items) in self._lists:
            # Each attribute has a header of its own, so one would miss a change made by the other.
            address, first_header, kind = self._lists[id(items)]
            if items and kind is not attribute.kind:
                raise OutsideSubset("its list is also held as a list of something else")
            self._read_only_headers.update((first_header, header))
        else:
            address = self._copy_items(items, attribute)
            self._lists[id(items)] = address, header, attribute.kind
        if isinstance(items, tuple):
            self._read_only_headers.add(header)
        return address, len(items), len(items), self._callback_address

    def _copy_items(self, items: Any, attribute: Attribute) -> int:
        """Copy the items of a list, and return their address."""
        words = [self._word(item, attribute) for item in items]
        data = struct.pack(f"={len(words)}{_CODES.get(attribute.kind, _ADDRESS_CODE)}", *words)
        address = self._reserve(len(data) + -len(data) % WORD)
        _write(address, data)
        return address

    def _address_of(self, original: Any) -> int:
        """Return the address of an object's copy. The first call puts it in line to be copied."""
        if id(original) not in self._addresses:
            self._addresses[id(original)] = self._reserve(size_of(original.__class__))
            self._to_copy.append(original)
        return self._addresses[id(original)]

    def _reserve(self, size: int) -> int:
        """Return the address of ``size`` unused bytes."""
        if self._next_free + size > self._chunk_end:
            chunk_size = max(size, _CHUNK_BYTES)
            self._next_free = self._allocate(chunk_size)
            if not self._next_free:
                raise MemoryError
            self._chunk_end = self._next_free + chunk_size
        address = self._next_free
        self._next_free += size
        return address


def _new_allocator() -> Callable[[int], int]:
    """Return a function that gives the address of so many zero bytes, or 0 if there is no room.

    All that it gave is freed together, when the function itself is.
    """
    blocks = []

    def allocate(size: int) -> int:
        try:
            blocks.append(np.zeros(size // WORD + 1, np.int64))
        except MemoryError:
            return 0
        return int(blocks[-1].ctypes.data)

    return allocate


@cache
def _format_of(cls: type) -> struct.Struct:
    """Return the format that packs all the words of an instance."""
    codes = []
    for attribute in attributes_of(cls).values():
        if attribute.is_list:
            codes.append(_HEADER_CODES)
        else:
            code = _CODES.get(attribute.kind, _ADDRESS_CODE)
            codes.append(code + "x" * (WORD - struct.calcsize(code)))
    return struct.Struct("=" + "".join(codes))


def _refuse_misfit(original: Any) -> None:
    """Raise an error that names the number which could not be packed."""
    for name, attribute in attributes_of(original.__class__).items():
        if attribute.kind in NUMBERS and attribute.kind is not bool and not attribute.is_list:
            value = getattr(original, name)
            try:
                struct.pack(f"={_CODES[attribute.kind]}", value)
            except struct.error:
                raise OutsideSubset(
                    f"{type(original).__name__}.{name}: {value!r} is held where "
                    f"{attribute.kind.__name__} is annotated"
                ) from None


def _address_of_array(view: memoryview, kind: Any) -> int:
    """Return the address of an array that stands for a list of this kind of number."""
    array = np.asarray(view)
    if kind not in _ARRAY_TYPES or array.dtype != _ARRAY_TYPES[kind]:
        raise OutsideSubset(f"an array of {array.dtype} is held for a list of {kind.__name__}")
    if array.ndim != 1 or not array.flags.c_contiguous:
        raise OutsideSubset("the items of its array do not follow each other in memory")
    return int(array.ctypes.data)


def _header_word(header: int, name: str) -> ctypes.c_int64:
    return ctypes.c_int64.from_address(header + attributes_of(ListHeader)[name].offset)


def _write(address: int, data: bytes) -> None:
    ctypes.memmove(address, data, len(data))
