"""Handing a class to Numba, with a cache that never stands in the way."""

import contextlib
from collections.abc import Callable
from typing import Any

import numba
from numba.core import event
from numba.extending import intrinsic

from simulator.jit import (
    calls,
    primitives,  # noqa: F401
)
from simulator.jit.numba_types import BYTES, type_of

_CLASSES: dict[str, Any] = {}  # Numba's cache can hold a name, but not one of our types.


@intrinsic(prefer_literal=True)
def _advance(typing: Any, name: Any, address: Any, blocks: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        cls = _CLASSES[name.literal_value]
        arguments = type_of(cls), numba.int64
        own = builder.inttoptr(values[1], BYTES), values[2]
        done = calls.call(context, builder, cls.advance, arguments, own)
        calls.link_all(context, cls.advance, arguments)
        return done

    return numba.boolean(name, numba.int64, numba.int64), emit


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce

    def on_start(self, _: object) -> None:
        announce, self._announce = self._announce, lambda: None
        announce()

    def on_end(self, _: object) -> None:
        """Only the start matters."""


def compiled(cls: type, name: str, announce: Callable[[], None]) -> Callable[[int, int], bool]:
    """The class's ``advance``, for an object at an address. ``name`` is that of its cache."""
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    _CLASSES[name] = cls

    def advance(address: int, blocks: int) -> bool:
        return _advance(name, address, blocks)  # type: ignore[no-any-return]

    advance.__qualname__ = name
    with event.install_listener("numba:compile", _Announcer(announce)):
        for cache in True, False:
            # The cache may be damaged, on a full disk, or have no folder that can be written.
            with contextlib.suppress(Exception) if cache else contextlib.nullcontext():
                dispatcher = numba.njit(nogil=True, cache=cache, **calls.OPTIONS)(advance)
                _compile(dispatcher)
                break
    found: Callable[[int, int], bool] = dispatcher
    return found


def _compile(dispatcher: Any) -> None:
    signature = numba.int64, numba.int64
    try:
        dispatcher.compile(signature)
    except Exception:  # Unpickling can raise anything.
        if not dispatcher.signatures:  # Otherwise only the saving failed.
            dispatcher.recompile()  # This empties the cache.
            dispatcher.compile(signature)
