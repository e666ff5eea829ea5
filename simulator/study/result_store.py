"""Keeping hundreds of results in little memory, as a sweep must.

Nearly all of a result's size is its sample: some 13 MB for a week. A stored result therefore keeps
only the sums of each replication. The rest of the sample follows from the seed, so it is simulated
again if a chart asks for it. The estimates are compressed, and all but the first few megabytes of
them go to a temporary file.
"""

import pickle
import weakref
import zlib
from contextlib import suppress
from functools import cached_property, lru_cache
from tempfile import TemporaryFile
from threading import Lock
from typing import IO

from attrs import evolve

from simulator.jit.arrays import Counts, Records
from simulator.model.model import Model
from simulator.replication.sample import Sample
from simulator.study.result import RunResult
from simulator.workers.runner import Runner

_MOST_BYTES_IN_MEMORY = 8_000_000
_FASTEST_COMPRESSION = 1


class StoredResult:
    """A result that is held as compressed bytes in memory."""

    def __init__(self, data: bytes) -> None:
        self._data = data

    def load(self) -> RunResult:
        """Return the result, with all its estimates."""
        return _unpacked(self._read())

    def _read(self) -> bytes:
        return self._data

    def __reduce__(self) -> tuple[type["StoredResult"], tuple[bytes]]:
        # A copy carries its bytes along, as another process could not read the temporary file.
        return StoredResult, (self._read(),)


class ResultStore:
    """A place for results. Its file has no name, and goes when the last result in it does."""

    def __init__(self) -> None:
        self._bytes_in_memory = 0
        self._lock = Lock()

    def keep(self, result: RunResult) -> StoredResult:
        """Store a result. If the temporary file cannot be written, it stays in memory."""
        lighter = evolve(result, sample=_RepeatableSample(result.model, result.sample))
        data = zlib.compress(pickle.dumps(lighter), _FASTEST_COMPRESSION)
        if self._bytes_in_memory + len(data) > _MOST_BYTES_IN_MEMORY:
            with suppress(OSError), self._lock:
                start = self._file.seek(0, 2)  # That is, to the end.
                if self._file.write(data) == len(data):
                    return _ResultInFile(self, start, len(data))
        self._bytes_in_memory += len(data)
        return StoredResult(data)

    def read(self, start: int, length: int) -> bytes:
        """Return some bytes of the temporary file."""
        with self._lock:
            self._file.seek(start)
            return self._file.read(length)

    @cached_property
    def _file(self) -> IO[bytes]:
        # Without a buffer, a write that fails leaves nothing behind to spoil a later read.
        file = TemporaryFile(buffering=0)  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file


class _ResultInFile(StoredResult):
    """A result whose bytes are in a store's temporary file."""

    def __init__(self, store: ResultStore, start: int, length: int) -> None:
        self._store = store
        self._start = start
        self._length = length

    def _read(self) -> bytes:
        return self._store.read(self._start, self._length)


@lru_cache(maxsize=2)  # A program may ask for one result, or two side by side, again and again.
def _unpacked(data: bytes) -> RunResult:
    result: RunResult = pickle.loads(zlib.decompress(data))  # Only ``keep`` writes these bytes.
    return result


class _RepeatableSample(Sample):
    """A sample that holds each replication's sums, and runs its model again for anything else."""

    def __init__(self, model: Model, sample: Sample) -> None:
        self.customers = sample.customers
        self._model = model
        self._daily = sample.daily

    @cached_property
    def _whole(self) -> Sample:
        with Runner() as runner:
            return runner.run(self._model, range(self.replications))

    @property
    def daily(self) -> Records:
        return self._daily

    @property
    def replications(self) -> int:
        return len(self._daily)

    @property
    def fine(self) -> Records:  # type: ignore[override]
        return self._whole.fine

    @property
    def starts(self) -> Counts:
        return self._whole.starts

    @property
    def rows(self) -> Records:
        return self._whole.rows

    @property
    def coarse(self) -> Records:
        return self._whole.coarse

    @property
    def days(self) -> list[Sample]:
        return self._whole.days
