"""What compiled code does with an object: use its attributes and methods, and compare it with None.

In compiled code an object is the address of a block of memory, with each attribute at a fixed
offset, and None is the address 0.

Importing this file registers these operations through Numba's extension API. Each has two halves:
typing says what it gives, and lowering emits its instructions.
"""

import inspect
import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
)

from simulator.jit import calls
from simulator.jit.layout import attributes_of
from simulator.jit.numba_types import (
    ADDRESS,
    INTEGER,
    ListType,
    ObjectType,
    declare_result,
    load,
    pointer_to,
    raise_if,
    store,
    type_of,
)
from simulator.jit.subset import OutsideSubset


@infer_getattr
class _AttributeTypes(AttributeTemplate):
    """Gives Numba the type of each attribute and method of an object."""

    key = ObjectType

    def generic_resolve(self, owner: ObjectType, name: str) -> Any:
        attribute = attributes_of(owner.cls).get(name)
        if attribute and attribute.is_list:
            return ListType(type_of(attribute.kind), f"{owner}.{name}")
        if attribute:
            return type_of(attribute.kind)
        method = inspect.getattr_static(owner.cls, name, None)
        if not inspect.isfunction(method):
            raise OutsideSubset(f"{owner.cls.__name__}.{name} is neither annotated nor a method")
        return types.BoundFunction(calls.template_of(method, is_method=True), owner)


@lower_getattr_generic(ObjectType)
def _get_attribute(context: Any, builder: Any, owner: ObjectType, address: Any, name: str) -> Any:
    _check_not_none(context, builder, owner, address, name)
    attribute = attributes_of(owner.cls)[name]
    if attribute.is_list:  # A list's value is the address of its header, which is in the object.
        return builder.gep(address, [INTEGER(attribute.offset)], inbounds=True)
    kind = type_of(attribute.kind)
    pointer = pointer_to(context, builder, address, INTEGER(attribute.offset), kind)
    return load(context, builder, pointer, kind, region=f"{owner}.{name}")


@lower_setattr_generic(ObjectType)
def _set_attribute(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    owner, given_type = signature.args
    address, given = values
    _check_not_none(context, builder, owner, address, name)
    attribute = attributes_of(owner.cls)[name]
    kind = type_of(attribute.kind)
    pointer = pointer_to(context, builder, address, INTEGER(attribute.offset), kind)
    value = context.cast(builder, given, given_type, kind)
    store(context, builder, pointer, kind, region=f"{owner}.{name}", value=value)


def _check_not_none(context: Any, builder: Any, owner: ObjectType, address: Any, name: str) -> None:
    """Emit a check that the object is not None, but only in the slow build that checks indexes."""
    if calls.is_checking_bounds():
        problem = f"None has no attribute {owner.cls.__name__}.{name}"
        raise_if(context, builder, cgutils.is_null(builder, address), AttributeError, problem)


# A variable that begins as None gets Numba's own Optional type, which has a flag for "not None"
# beside the address. These conversions keep the flag and the address in step.


@lower_cast(types.none, ObjectType)
def _from_none(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return ADDRESS(None)


@lower_cast(types.Optional, ObjectType)
def _from_optional(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    optional = context.make_helper(builder, source, value)
    address = context.cast(builder, optional.data, source.type, target)
    return builder.select(optional.valid, address, ADDRESS(None))


@lower_cast(ObjectType, types.Optional)
def _to_optional(context: Any, builder: Any, source: Any, target: Any, address: Any) -> Any:
    optional = context.make_helper(builder, target)
    optional.data = context.cast(builder, address, source, target.type)
    optional.valid = cgutils.is_not_null(builder, address)
    return optional._getvalue()


def _register_truth_test(function: Any, comparison: str) -> None:
    """Make ``bool`` or ``not`` compare an object's address with 0."""

    def result_type(value: Any) -> Any:
        return types.boolean(value) if isinstance(value, ObjectType) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.icmp_unsigned(comparison, values[0], ADDRESS(None))

    declare_result(function, result_type)
    lower_builtin(function, ObjectType)(lower)


def _register_identity_test(function: Any, comparison: str) -> None:
    """Make ``is`` or ``is not`` compare addresses.

    Left to itself, Numba takes values of different types never to be the same.
    """

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = next(given for given in signature.args if isinstance(given, ObjectType))
        left = context.cast(builder, values[0], signature.args[0], kind)
        right = context.cast(builder, values[1], signature.args[1], kind)
        return builder.icmp_unsigned(comparison, left, right)

    lower_builtin(function, ObjectType, ObjectType)(lower)
    for other in types.Optional, types.NoneType:
        lower_builtin(function, ObjectType, other)(lower)
        lower_builtin(function, other, ObjectType)(lower)


_register_truth_test(bool, "!=")
_register_truth_test(operator.not_, "==")
_register_identity_test(operator.is_, "==")
_register_identity_test(operator.is_not, "!=")
