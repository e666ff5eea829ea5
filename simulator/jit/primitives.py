"""The compiled versions of the functions in ``arrays`` and ``bits``.

Their Python versions use more than the subset allows. Importing this file registers what compiled
code does in their place.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin

from simulator.jit import calls
from simulator.jit.arrays import add_new, clear
from simulator.jit.bits import bits_of, float_of, lowest_bit
from simulator.jit.layout import attributes_of, size_of
from simulator.jit.lists import ListEmitter
from simulator.jit.numba_types import INTEGER, ListType, ObjectType, declare_result
from simulator.jit.subset import OutsideSubset


def _replace_with_instruction(
    function: Any, signature: Any, emit: Callable[[Any, Any], Any]
) -> None:
    """Compile each call to a function of one argument as the instruction that ``emit`` gives."""
    calls.CALLABLE.add(function)
    declare_result(function, lambda value: signature)
    lower_builtin(function, *signature.args)(
        lambda context, builder, _, values: emit(builder, values[0])
    )


_replace_with_instruction(
    bits_of, types.int64(types.float64), lambda builder, value: builder.bitcast(value, INTEGER)
)
_replace_with_instruction(
    float_of,
    types.float64(types.int64),
    lambda builder, bits: builder.bitcast(bits, ir.DoubleType()),
)
_replace_with_instruction(
    lowest_bit, types.int64(types.int64), lambda builder, bits: builder.cttz(bits, cgutils.true_bit)
)


@intrinsic
def _allocate_objects(typing: Any, list_type: ListType, example: ObjectType, count: Any) -> Any:
    """Return the first of ``count`` new objects that lie side by side, for a list to hold."""
    if example != list_type.item:
        raise OutsideSubset(f"add_new cannot put a {example} in {list_type}")
    if any(attribute.is_list for attribute in attributes_of(example.cls).values()):
        raise OutsideSubset(f"add_new cannot copy a {example}: the copies would share its lists")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        size = builder.mul(values[2], INTEGER(size_of(example.cls)))
        return ListEmitter(context, builder, list_type, values[0]).allocate(size)

    return example(list_type, example, types.int64), emit


@intrinsic
def _copy_example(typing: Any, first: ObjectType, index: Any, example: ObjectType) -> Any:
    """Copy an example over the object that lies ``index`` places after the first, and return it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        size = INTEGER(size_of(first.cls))
        address = builder.gep(values[0], [builder.mul(values[1], size)])
        cgutils.raw_memcpy(builder, address, values[2], size, 1)
        return address

    return first(first, types.int64, first), emit


def _add_new(items: Any, example: Any, count: int) -> None:
    first = _allocate_objects(items, example, count)
    for index in range(count):
        # They go in backwards, so that popping them walks forwards through memory.
        items.append(_copy_example(first, count - 1 - index, example))


def _clear(numbers: Any, count: int) -> None:
    for index in range(count):
        numbers[index] = 0


calls.make_callable(add_new, compiled_as=_add_new)
calls.make_callable(clear, compiled_as=_clear)
