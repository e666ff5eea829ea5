"""How every command writes and ends: a plain message and an exit status, never a traceback."""

import errno
import io
import os
import sys
import unicodedata
from collections.abc import Callable

from simulator.errors import InputError
from simulator.messages.message import Message
from simulator.text.system import on_windows

_STDOUT_DESCRIPTOR = 1

# The exit statuses other than 0.
FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130  # As a shell reports SIGINT.
READER_GONE = 141  # As a shell reports SIGPIPE.


def tell(message: str, end: str = "\n") -> None:
    """Write a message to stderr. If that is closed or full, the message is dropped."""
    _write_to_stderr(printable(message, keep="\n") + end)


def tell_over_line(message: str) -> None:
    """Write a message over the start of the terminal's current line, on stderr."""
    _write_to_stderr(f"\r{printable(message)}")


def _write_to_stderr(text: str) -> None:
    try:
        if sys.stderr is not None:
            print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr.fileno())


def stdin_is_terminal() -> bool:
    """Return whether standard input is a terminal, at which someone can type."""
    return sys.stdin is not None and sys.stdin.isatty()


def run_command(name: str, command: Callable[[], int]) -> int:
    """Run a command and return its exit status.

    Bad input, Ctrl-C, a lack of memory and a failed write each give their own status, and at most
    one line on stderr, which begins with ``name``.
    """
    try:
        if sys.stdout is None:
            raise OSError(errno.EBADF, str(Message("text.stdout_closed")))
        _prepare_stdout()
        try:
            return command()
        finally:
            sys.stdout.flush()
    except InputError as error:
        _tell_error(name, error)
        return BAD_INPUT
    except KeyboardInterrupt:
        tell("")
        return INTERRUPTED
    except MemoryError:
        # This is no Message, as there may be no memory left to load the templates.
        tell(f"{name}: error: out of memory")
        return FAILED
    except OSError as error:
        return _failed_write(name, error)


def deliver_all(*outputs: Callable[[], object]) -> None:
    """Call every function that writes an output, even if an earlier one fails.

    A closed pipe or a full disk then loses only its own output. The last error is raised, and any
    earlier ones are printed.
    """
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
            _tell_error("waitline", earlier)
    if errors:
        raise errors[-1]


def _tell_error(name: str, error: InputError | Message) -> None:
    tell(printable(f"{name}: error: {error}"))


def _failed_write(name: str, error: OSError) -> int:
    """Report a write that failed, and return the exit status for it."""
    is_stdout = not error.filename
    if is_stdout:
        _discard(_STDOUT_DESCRIPTOR)
    # Windows reports a pipe that its reader closed as an invalid argument.
    closed_on_windows = on_windows() and error.errno == errno.EINVAL and is_stdout
    if isinstance(error, BrokenPipeError) or closed_on_windows:
        return READER_GONE
    reason = error.strerror or str(error)
    if is_stdout:
        _tell_error(name, Message("text.cannot_write_output", reason=reason))
    else:
        _tell_error(name, Message("text.cannot_write", path=error.filename, reason=reason))
    return FAILED


def _prepare_stdout() -> None:
    """Make stdout write the same bytes in every locale and on every system."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        if isinstance(sys.stdout.buffer, io.FileIO):
            # Under PYTHONUNBUFFERED, Python drops the rest of a write that a full disk cuts short.
            sys.stdout = open(sys.stdout.fileno(), "w", closefd=False)  # noqa: SIM115
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def _discard(descriptor: int) -> None:
    """Keep Python from trying the failed write again, with a traceback, as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)


def printable(text: str, keep: str = "") -> str:
    """Return text that is safe to print, with its control characters escaped.

    The characters in ``keep``, and spaces of every width, stay as they are.
    """
    if text.isprintable():
        return text
    return "".join(_escaped(character, keep) for character in text)


def _escaped(character: str, keep: str) -> str:
    if character.isprintable() or character in keep or unicodedata.category(character) == "Zs":
        return character
    return character.encode("unicode_escape").decode()
