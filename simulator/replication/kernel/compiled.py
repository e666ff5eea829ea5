"""Compiling the kernel with Numba, and running a replication on it."""

import contextlib
import hashlib
import inspect
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, islice
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

from simulator.replication import draws, outcomes, tally
from simulator.replication.draws import Block, plain_block
from simulator.replication.kernel import separate_lines, shared_line, structures
from simulator.replication.outcomes import Outcomes, blank_outcomes, too_many_waiting
from simulator.replication.tally import new_tally
from simulator.scenario import scenario as limits
from simulator.scenario.scenario import Desk
from simulator.text.console import tell

Function = TypeVar("Function", bound=Callable[..., Any])

_MODULES = (draws, outcomes, tally, structures, shared_line, separate_lines)
_DIGEST = hashlib.sha256("".join(map(inspect.getsource, _MODULES)).encode()).hexdigest()

# The compiled functions allocate nothing, so they need no reference counts on their arrays.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

for _module in _MODULES:
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            register_jitable(forceinline=True, **_OPTIONS)(_function)


class _ForgivingCache(FunctionCache):
    """A cache only saves time. If it is damaged, stale or on a full disk, we compile again."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling can raise anything.
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, result)


def _compiled(function: Function) -> Function:
    # Numba checks its cache against one source file, but also against the values that a function
    # closes over. The digest makes a change in any of the kernel's files count.
    digest = _DIGEST

    def entry(state: Any, block: Any, results: Any) -> Any:
        assert digest
        return function(state, block, results)

    entry.__qualname__ = function.__name__
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(entry)
    with contextlib.suppress(RuntimeError):  # No folder is writable: compile every time.
        dispatcher._cache = _ForgivingCache(entry)
    return cast(Function, dispatcher)


_advance_shared = _compiled(shared_line.advance_shared)
_advance_separate = _compiled(separate_lines.advance_separate)
add_block = _compiled(tally.add_block)


def settle(desk: Desk, customers: Iterable[Block]) -> Iterator[tuple[Block, Outcomes]]:
    """Each block with its outcomes, in order."""
    customers = iter(customers)
    first = list(islice(customers, 2))
    # Making room for the limit would take longer than the whole of a short replication.
    most_waiting = len(first[0].arrival) if len(first) == 1 else limits.MAX_WAITING
    layout = desk.servers, desk.capacity, min(most_waiting, limits.MAX_WAITING)
    advance: Callable[[Any, Block, Outcomes], bool]
    state: Any
    if desk.shared:
        advance, state = _advance_shared, shared_line.new_shared_line(*layout)
    else:
        advance, state = _advance_separate, separate_lines.new_separate_lines(*layout)
    for block in chain(first, customers):
        results = blank_outcomes(len(block.arrival))
        if not advance(state, block, results):
            raise too_many_waiting()
        yield block, results


@cache
def prepare(shared: bool) -> None:
    """Load the code for one kind of line, and say so if it has to be compiled first."""
    nobody = plain_block(np.zeros(0), np.zeros(0))
    with event.install_listener("numba:compile", _ANNOUNCER):
        for block, results in settle(Desk(1, shared), [nobody]):
            add_block(new_tally(0.0, 1.0, 0.0), block, results)


class _Announcer(event.Listener):
    said = False

    def on_start(self, _: object) -> None:
        if not self.said:
            tell("waitline: compiling the kernel. This takes a few seconds, and is then cached.")
        self.said = True

    def on_end(self, _: object) -> None:
        """Only the start matters."""


_ANNOUNCER = _Announcer()
