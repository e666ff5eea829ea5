"""What compiled code does in place of the few functions that are not written in its Python."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_builtin, type_callable

from simulator.jit.arrays import add_new, clear
from simulator.jit.bits import bits_of, lowest_bit, time_of
from simulator.jit.calls import KNOWN, introduce, template_of
from simulator.jit.memory import size_of
from simulator.jit.numba_types import BYTES, WHOLE, List, head_of, item_size


def _instruction(function: Any, result: Any, given: Any, emit: Callable[[Any, Any], Any]) -> None:
    KNOWN.add(function)
    type_callable(function)(lambda context: lambda value: result(given))
    lower_builtin(function, given)(lambda context, builder, _, values: emit(builder, *values))


_instruction(bits_of, types.int64, types.float64, lambda b, time: b.bitcast(time, WHOLE))
_instruction(time_of, types.float64, types.int64, lambda b, bits: b.bitcast(bits, ir.DoubleType()))
_instruction(lowest_bit, types.int64, types.int64, lambda b, bits: b.cttz(bits, cgutils.true_bit))


def _allocate(context: Any, builder: Any, items: List, head: Any, size: Any) -> Any:
    function = ir.FunctionType(BYTES, [WHOLE]).as_pointer()
    allocate = builder.bitcast(head_of(context, builder, items, head, "allocate"), function)
    address = builder.call(allocate, [size])
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, address)):
        context.call_conv.return_user_exc(builder, MemoryError)
    return address


@intrinsic
def _resize(typing: Any, items: List, length: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        head, wanted = values
        room, size = head_of(context, builder, items, head, "room"), WHOLE(item_size(items))
        with cgutils.if_unlikely(builder, builder.icmp_signed(">", wanted, room)):
            more = builder.add(builder.mul(wanted, WHOLE(2)), WHOLE(64))
            address = _allocate(context, builder, items, head, builder.mul(more, size))
            old = head_of(context, builder, items, head, "items")
            cgutils.raw_memcpy(builder, address, old, room, size)
            head_of(context, builder, items, head, "items", address)
            head_of(context, builder, items, head, "room", more)
        head_of(context, builder, items, head, "length", wanted)

    return types.none(items, types.int64), emit


@intrinsic
def _shorten(typing: Any, items: List, length: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        head_of(context, builder, items, values[0], "length", values[1])

    return types.none(items, types.int64), emit


@intrinsic
def _room_for(typing: Any, items: List, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        size = builder.mul(values[1], WHOLE(size_of(items.item.cls)))
        return _allocate(context, builder, items, values[0], size)

    return items.item(items, types.int64), emit


@intrinsic
def _copy_to(typing: Any, room: Any, place: Any, example: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        size = WHOLE(size_of(room.cls))
        address = builder.gep(values[0], [builder.mul(values[1], size)])
        cgutils.raw_memcpy(builder, address, values[2], size, 1)
        return address

    return room(room, types.int64, room), emit


def _append(items: Any, item: Any) -> None:
    _resize(items, len(items) + 1)
    items[len(items) - 1] = item


def _pop(items: Any) -> Any:
    _shorten(items, len(items) - 1)
    return items[len(items)]


def _add_new(items: Any, example: Any, count: int) -> None:
    room = _room_for(items, count)
    for place in range(count):
        items.append(_copy_to(room, count - 1 - place, example))


def _clear(numbers: Any, count: int) -> None:
    for place in range(count):
        numbers[place] = 0


@infer_getattr
class _ListMethods(AttributeTemplate):
    key = List

    def generic_resolve(self, items: List, name: str) -> Any:
        method = {"append": _append, "pop": _pop}[name]
        return types.BoundFunction(template_of(method, is_method=True), items)


introduce(_add_new, in_place_of=add_new)
introduce(_clear, in_place_of=clear)
