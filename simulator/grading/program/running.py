"""Running someone's program, which may hang, crash or flood its output."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from threading import Event, Thread
from typing import IO

from attrs import frozen

from simulator.errors import InputError
from simulator.text.decoding import MEGABYTE
from simulator.text.system import on_windows, split_command, typed_command

_SPARE_OUTPUT = MEGABYTE
_SPARE_STDERR = 50 * MEGABYTE  # Debugging output is welcome; only its start is kept.
_KEPT_STDERR = 4096
_POLL_SECONDS = 0.02
_DRAIN_SECONDS = 2.0
_STAGE = "{stage}"

# What Java, Python, Node and shells say when they find nothing to run.
_CANNOT_START = re.compile(
    r"(?m)^.*(Could not find or load main class|Main method not found|Unable to access jarfile"
    r"|no main manifest|UnsupportedClassVersionError|NoClassDefFoundError|compilation failed"
    r"|Could not create the Java|can't open file|No module named|SyntaxError|Cannot find module"
    r"|command not found|: not found$|is not recognized as).*"
).search


@frozen
class ProgramOutput:
    """What a program printed, and how it failed if it did."""

    data: bytes
    stderr: bytes = b""
    failure: str | None = None
    timed_out: bool = False


@frozen
class Program:
    words: tuple[str, ...]

    @classmethod
    def parse(cls, command: str) -> "Program":
        try:
            words = split_command(command)
        except ValueError as error:
            raise InputError(f"--program cannot be split into words: {error}") from None
        if not words:
            raise InputError("--program is empty; give a command such as 'java Main3'")
        return cls(tuple(words))

    @property
    def has_stages(self) -> bool:
        return any(_STAGE in word for word in self.words)

    def at_stage(self, stage: int) -> "Program":
        return Program(tuple(word.replace(_STAGE, str(stage)) for word in self.words))

    def run(
        self, stdin: bytes, expected_size: int, timeout: float, stop: Event | None = None
    ) -> ProgramOutput:
        """Raises InputError if the program cannot start. Setting ``stop`` is like a timeout."""
        process = self._start(stdin)
        try:
            # Four bytes a character allows for the widest encoding.
            limit = 4 * expected_size + _SPARE_OUTPUT
            out = _Drain(process.stdout, limit, keep=limit)
            err = _Drain(process.stderr, limit + _SPARE_STDERR, keep=_KEPT_STDERR)
            deadline = time.monotonic() + timeout
            while process.poll() is None and not (out.flooded or err.flooded):
                if time.monotonic() > deadline or (stop and stop.is_set()):
                    break
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
            status = process.poll()
        finally:
            _stop_with_children(process)
        data, stderr = out.finish(), err.finish()
        if out.flooded or err.flooded:
            return ProgramOutput(data, stderr, "flooded its output, and was stopped")
        if status is None:
            return ProgramOutput(
                data, stderr, f"timed out after {timeout:g} s, and was stopped", True
            )
        if status and not data and (cause := _CANNOT_START(stderr.decode(errors="replace"))):
            raise InputError(
                f"--program cannot start from this folder: {typed_command(self.words)} says "
                f"{cause[0].strip()[:300]!r}"
            )
        how = f"exit status {status}" if status > 0 else f"signal {-status}"
        return ProgramOutput(data, stderr, f"crashed with {how}" if status else None)

    def _start(self, stdin: bytes) -> "subprocess.Popen[bytes]":
        # A file rather than a pipe, so that a program which never reads cannot block us.
        with tempfile.TemporaryFile() as source:
            source.write(stdin)
            source.seek(0)
            name = self.words[0]
            try:
                return subprocess.Popen(
                    # On Windows, only the shell knows that `run` may be run.cmd.
                    [(on_windows() and shutil.which(name)) or name, *self.words[1:]],
                    stdin=source,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    bufsize=0,
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(f"cannot run {self.words[0]!r}: {error.strerror}") from None


class _Drain:
    """Reads a pipe in the background until it ends or passes a limit."""

    def __init__(self, pipe: IO[bytes] | None, limit: int, keep: int) -> None:
        self.flooded = False
        self._kept = bytearray()
        self._thread = Thread(target=self._read, args=(pipe, limit, keep), daemon=True)
        self._thread.start()

    def finish(self) -> bytes:
        self._thread.join(_DRAIN_SECONDS)
        return bytes(self._kept)

    def _read(self, pipe: IO[bytes], limit: int, keep: int) -> None:
        with pipe:
            while not self.flooded and (chunk := pipe.read(1 << 16)):
                self._kept += chunk[: keep - len(self._kept)]
                limit -= len(chunk)
                self.flooded = limit < 0


def _stop_with_children(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(OSError, subprocess.TimeoutExpired):
        if on_windows():
            call = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
            subprocess.run(call, capture_output=True, timeout=_DRAIN_SECONDS)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()  # In case that failed.
    process.wait()
