"""Calls from compiled code to our own functions and methods.

Left to itself, Numba optimises each function again for every one of its callers, which takes four
times as long. So here it only translates each function into LLVM's language. ``link_all`` then
adds them all to the root function, and they are optimised together, once. That relies on
``compile_extra``, which is not part of Numba's extension API.
"""

import inspect
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from attrs import Factory, define
from llvmlite import binding
from numba import types
from numba.core import compiler
from numba.core.cpu_options import FastMathOptions
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin

from simulator.jit.checks import SubsetCompiler
from simulator.jit.subset import OutsideSubset, is_inlined

# LLVM may assume that no float is NaN or -0. It may not round a sum in any other way than Python.
FAST_MATH = {"nnan", "nsz"}

CALLABLE: set[Any] = set()  # The plain functions that Numba has been told about.


@define
class _Build:
    """All that has been translated for one mode, either with bounds checks or without."""

    checks_bounds: bool
    translations: dict[Any, Any] = Factory(dict)  # By function and types of arguments.
    modules: list[str] = Factory(list)  # The text of each translation.
    numba_libraries: dict[Any, None] = Factory(dict)  # Those that they call, as an ordered set.


_BUILDS = {checks_bounds: _Build(checks_bounds) for checks_bounds in (False, True)}
_build = _BUILDS[False]  # The one in progress. Numba gives its callbacks no way to be passed it.


@contextmanager
def building(checks_bounds: bool) -> Iterator[None]:
    """Within this context, translate code with bounds checks or without."""
    global _build
    before = _build
    _build = _BUILDS[checks_bounds]
    try:
        yield
    finally:
        _build = before


def is_checking_bounds() -> bool:
    """Return whether the code that is being translated should check its indexes."""
    return _build.checks_bounds


def make_callable(function: Any, compiled_as: Any = None) -> None:
    """Let compiled code call a plain function, or have it call ``compiled_as`` in its place."""
    if function not in CALLABLE:
        CALLABLE.add(function)
        infer_global(function, types.Function(template_of(compiled_as or function)))


@cache
def template_of(function: Any, is_method: bool = False) -> Any:
    """Return the template by which Numba finds what a call returns, and register the call."""

    class Template(AbstractTemplate):
        key = function
        this = None  # For a method, Numba sets this to the type of ``self``.

        def generic(self, given: Any, keywords: Any) -> Any:
            arguments = tuple(map(types.unliteral, given))
            with_self = (self.this, *arguments) if is_method else arguments
            if keywords or len(with_self) != function.__code__.co_argcount:
                raise OutsideSubset(f"{function.__qualname__} needs every argument, by position")
            result = _translate(function, with_self).signature.return_type
            return signature(result, *arguments, recvr=self.this)

    @lower_builtin(function, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, called: Any, values: Any) -> Any:
        return emit_call(context, builder, function, called.args, values)

    cpu_target.target_context.refresh()
    return Template


def emit_call(context: Any, builder: Any, function: Any, argument_types: Any, values: Any) -> Any:
    """Emit a call to one of our functions, and return its result."""
    translation = _translate(function, tuple(argument_types))
    return context.call_internal(builder, translation.fndesc, translation.signature, values)


def link_all(context: Any, root: Any, argument_types: tuple[Any, ...]) -> None:
    """Add every translation to the code being compiled. LLVM drops any that are not called."""
    whole = binding.parse_assembly(_build.modules[0])
    for module in _build.modules[1:]:
        whole.link_in(binding.parse_assembly(module))
    root_name = _translate(root, argument_types).fndesc.mangled_name
    for function in whole.functions:
        if not function.is_declaration and function.name != root_name:
            function.linkage = "internal"
    context.active_code_library.add_llvm_module(whole)
    context.add_linking_libs(_build.numba_libraries)


def _translate(function: Any, argument_types: tuple[Any, ...]) -> Any:
    """Return Numba's result of translating a function for these arguments, which is done once."""
    if (function, argument_types) not in _build.translations:
        _make_callees_callable(function)
        _build.translations[function, argument_types] = compiler.compile_extra(
            cpu_target.typing_context,
            cpu_target.target_context,
            function,
            argument_types,
            None,
            _flags_for(function),
            {},
            _CollectingLibrary(function.__qualname__),
            SubsetCompiler,
        )
    return _build.translations[function, argument_types]


def _make_callees_callable(function: Any) -> None:
    """Tell Numba about the functions that this one names, if they are from its own package."""
    package = function.__module__.partition(".")[0]
    for name in function.__code__.co_names:
        callee = function.__globals__.get(name)
        if inspect.isfunction(callee) and callee.__module__.partition(".")[0] == package:
            make_callable(callee)


def _flags_for(function: Any) -> Any:
    flags = compiler.Flags()
    flags.no_compile = True
    flags.no_cpython_wrapper = True
    flags.no_cfunc_wrapper = True
    if _build.checks_bounds:
        flags.error_model = "python"  # A division by zero raises an error.
        flags.boundscheck = True  # So does a bad index into one of NumPy's arrays.
    else:
        flags.error_model = "numpy"
        flags.fastmath = FastMathOptions(FAST_MATH)
        flags.forceinline = is_inlined(function)
    return flags


class _CollectingLibrary:
    """Takes a function's code in place of one of Numba's libraries, which would optimise it."""

    def __init__(self, name: str) -> None:
        self._usual = cpu_target.target_context.codegen().create_library(name)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._usual, name)

    def add_ir_module(self, module: Any) -> None:
        if _build.checks_bounds:  # Tests wait for this build, so it is not optimised at all.
            for function in module.functions:
                if not function.is_declaration and "alwaysinline" not in function.attributes:
                    function.attributes.add("noinline")
                    function.attributes.add("optnone")
        _build.modules.append(str(module))

    def add_linking_library(self, library: Any) -> None:
        _build.numba_libraries[library] = None
