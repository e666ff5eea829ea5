"""How every command writes and ends: a plain message and an exit status, never a traceback."""

import errno
import io
import os
import sys
import unicodedata
from collections.abc import Callable

from simulator.errors import InputError
from simulator.text.system import on_windows

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130  # As a shell reports SIGINT.
READER_GONE = 141  # As a shell reports SIGPIPE.


def tell(message: str, end: str = "\n") -> None:
    """Write to stderr. If that is closed or full, there is nobody left to tell."""
    try:
        if sys.stderr is not None:
            print(printable(message, keep="\n"), end=end, file=sys.stderr, flush=True)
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
        tell(printable(f"{name}: error: {error}"))
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("")
        return INTERRUPTED
    except MemoryError:
        tell(f"{name}: error: out of memory")
        return FAILED
    except OSError as error:
        return _failed_write(name, error)


def deliver_all(*outputs: Callable[[], object]) -> None:
    """Attempt every output, so that a closed pipe or a full disk costs only its own."""
    errors: list[OSError | InputError] = []
    for output in outputs:
        try:
            output()
        except (OSError, InputError) as error:
            errors.append(error)
    for earlier in errors[:-1]:
        if isinstance(earlier, OSError):
            _failed_write("waitline", earlier)
        else:
            tell(printable(f"waitline: error: {earlier}"))
    if errors:
        raise errors[-1]


def _failed_write(name: str, error: OSError) -> int:
    if not error.filename:
        _discard(1)
    # Windows reports a pipe that its reader closed as an invalid argument.
    closed_on_windows = on_windows() and error.errno == errno.EINVAL and not error.filename
    if isinstance(error, BrokenPipeError) or closed_on_windows:
        return READER_GONE
    action = f"write {error.filename}" if error.filename else "write the output"
    tell(printable(f"{name}: error: cannot {action}: {error.strerror or error}"))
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


def printable(text: str, keep: str = "") -> str:
    """Someone else's text, with its control characters escaped, but for those to ``keep``."""
    if text.isprintable():
        return text
    return "".join(
        c
        if c.isprintable() or c in keep or unicodedata.category(c) == "Zs"
        else c.encode("unicode_escape").decode()
        for c in text
    )
