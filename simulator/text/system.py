"""What differs between operating systems: counting cores, and splitting and quoting commands."""

import os
import re
from collections.abc import Iterable


def on_windows() -> bool:
    """Return whether this is Windows."""
    return os.name == "nt"


def cores() -> int:
    """Return the number of processor cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def split_command(command: str) -> list[str]:
    """Split a command into words as the system's shell would.

    In cmd.exe, backslashes and apostrophes are ordinary characters.
    """
    import shlex  # Here, as the levels load this module and start sooner without it.

    words = shlex.shlex(command, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    if on_windows():
        words.quotes = '"'
        words.escape = ""
    return list(words)


def typed_command(words: Iterable[str]) -> str:
    """Return the words as one command that can be pasted into the system's shell."""
    import shlex

    if on_windows():
        return " ".join(map(_quoted_for_cmd, words))
    return shlex.join(words)


def _quoted_for_cmd(word: str) -> str:
    import subprocess

    if re.fullmatch(r"[\w./\\:+-]+", word):
        return word
    # A space makes list2cmdline quote the word, which it would not do for `>` or `&`.
    return subprocess.list2cmdline([f" {word}"]).replace(" ", "", 1)
