"""Compiling the kernels before they are needed, so that the app stays responsive.

Compiling holds Python's global lock, so in a thread it would slow everything else. Instead this
module is run as a process of its own, which fills the cache and prints a line after each kernel.
"""

import subprocess
import sys
from collections.abc import Iterable, Sequence
from math import inf
from pkgutil import resolve_name
from threading import Thread
from time import sleep
from typing import Self

from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.replication.batch import BehaviourBatch, NetworkBatch
from simulator.replication.engines import SECONDS_A_VISIT, EngineName, kernel_for
from simulator.replication.kernel import loading
from simulator.replication.kernel.desk import DeskBatch
from simulator.workers.runner import ProgressCallback, Runner

KERNELS = DeskBatch, NetworkBatch, BehaviourBatch  # In the order in which they are compiled.

_MOST_SECONDS_IN_PYTHON = 2.0  # Longer work waits for its kernel.
_POLL_SECONDS = 0.2


class Compiler:
    """Within a ``with``, another process fills the cache with any kernels that it lacks.

    ``others`` are further classes to compile. ``pending`` has all that it has not yet finished.
    """

    def __init__(self, others: Sequence[type] = ()) -> None:
        *common, rare = KERNELS
        classes = [*common, *others, rare]
        are_cached = all(loading.seconds_to_load(one, inf) < inf for one in classes)
        self.pending: list[type] = [] if are_cached else classes
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        if self.pending:
            names = [f"{one.__module__}:{one.__name__}" for one in self.pending]
            call = [sys.executable, "-P", "-m", __name__, *names]
            self._child = subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            Thread(target=self._follow, args=[self._child.stdout], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()

    def _follow(self, lines: Iterable[bytes]) -> None:
        """Strike off a kernel for each line that the process prints, and all of them if it ends."""
        for _ in lines:
            del self.pending[:1]
        self.pending.clear()


class PatientRunner(Runner):
    """A runner that always uses the kernel, except for small work while it is being compiled."""

    def __init__(self, compiler: Compiler, progress: ProgressCallback) -> None:
        super().__init__("kernel", progress=progress)
        self._compiler = compiler

    def engine_for(self, model: Model, replications: int, with_records: bool = False) -> EngineName:
        """Return the engine for some work. Large work first waits for its kernel to be ready."""
        while kernel_for(model, with_records) in self._compiler.pending:
            if model.size * replications * SECONDS_A_VISIT < _MOST_SECONDS_IN_PYTHON:
                return "events"
            self.progress(str(Message("simulation.preparing")), None)
            sleep(_POLL_SECONDS)
        return super().engine_for(model, replications, with_records)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        loading.load(resolve_name(name))
        print(flush=True)
