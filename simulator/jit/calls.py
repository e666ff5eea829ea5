"""Calls from compiled code to our own functions and methods.

Left to itself, Numba optimises each function again for every one of its callers, which takes four
times as long. So it only translates them here, and the caller at the top optimises all at once.
This is the one use of its compiler that goes beyond the extension API.
"""

import inspect
from functools import cache
from typing import Any

from llvmlite import binding
from numba import types
from numba.core import compiler
from numba.core.cpu_options import FastMathOptions
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin

# No time is ever NaN or -0, and no divisor 0. Nothing here lets a sum be rounded in another way.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"nnan", "nsz"}}

# All others become part of their callers. These are rare, or large and called from several places.
_APART = (
    "begin _begin_day finish open clear _change_shifts _close _clear_lines _interrupt _preempt "
    "_drain _record "
    "_draw_another_kind _make_visits _double _free_from _add_off_duty _close_ranks _tally_the_gone "
    "_abandon _back _first_in_rank _redraw_exponential gamma draw_block _count_plain_visits "
    "_release _move_in _move_over _move_any check_moving _can_move "
    "give_up _route _settle _ripen _come_back begin_for choose "
    "HabitEngine._watch"
)

KNOWN: set[Any] = set()  # The functions that compiled code may call.

_modules: list[str] = []  # Each function so far, in LLVM's language.
_helpers: dict[Any, None] = {}  # The libraries of Numba's own that they call.


class _Library:
    """It takes a function's code in place of one of Numba's, which would optimise it."""

    def __init__(self, name: str) -> None:
        self._usual = cpu_target.target_context.codegen().create_library(name)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)

    def add_ir_module(self, module: Any) -> None:
        _modules.append(str(module))

    def add_linking_library(self, library: Any) -> None:
        _helpers[library] = None


@cache
def _translated(function: Any, arguments: tuple[Any, ...]) -> Any:
    for callee in map(function.__globals__.get, function.__code__.co_names):
        if inspect.isfunction(callee) and callee.__module__.startswith("simulator."):
            introduce(callee)
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.error_model, flags.fastmath = OPTIONS["error_model"], FastMathOptions(OPTIONS["fastmath"])
    flags.forceinline = not {function.__name__, function.__qualname__} & set(_APART.split())
    contexts = cpu_target.typing_context, cpu_target.target_context
    library = _Library(function.__qualname__)
    return compiler.compile_extra(*contexts, function, arguments, None, flags, {}, library)


def call(context: Any, builder: Any, function: Any, arguments: Any, values: Any) -> Any:
    found = _translated(function, tuple(arguments))
    return context.call_internal(builder, found.fndesc, found.signature, values)


@cache
def template_of(function: Any, is_method: bool = False) -> Any:
    """Numba's way to find what a call returns."""

    class Template(AbstractTemplate):
        key, this = function, None

        def generic(self, given: Any, keywords: Any) -> Any:
            own, arguments = [self.this] * is_method, tuple(map(types.unliteral, given))
            result = _translated(function, (*own, *arguments)).signature.return_type
            return signature(result, *arguments, recvr=self.this)

    @lower_builtin(function, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, called: Any, values: Any) -> Any:
        return call(context, builder, function, called.args, values)

    cpu_target.target_context.refresh()
    return Template


def introduce(function: Any, in_place_of: Any = None) -> None:
    """Let compiled code call a function, or have it call this one for another."""
    if (name := in_place_of or function) not in KNOWN:
        KNOWN.add(name)
        infer_global(name, types.Function(template_of(function)))


def link_all(context: Any, top: Any, arguments: tuple[Any, ...]) -> None:
    """Add every function to the code that is being compiled. Only what ``top`` calls is kept."""
    whole = binding.parse_assembly(_modules[0])
    for module in _modules[1:]:
        whole.link_in(binding.parse_assembly(module))
    for function in whole.functions:
        if (
            not function.is_declaration
            and function.name != _translated(top, arguments).fndesc.mangled_name
        ):
            function.linkage = "internal"
    context.active_code_library.add_llvm_module(whole)
    context.add_linking_libs(_helpers)
