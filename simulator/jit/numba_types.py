"""Numba's types for the objects and lists in a ``Memory``, and how to read and write them.

A value of either type is just an address. Only values of these types are affected by this package,
so Numba behaves as usual for any other code in the process.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import models, register_model, type_callable

from simulator.jit.layout import BitPattern, class_held_for

# LLVM's types for a whole number and for an address.
INTEGER = ir.IntType(64)
ADDRESS = ir.IntType(8).as_pointer()

_NUMBER_TYPES = {
    float: types.float64,
    int: types.int64,
    bool: types.boolean,
    np.uint64: types.uint64,
    np.uint32: types.uint32,
    BitPattern: types.int64,
}


class ObjectType(types.Type):
    """The type of an instance of exactly one class, or of None, which is the address 0."""

    def __init__(self, cls: type) -> None:
        self.cls = cls
        super().__init__(f"{cls.__module__}.{cls.__name__}")

    @property
    def key(self) -> type:
        """Return what Numba compares to tell types apart. Two classes may have the same name."""
        return self.cls

    def can_convert_from(self, context: Any, other: Any) -> Any:
        """Tell Numba that None may be given wherever an object is wanted."""
        return Conversion.safe if other in (types.none, types.Optional(self)) else None

    def unify(self, context: Any, other: Any) -> Any:
        """Return the type of a variable that holds this or the other, if there is such a type."""
        return self if other == types.none else None


class ListType(types.IterableType):
    """The type of the list in one attribute of one class. Its value is its header's address.

    Each attribute has a type of its own, so that LLVM knows that writing to one list cannot change
    another.
    """

    def __init__(self, item: Any, attribute: str) -> None:
        self.item = item
        super().__init__(f"List({attribute})")

    @property
    def key(self) -> tuple[str, Any]:
        """Return what Numba compares to tell types apart."""
        return self.name, self.item

    @property
    def iterator_type(self) -> Any:
        """Return the type of the iterator that a ``for`` loop over the list uses."""
        return ListIteratorType(self)


class ListIteratorType(types.SimpleIteratorType):
    """The type of a ``for`` loop's position in a list."""

    def __init__(self, items: ListType) -> None:
        self.items = items
        super().__init__(f"iter({items})", items.item)

    @property
    def key(self) -> ListType:
        """Return what Numba compares to tell types apart."""
        return self.items


register_model(ObjectType)(models.OpaqueModel)
register_model(ListType)(models.OpaqueModel)


@register_model(ListIteratorType)
class _ListIteratorModel(models.StructModel):
    def __init__(self, manager: Any, iterator: ListIteratorType) -> None:
        members = [("items", iterator.items), ("index", types.EphemeralPointer(types.int64))]
        super().__init__(manager, iterator, members)


def type_of(kind: Any) -> Any:
    """Return Numba's type for a kind of number, or for a class or its stand-in."""
    return _NUMBER_TYPES.get(kind) or ObjectType(class_held_for(kind))


def declare_result(function: Any, result_type_for: Any) -> None:
    """Tell Numba what a function returns, given its arguments' types. None means "not ours"."""
    type_callable(function)(lambda context: result_type_for)


def pointer_to(context: Any, builder: Any, address: Any, offset: Any, kind: Any) -> Any:
    """Return a pointer to the value of type ``kind`` that lies ``offset`` bytes past an address."""
    start = builder.gep(address, [offset], inbounds=True)
    return builder.bitcast(start, context.get_data_type(kind).as_pointer())


def load(context: Any, builder: Any, pointer: Any, kind: Any, region: str) -> Any:
    """Emit a read, and return its value. Only writes to the same ``region`` can affect it."""
    data = builder.load(pointer)
    _tag_with_region(builder, data, region)
    return context.data_model_manager[kind].from_data(builder, data)


def store(context: Any, builder: Any, pointer: Any, kind: Any, region: str, value: Any) -> None:
    """Emit a write, which only reads from the same ``region`` can see."""
    data = context.data_model_manager[kind].as_data(builder, value)
    _tag_with_region(builder, builder.store(data, pointer), region)


def raise_if(context: Any, builder: Any, condition: Any, error: type, *arguments: str) -> None:
    """Emit code that raises an error when a condition holds, which is expected to be rare."""
    with cgutils.if_unlikely(builder, condition):
        context.call_conv.return_user_exc(builder, error, arguments)


def _tag_with_region(builder: Any, access: Any, region: str) -> None:
    """Add a tag for LLVM's type-based alias analysis, which lets it keep more in registers."""
    module = builder.module
    node = module.add_metadata([region, module.add_metadata(["waitline"]), INTEGER(0)])
    access.set_metadata("tbaa", module.add_metadata([node, node, INTEGER(0)]))
