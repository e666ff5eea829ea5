"""The error for code that cannot be compiled faithfully, and the mark that controls inlining."""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

_COMPILED_SEPARATELY: set[Callable[..., Any]] = set()


class OutsideSubset(TypeError):
    """Some code or data would mean one thing in Python and another once it is compiled.

    This is a programmer's mistake, and never a user's. The package's docstring gives the rules.
    """


def compiled_separately(function: Function) -> Function:
    """Mark a function that the compiler need not copy into each of its callers.

    Inlining everything runs fastest but compiles slowly. Mark a function that is rarely called, or
    that is large and called from several places. An override needs a mark of its own. The function
    itself is returned, so calling it from Python costs nothing more.
    """
    _COMPILED_SEPARATELY.add(function)
    return function


def is_inlined(function: Callable[..., Any]) -> bool:
    """Return whether the compiler must copy a function into each of its callers."""
    return function not in _COMPILED_SEPARATELY
