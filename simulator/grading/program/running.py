"""Running someone's program, which may hang, crash or flood its output."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path
from threading import Event, Thread
from typing import IO

from attrs import evolve, field, frozen

from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.decoding import MEGABYTE
from simulator.text.system import on_windows, split_command, typed_command

# A program is stopped once it prints this much more than the expected log could take.
_SPARE_OUTPUT = MEGABYTE
_WIDEST_CHARACTER = 4  # Bytes, in UTF-32.
_SPARE_STDERR = 50 * MEGABYTE  # Debugging output is welcome; only its start is kept.
_KEPT_STDERR = 4096
_POLL_SECONDS = 0.02
_DRAIN_SECONDS = 2.0
_READ_BYTES = 1 << 16
_QUOTED_CHARACTERS = 300
_STAGE = "{stage}"

# What Java, Python, Node and shells say when they find nothing to run.
_CANNOT_START = re.compile(
    r"(?m)^.*(Could not find or load main class|Main method not found|Unable to access jarfile"
    r"|no main manifest|UnsupportedClassVersionError|NoClassDefFoundError|compilation failed"
    r"|Could not create the Java|can't open file|No module named|SyntaxError|Cannot find module"
    r"|command not found|sh: [0-9]+: .*: not found$|is not recognized as).*"
).search


@frozen
class ProgramOutput:
    """What a program printed on stdout and stderr, and how it failed if it did."""

    data: bytes
    stderr: bytes = b""
    failure: str | None = None
    timed_out: bool = False


@frozen
class Program:
    """The command that runs the program under test, as a list of words. No shell is involved.

    A project may have a driver, or main program, for each stage. {stage} in a word then stands for
    the stage's name in ``drivers``, or else for its number. The command runs in ``folder``, which
    is the current one by default.
    """

    words: tuple[str, ...]
    drivers: Mapping[int, str] = field(factory=dict, hash=False)
    folder: Path | None = None

    @classmethod
    def parse(cls, command: str) -> "Program":
        """Return the program for a command line, which is split as a shell would split it."""
        try:
            words = split_command(command)
        except ValueError as error:
            raise InputError(
                Message(
                    "grading.program_unsplittable", option=Option("--program"), reason=str(error)
                )
            ) from None
        if not words:
            raise InputError(Message("grading.program_empty", option=Option("--program")))
        if mistyped := re.search(r"(?i)\{\s*(level|stage)\s*\}", command.replace(_STAGE, "")):
            raise InputError(
                Message("grading.mistyped_stage", option=Option("--program"), text=mistyped[0])
            )
        return cls(tuple(words))

    @property
    def has_stages(self) -> bool:
        """Return whether the command has {stage} in it, and so differs from stage to stage."""
        return any(_STAGE in word for word in self.words)

    def at_stage(self, stage: int) -> "Program":
        """Return the program with this stage's driver in place of {stage}."""
        return self.with_driver(self.drivers.get(stage, str(stage)))

    def with_driver(self, name: str) -> "Program":
        """Return the program with this name in place of {stage}."""
        return evolve(self, words=tuple(_with_name(word, name) for word in self.words))

    def run(
        self, stdin: bytes, expected_size: int, timeout: float, stop: Event | None = None
    ) -> ProgramOutput:
        """Run the program on an input, and return what it printed.

        It is stopped if it takes more than ``timeout`` seconds, prints far more than
        ``expected_size`` characters, or ``stop`` is set. A program that cannot start is an
        InputError.
        """
        output = self.run_unchecked(stdin, expected_size, timeout, stop)
        if output.failure and not output.data:
            self._check_it_started(output.stderr)
        return output

    def run_unchecked(
        self, stdin: bytes, expected_size: int, timeout: float, stop: Event | None = None
    ) -> ProgramOutput:
        """Do as ``run`` does, but take a launcher's complaint for an ordinary crash."""
        process = self._start(stdin)
        try:
            # A wait with a timeout polls, and would add milliseconds to every run.
            waiter = Thread(target=process.wait, daemon=True)
            waiter.start()
            limit = _WIDEST_CHARACTER * expected_size + _SPARE_OUTPUT
            out = _PipeReader(process.stdout, limit, keep=limit)
            err = _PipeReader(process.stderr, limit + _SPARE_STDERR, keep=_KEPT_STDERR)
            deadline = time.monotonic() + timeout
            while waiter.is_alive() and not (out.flooded or err.flooded):
                if time.monotonic() > deadline or (stop and stop.is_set()):
                    break
                waiter.join(_POLL_SECONDS)
            status = process.returncode
        finally:
            _stop_with_children(process)
        data, stderr = out.finish(), err.finish()
        if out.flooded or err.flooded:
            return ProgramOutput(data, stderr, "flooded its output, and was stopped")
        if status is None:
            failure = f"timed out after {timeout:g} s, and was stopped"
            return ProgramOutput(data, stderr, failure, timed_out=True)
        if status == 0:
            return ProgramOutput(data, stderr)
        how = f"exit status {status}" if status > 0 else f"signal {-status}"
        return ProgramOutput(data, stderr, f"crashed with {how}")

    def _check_it_started(self, stderr: bytes) -> None:
        """Raise InputError if a launcher, such as java, says that it found nothing to run."""
        if complaint := _CANNOT_START(stderr.decode(errors="replace")):
            raise InputError(
                Message(
                    "grading.program_cannot_start",
                    command=typed_command(self.words),
                    complaint=complaint[0].strip()[:_QUOTED_CHARACTERS],
                )
            )

    def _start(self, stdin: bytes) -> "subprocess.Popen[bytes]":
        # A file rather than a pipe, so that a program which never reads cannot block us.
        with tempfile.TemporaryFile() as source:
            source.write(stdin)
            source.seek(0)
            name = self.words[0]
            executable = name
            if on_windows():  # There, only the shell knows that `run` may be run.cmd.
                in_folder = shutil.which(str(self.folder / name)) if self.folder else None
                executable = in_folder or shutil.which(name) or name
            try:
                return subprocess.Popen(
                    [executable, *self.words[1:]],
                    stdin=source,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    bufsize=0,
                    cwd=self.folder,
                    start_new_session=True,
                )
            except OSError as error:
                raise InputError(
                    Message("grading.cannot_run", name=name, reason=error.strerror)
                ) from None


def _with_name(word: str, name: str) -> str:
    """Put a driver's name in place of {stage}. With `Main{stage}`, both 5 and Main5 give Main5."""
    if _STAGE not in word:
        return word
    stem = re.findall("[A-Za-z]*$", word.partition(_STAGE)[0])[0]
    return word.replace(_STAGE, name.removeprefix(stem))


class _PipeReader:
    """Reads a pipe in the background until it ends or passes ``limit`` bytes.

    Only the first ``keep`` bytes are kept.
    """

    def __init__(self, pipe: IO[bytes] | None, limit: int, keep: int) -> None:
        self.flooded = False
        self._kept = bytearray()
        self._thread = Thread(target=self._read, args=(pipe, limit, keep), daemon=True)
        self._thread.start()

    def finish(self) -> bytes:
        """Wait briefly for the pipe to end, and return the bytes that were kept."""
        self._thread.join(_DRAIN_SECONDS)
        return bytes(self._kept)

    def _read(self, pipe: IO[bytes], limit: int, keep: int) -> None:
        with pipe:
            while not self.flooded and (chunk := pipe.read(_READ_BYTES)):
                self._kept += chunk[: keep - len(self._kept)]
                limit -= len(chunk)
                self.flooded = limit < 0


def _stop_with_children(process: "subprocess.Popen[bytes]") -> None:
    """Kill a process and every process that it started, and wait for it to end."""
    with contextlib.suppress(OSError, subprocess.TimeoutExpired):
        if on_windows():
            call = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
            subprocess.run(call, capture_output=True, timeout=_DRAIN_SECONDS)
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()  # In case that failed.
    process.wait()
