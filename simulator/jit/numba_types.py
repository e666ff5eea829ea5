"""Numba's types for the objects and lists in ``memory``, through its extension API.

Only values of these types are affected. An object is its address, and None is the address 0.
"""

import inspect
import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

from simulator.jit.calls import template_of
from simulator.jit.memory import WORD, ListHead, fields_of

_NUMBERS = {
    float: types.float64,
    int: types.int64,
    bool: types.boolean,
    np.uint64: types.uint64,
    np.uint32: types.uint32,
}
WHOLE, BYTES = ir.IntType(64), ir.IntType(8).as_pointer()

STAND_INS: dict[type, type] = {}  # The class that the kernel has where another is annotated.


class Object(types.Type):
    def __init__(self, cls: type) -> None:
        self.cls = cls
        super().__init__(f"{cls.__module__}.{cls.__name__}")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if other in (types.none, types.Optional(self)) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if other == types.none else None


class List(types.IterableType):
    """``owner`` names the attribute. Lists of different attributes never share what they write."""

    def __init__(self, item: Any, owner: str) -> None:
        self.item, self.owner = item, owner
        super().__init__(f"List({owner})")

    @property
    def iterator_type(self) -> Any:
        return _Iterator(self)


class _Iterator(types.SimpleIteratorType):
    def __init__(self, items: List) -> None:
        self.items = items
        super().__init__(f"iter({items})", items.item)


def type_of(kind: Any) -> Any:
    return _NUMBERS.get(kind) or Object(STAND_INS.get(kind, kind))


register_model(Object)(models.OpaqueModel)
register_model(List)(models.OpaqueModel)


@register_model(_Iterator)
class _IteratorModel(models.StructModel):
    def __init__(self, manager: Any, kind: _Iterator) -> None:
        members = [("items", kind.items), ("place", types.EphemeralPointer(types.int64))]
        super().__init__(manager, kind, members)


@infer_getattr
class _Attributes(AttributeTemplate):
    key = Object

    def generic_resolve(self, owner: Object, name: str) -> Any:
        if inspect.isfunction(method := getattr(owner.cls, name, None)):
            return types.BoundFunction(template_of(method, is_method=True), owner)
        field = fields_of(owner.cls)[name]
        return (
            List(type_of(field.kind), f"{owner}.{name}") if field.is_list else type_of(field.kind)
        )


def _tagged(builder: Any, access: Any, name: str) -> Any:
    """Tell LLVM that only accesses of the same name can overlap, so it keeps more in registers."""
    module, zero = builder.module, WHOLE(0)
    kind = module.add_metadata([name, module.add_metadata(["waitline"]), zero])
    access.set_metadata("tbaa", module.add_metadata([kind, kind, zero]))
    return access


def _pointer(context: Any, builder: Any, address: Any, offset: Any, kind: Any) -> Any:
    place = builder.gep(address, [offset], inbounds=True)
    return builder.bitcast(place, context.get_data_type(kind).as_pointer())


def _load(context: Any, builder: Any, pointer: Any, kind: Any, name: str) -> Any:
    data = _tagged(builder, builder.load(pointer), name)
    return context.data_model_manager[kind].from_data(builder, data)


def _store(context: Any, builder: Any, pointer: Any, kind: Any, name: str, value: Any) -> None:
    data = context.data_model_manager[kind].as_data(builder, value)
    _tagged(builder, builder.store(data, pointer), name)


@lower_getattr_generic(Object)
def _get_attribute(context: Any, builder: Any, owner: Object, address: Any, name: str) -> Any:
    field = fields_of(owner.cls)[name]
    if field.is_list:
        return builder.gep(address, [WHOLE(field.offset)], inbounds=True)
    pointer = _pointer(context, builder, address, WHOLE(field.offset), type_of(field.kind))
    return _load(context, builder, pointer, type_of(field.kind), f"{owner}.{name}")


@lower_setattr_generic(Object)
def _set_attribute(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    owner, given = signature.args
    field = fields_of(owner.cls)[name]
    kind = type_of(field.kind)
    pointer = _pointer(context, builder, values[0], WHOLE(field.offset), kind)
    value = context.cast(builder, values[1], given, kind)
    _store(context, builder, pointer, kind, f"{owner}.{name}", value)


def head_of(
    context: Any, builder: Any, items: List, head: Any, name: str, value: Any = None
) -> Any:
    """One of a list's ListHead, which a ``value`` replaces."""
    kind = types.voidptr if name in ("items", "allocate") else types.int64
    pointer = _pointer(context, builder, head, WHOLE(fields_of(ListHead)[name].offset), kind)
    if value is None:
        return _load(context, builder, pointer, kind, f"{items}.{name}")
    return _store(context, builder, pointer, kind, f"{items}.{name}", value)


def item_size(items: List) -> int:
    return 4 if items.item == types.uint32 else WORD


def _item(context: Any, builder: Any, items: List, head: Any, place: Any) -> tuple[Any, Any, str]:
    address = head_of(context, builder, items, head, "items")
    offset = builder.mul(place, WHOLE(item_size(items)), flags=["nsw"])
    return _pointer(context, builder, address, offset, items.item), items.item, str(items)


def _typing(function: Any, typer: Any) -> None:
    type_callable(function)(lambda context: typer)


_typing(len, lambda items: types.int64 if isinstance(items, List) else None)
_typing(operator.getitem, lambda items, place: items.item if isinstance(items, List) else None)
_typing(
    operator.setitem, lambda items, place, item: types.none if isinstance(items, List) else None
)


@lower_builtin(len, List)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return head_of(context, builder, signature.args[0], values[0], "length")


@lower_builtin(operator.getitem, List, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """A place never counts from the end."""
    place = context.cast(builder, values[1], signature.args[1], types.int64)
    return _load(context, builder, *_item(context, builder, signature.args[0], values[0], place))


@lower_builtin(operator.setitem, List, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> None:
    items, place_type, given = signature.args
    place = context.cast(builder, values[1], place_type, types.int64)
    value = context.cast(builder, values[2], given, items.item)
    _store(context, builder, *_item(context, builder, items, values[0], place), value)


@lower_builtin("getiter", List)
def _iterate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    iterator = context.make_helper(builder, signature.return_type)
    iterator.items, iterator.place = values[0], cgutils.alloca_once_value(builder, WHOLE(0))
    return iterator._getvalue()


@lower_builtin("iternext", _Iterator)
@iternext_impl(RefType.BORROWED)
def _next_item(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    items = signature.args[0].items
    iterator = context.make_helper(builder, signature.args[0], values[0])
    place = builder.load(iterator.place)
    length = head_of(context, builder, items, iterator.items, "length")
    result.set_valid(is_valid := builder.icmp_signed("<", place, length))
    with builder.if_then(is_valid):
        result.yield_(
            _load(context, builder, *_item(context, builder, items, iterator.items, place))
        )
        builder.store(builder.add(place, WHOLE(1), flags=["nsw"]), iterator.place)


# A variable that begins as None gets Numba's own Optional type, so both forms must work.


@lower_cast(types.none, Object)
def _from_none(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return BYTES(None)


@lower_cast(types.Optional, Object)
def _from_optional(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    optional = context.make_helper(builder, source, value)
    return builder.select(optional.valid, optional.data, BYTES(None))


def _comparison(sign: str) -> Any:
    """Of two addresses, or of one with None."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = next(given for given in signature.args if isinstance(given, Object))
        pairs = zip(values, signature.args, strict=True)
        addresses = [context.cast(builder, value, given, kind) for value, given in pairs]
        return builder.icmp_unsigned(sign, *[*addresses, BYTES(None)][:2])

    return lower


for _function, _sign in (bool, "!="), (operator.not_, "=="):
    _typing(_function, lambda one: types.boolean(one) if isinstance(one, Object) else None)
    lower_builtin(_function, Object)(_comparison(_sign))
# Left to itself, Numba takes values of different types never to be the same.
for _identity, _sign in (operator.is_, "=="), (operator.is_not, "!="):
    for _other in Object, types.Optional, types.NoneType:
        for _pair in {(Object, _other), (_other, Object)}:
            lower_builtin(_identity, *_pair)(_comparison(_sign))
