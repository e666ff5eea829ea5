"""Compiling the kernel with Numba, and running a replication on it."""

import contextlib
import hashlib
import inspect
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from simulator.study import draws, outcomes, tally
from simulator.study import scenario as limits
from simulator.study.draws import Block, blocks
from simulator.study.kernel import separate_lines, shared_line, structures
from simulator.study.outcomes import blank_outcomes, too_many_waiting
from simulator.study.scenario import Scenario
from simulator.study.tally import Tally, new_tally

Function = TypeVar("Function", bound=Callable[..., Any])

_MODULES = (draws, outcomes, tally, structures, shared_line, separate_lines)

# The compiled functions allocate nothing, so they need no reference counts on their arrays.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

for _module in _MODULES:
    for _, _function in inspect.getmembers(_module, inspect.isfunction):
        if _function.__module__ == _module.__name__:
            register_jitable(forceinline=True, **_OPTIONS)(_function)


def _compiled(function: Function) -> Function:
    # Numba checks its cache against one source file, but also against the values that a function
    # closes over. The digest makes a change in any of the kernel's files count.
    digest = hashlib.sha256("".join(map(inspect.getsource, _MODULES)).encode()).hexdigest()

    def entry(state: Any, block: Any, results: Any) -> Any:
        assert digest
        return function(state, block, results)

    entry.__qualname__ = function.__name__
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(entry)
    with contextlib.suppress(RuntimeError):  # No folder is writable: compile every time.
        dispatcher.enable_caching()
    return cast(Function, dispatcher)


_advance_shared = _compiled(shared_line.advance_shared)
_advance_separate = _compiled(separate_lines.advance_separate)
_add_block = _compiled(tally.add_block)


def simulate(scenario: Scenario, customers: Iterable[Block], sums: Tally) -> None:
    layout = scenario.servers, scenario.capacity, limits.MAX_WAITING
    advance: Callable[[Any, Block, outcomes.Outcomes], bool]
    state: Any
    if scenario.shared:
        advance, state = _advance_shared, shared_line.new_shared_line(*layout)
    else:
        advance, state = _advance_separate, separate_lines.new_separate_lines(*layout)
    for block in customers:
        results = blank_outcomes(len(block.arrival))
        if not advance(state, block, results):
            raise too_many_waiting()
        _add_block(sums, block, results)


def prepare(scenario: Scenario, compiling: Callable[[], None]) -> None:
    """Load the code that this scenario needs. ``compiling`` is called if it is not cached."""
    nobody = Block(*(column[:0] for column in next(blocks(scenario, 0))))  # type: ignore[arg-type]
    with event.install_listener("numba:compile", _FirstCompile(compiling)):
        simulate(scenario, [nobody], new_tally(scenario))


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce

    def on_start(self, _: object) -> None:
        self._announce()
        self._announce = lambda: None

    def on_end(self, _: object) -> None:
        """Only the start matters."""
