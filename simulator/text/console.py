"""How every command writes and ends: a plain message and an exit status, never a traceback."""

import errno
import io
import os
import sys
from collections.abc import Callable

from simulator.core.errors import InputError

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130  # As a shell reports SIGINT.
READER_GONE = 141  # As a shell reports SIGPIPE.


def tell(message: str, end: str = "\n") -> None:
    """Write to stderr. If that is closed or full, there is nobody left to tell."""
    try:
        if sys.stderr is not None:
            print(message, end=end, file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr.fileno())


def stdin_is_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def run_command(name: str, command: Callable[[], int]) -> int:
    """Run a command and return its exit status."""
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "standard output is closed")
        _prepare_stdout()
        try:
            return command()
        finally:
            sys.stdout.flush()
    except InputError as error:
        tell(f"{name}: error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("")
        return INTERRUPTED
    except MemoryError:
        tell(f"{name}: error: out of memory")
        return FAILED
    except OSError as error:
        if not error.filename:
            _discard(1)
        if isinstance(error, BrokenPipeError):
            return READER_GONE
        action = f"write {error.filename}" if error.filename else "write the output"
        tell(f"{name}: error: cannot {action}: {error.strerror or error}")
        return FAILED


def _prepare_stdout() -> None:
    """The same bytes in every locale and on every system."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        if isinstance(sys.stdout.buffer, io.FileIO):
            # Under PYTHONUNBUFFERED, Python drops the rest of a write that a full disk cuts short.
            sys.stdout = open(sys.stdout.fileno(), "w", closefd=False)  # noqa: SIM115
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _discard(descriptor: int) -> None:
    """Keep Python from trying the failed write again, with a traceback, as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def printable(text: str) -> str:
    """Someone else's text, with its control characters escaped."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
