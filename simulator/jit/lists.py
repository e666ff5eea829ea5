"""What compiled code does with a list: ``len``, indexes, ``for``, ``append`` and ``pop``.

Importing this file registers these operations through Numba's extension API. In compiled code a
list is the address of its ``ListHeader``.
"""

import operator
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_builtin

from simulator.jit import calls
from simulator.jit.layout import READ_ONLY, WORD, ListHeader, attributes_of
from simulator.jit.numba_types import (
    ADDRESS,
    INTEGER,
    ListIteratorType,
    ListType,
    declare_result,
    load,
    pointer_to,
    raise_if,
    store,
)
from simulator.jit.subset import OutsideSubset

# A list that outgrows its memory gets twice what it needs, and this many more places.
_SPARE_CAPACITY = 64


class ListEmitter(NamedTuple):
    """Emits the instructions that work on one list."""

    context: Any
    builder: Any
    list_type: ListType
    header: Any

    def read_header(self, name: str) -> Any:
        """Return one of the words of the list's header."""
        return load(self.context, self.builder, *self._header_word(name))

    def write_header(self, name: str, value: Any) -> None:
        """Replace one of the words of the list's header."""
        store(self.context, self.builder, *self._header_word(name), value)

    def read_item(self, index: Any) -> Any:
        """Return the item at an index, which is not checked."""
        return load(self.context, self.builder, *self._item(index))

    def write_item(self, index: Any, value: Any) -> None:
        """Replace the item at an index, which is not checked."""
        store(self.context, self.builder, *self._item(index), value)

    def item_size(self) -> Any:
        """Return the bytes that each item takes."""
        return INTEGER(WORD // 2 if self.list_type.item == types.uint32 else WORD)

    def allocate(self, size: Any) -> Any:
        """Return the address of ``size`` new bytes, or raise if the list may not grow."""
        builder = self.builder
        function = self.read_header("allocate")
        self.raise_if(
            cgutils.is_null(builder, function), OutsideSubset, "is shared and cannot grow"
        )
        function_type = ir.FunctionType(ADDRESS, [INTEGER]).as_pointer()
        address = builder.call(builder.bitcast(function, function_type), [size])
        raise_if(self.context, builder, cgutils.is_null(builder, address), MemoryError)
        return address

    def check_index(self, index: Any) -> None:
        """In the bounds-checked mode, raise unless the list has an item at this index."""
        if calls.is_checking_bounds():
            # Compared without a sign, a negative index is larger than any length.
            is_outside = self.builder.icmp_unsigned(">=", index, self.read_header("length"))
            self.raise_if(is_outside, IndexError, "has no item at that index")

    def check_writable(self) -> None:
        """In the bounds-checked mode, raise if the list is only to be read."""
        if calls.is_checking_bounds():
            capacity = self.read_header("capacity")
            is_read_only = self.builder.icmp_signed("==", capacity, INTEGER(READ_ONLY))
            self.raise_if(is_read_only, OutsideSubset, "is shared and cannot be changed")

    def raise_if(self, condition: Any, error: type, problem: str) -> None:
        """Raise an error that names the list, when a condition holds."""
        raise_if(self.context, self.builder, condition, error, f"{self.list_type} {problem}")

    def _header_word(self, name: str) -> tuple[Any, Any, str]:
        """Return the pointer, type and region of a word of the header."""
        kind = types.voidptr if name in ("items", "allocate") else types.int64
        offset = INTEGER(attributes_of(ListHeader)[name].offset)
        pointer = pointer_to(self.context, self.builder, self.header, offset, kind)
        return pointer, kind, f"{self.list_type}.{name}"

    def _item(self, index: Any) -> tuple[Any, Any, str]:
        """Return the pointer, type and region of an item."""
        first = self.read_header("items")
        offset = self.builder.mul(index, self.item_size(), flags=["nsw"])
        pointer = pointer_to(self.context, self.builder, first, offset, self.list_type.item)
        return pointer, self.list_type.item, str(self.list_type)


declare_result(len, lambda items: types.int64 if isinstance(items, ListType) else None)
declare_result(
    operator.getitem, lambda items, index: items.item if isinstance(items, ListType) else None
)
declare_result(
    operator.setitem, lambda items, index, item: types.none if isinstance(items, ListType) else None
)


@lower_builtin(len, ListType)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return ListEmitter(context, builder, signature.args[0], values[0]).read_header("length")


@lower_builtin(operator.getitem, ListType, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    items = ListEmitter(context, builder, signature.args[0], values[0])
    index = context.cast(builder, values[1], signature.args[1], types.int64)
    items.check_index(index)
    return items.read_item(index)


@lower_builtin(operator.setitem, ListType, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> None:
    list_type, index_type, given_type = signature.args
    items = ListEmitter(context, builder, list_type, values[0])
    index = context.cast(builder, values[1], index_type, types.int64)
    items.check_index(index)
    items.check_writable()
    items.write_item(index, context.cast(builder, values[2], given_type, list_type.item))


@lower_builtin("getiter", ListType)
def _start_loop(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.items = values[0]
    iterator.index = cgutils.alloca_once_value(builder, INTEGER(0))
    return iterator._getvalue()


@lower_builtin("iternext", ListIteratorType)
@iternext_impl(RefType.BORROWED)
def _next_item(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    iterator = context.make_helper(builder, signature.args[0], values[0])
    items = ListEmitter(context, builder, signature.args[0].items, iterator.items)
    index = builder.load(iterator.index)
    has_item = builder.icmp_signed("<", index, items.read_header("length"))
    result.set_valid(has_item)
    with builder.if_then(has_item):
        result.yield_(items.read_item(index))
        builder.store(builder.add(index, INTEGER(1), flags=["nsw"]), iterator.index)


@intrinsic
def _lengthen(typing: Any, list_type: ListType) -> Any:
    """Add a place at the end of a list, moving its items to more memory if it is full."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        items = ListEmitter(context, builder, list_type, values[0])
        length = builder.add(items.read_header("length"), INTEGER(1), flags=["nsw"])
        capacity = items.read_header("capacity")
        with cgutils.if_unlikely(builder, builder.icmp_signed(">", length, capacity)):
            larger = builder.add(builder.mul(length, INTEGER(2)), INTEGER(_SPARE_CAPACITY))
            address = items.allocate(builder.mul(larger, items.item_size()))
            old_address = items.read_header("items")
            cgutils.raw_memcpy(builder, address, old_address, capacity, items.item_size())
            items.write_header("items", address)
            items.write_header("capacity", larger)
        items.write_header("length", length)

    return types.none(list_type), emit


@intrinsic
def _remove_last(typing: Any, list_type: ListType) -> Any:
    """Shorten a list by one item, and return that item."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        items = ListEmitter(context, builder, list_type, values[0])
        last = builder.sub(items.read_header("length"), INTEGER(1), flags=["nsw"])
        if calls.is_checking_bounds():
            items.raise_if(builder.icmp_signed("<", last, INTEGER(0)), IndexError, "is empty")
            is_shared = cgutils.is_null(builder, items.read_header("allocate"))
            items.raise_if(is_shared, OutsideSubset, "is shared and cannot shrink")
        items.write_header("length", last)
        return items.read_item(last)

    return list_type.item(list_type), emit


def _append(items: Any, item: Any) -> None:
    _lengthen(items)
    items[len(items) - 1] = item


def _pop(items: Any) -> Any:
    return _remove_last(items)


_METHODS = {"append": _append, "pop": _pop}


@infer_getattr
class _MethodTypes(AttributeTemplate):
    """Gives Numba the type of each method of a list."""

    key = ListType

    def generic_resolve(self, list_type: ListType, name: str) -> Any:
        if name not in _METHODS:
            raise OutsideSubset(f"{list_type} has append and pop, but not {name}")
        return types.BoundFunction(calls.template_of(_METHODS[name], is_method=True), list_type)
