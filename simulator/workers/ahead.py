"""Compiling the kernels ahead of need. In a thread, that would slow all else to a crawl."""

import subprocess
import sys
from collections.abc import Callable, Iterable
from threading import Thread
from time import sleep
from typing import Self

from simulator.model.model import Model
from simulator.replication.batch import BehaviourBatch, NetworkBatch
from simulator.replication.engines import SECONDS_A_VISIT, EngineName, kernel_for
from simulator.replication.kernel import loading
from simulator.replication.kernel.desk import DeskBatch
from simulator.workers.runner import Runner

KERNELS = DeskBatch, NetworkBatch, BehaviourBatch
_SECONDS_IN_PYTHON = 2.0  # Longer work waits for its kernel.


class Compiler:
    """Within a ``with``, another process fills the cache with any kernels that it lacks."""

    def __init__(self) -> None:
        is_cached = all(loading.seconds_to_load(kernel, 1e9) < 1e9 for kernel in KERNELS)
        self.pending: list[type] = [] if is_cached else list(KERNELS)
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        if self.pending:
            call = [sys.executable, "-P", "-m", __name__]
            self._child = subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            Thread(target=self._follow, args=[self._child.stdout], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()

    def _follow(self, lines: Iterable[bytes]) -> None:
        for _ in lines:
            del self.pending[:1]
        self.pending.clear()


class PatientRunner(Runner):
    """It always uses the kernel, but for small work while that is being compiled."""

    def __init__(self, compiler: Compiler, progress: Callable[[str, float | None], None]) -> None:
        super().__init__("kernel", progress=progress)
        self._compiler = compiler

    def engine_for(self, model: Model, replications: int, with_records: bool = False) -> EngineName:
        while kernel_for(model, with_records) in self._compiler.pending:
            if model.size * replications * SECONDS_A_VISIT < _SECONDS_IN_PYTHON:
                return "events"
            self.progress("Preparing the simulator. That takes up to a minute, just once", None)
            sleep(0.2)
        return super().engine_for(model, replications, with_records)


if __name__ == "__main__":
    for kernel in KERNELS:
        loading.load(kernel)
        print(flush=True)
