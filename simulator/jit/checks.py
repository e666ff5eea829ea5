"""Refusing code that Numba would compile into something other than what Python does.

The checks are one extra pass in Numba's compiler. It runs once a function's types are known, and
looks at each statement of Numba's intermediate representation.
"""

import operator
from typing import Any

from numba import types
from numba.core import ir
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import AnalysisPass, register_pass
from numba.core.typed_passes import NopythonTypeInference

from simulator.jit.layout import attributes_of
from simulator.jit.numba_types import ListType, ObjectType, type_of
from simulator.jit.subset import OutsideSubset


class SubsetCompiler(CompilerBase):
    """Numba's usual compiler, which also refuses code outside the subset."""

    def define_pipelines(self) -> list[Any]:
        """Return the passes to run."""
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_CheckSubset, NopythonTypeInference)
        pipeline.finalize()
        return [pipeline]


@register_pass(mutates_CFG=False, analysis_only=True)
class _CheckSubset(AnalysisPass):
    _name = "waitline_check_subset"

    def __init__(self) -> None:
        AnalysisPass.__init__(self)

    def run_pass(self, state: Any) -> bool:
        for block in state.func_ir.blocks.values():
            for statement in block.body:
                try:
                    _check_statement(statement, state.typemap)
                except OutsideSubset as error:
                    where = f"{state.func_id.func_qualname}, line {statement.loc.line}"
                    raise OutsideSubset(f"{where}: {error}") from None
        return False  # Nothing was changed.


def _check_statement(statement: Any, types_by_name: Any) -> None:
    def type_in(variable: Any) -> Any:
        found = types_by_name[variable.name]
        return found.type if isinstance(found, types.Optional) else found

    if isinstance(statement, ir.SetAttr) and isinstance(type_in(statement.target), ObjectType):
        attribute = attributes_of(type_in(statement.target).cls)[statement.attr]
        if attribute.is_list:
            raise OutsideSubset(f"the list in {statement.attr} cannot be replaced")
        _check_stored(type_in(statement.value), type_of(attribute.kind))

    elif isinstance(statement, ir.SetItem | ir.StaticSetItem):
        items = type_in(statement.target)
        if isinstance(items, ListType):
            is_static = isinstance(statement, ir.StaticSetItem)
            _check_index(type_in(statement.index_var if is_static else statement.index))
            _check_stored(type_in(statement.value), items.item)

    elif isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr):
        expression = statement.value
        if expression.op in ("getitem", "static_getitem"):
            index = expression.index if expression.op == "getitem" else expression.index_var
            if isinstance(type_in(expression.value), ListType):
                _check_index(type_in(index) if index else types.literal(expression.index))
        elif expression.op == "binop":
            _check_operands(expression.fn, type_in(expression.lhs), type_in(expression.rhs))


def _check_index(index: Any) -> None:
    if not isinstance(index, types.Integer):
        raise OutsideSubset(f"an index must be a whole number, not {index}")
    if isinstance(index, types.IntegerLiteral) and index.literal_value < 0:
        raise OutsideSubset(f"the index {index.literal_value} would not count from the end")


def _check_stored(given: Any, annotated: Any) -> None:
    """Refuse a value that would be changed, or taken for something else, by being stored."""
    if isinstance(annotated, ObjectType):
        fits = given in (annotated, types.none)
    elif annotated == types.boolean:
        fits = isinstance(given, types.Boolean)
    elif isinstance(annotated, types.Integer):
        fits = isinstance(given, types.Boolean | types.Integer)
    else:
        fits = isinstance(given, types.Boolean | types.Integer | types.Float)
    if not fits:
        raise OutsideSubset(f"{given} is stored where compiled code expects {annotated}")


def _check_operands(operation: Any, left: Any, right: Any) -> None:
    """Refuse operators that Numba would decide from the types alone."""
    if isinstance(left, ListType) or isinstance(right, ListType):
        raise OutsideSubset("a list cannot be compared or combined with anything")
    has_object = isinstance(left, ObjectType) or isinstance(right, ObjectType)
    if has_object and operation not in (operator.is_, operator.is_not):
        raise OutsideSubset("objects can be compared only by `is` and `is not`")
