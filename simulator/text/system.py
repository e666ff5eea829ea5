"""Where systems differ: their cores, and how a command is split and written down."""

import os
import re
from collections.abc import Iterable


def on_windows() -> bool:
    return os.name == "nt"


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def split_command(command: str) -> list[str]:
    """As the system's shell would. In cmd.exe, backslashes and apostrophes are plain letters."""
    import shlex  # Here, as the levels load this module and start sooner without it.

    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if on_windows():
        words.quotes, words.escape = '"', ""
    return list(words)


def typed_command(words: Iterable[str]) -> str:
    """A command that can be pasted into the system's shell."""
    import shlex
    import subprocess

    if not on_windows():
        return shlex.join(words)
    # A space makes list2cmdline quote the word, which it would not do for `>` or `&`.
    return " ".join(
        word
        if re.fullmatch(r"[\w./\\:+-]+", word)
        else subprocess.list2cmdline([f" {word}"]).replace(" ", "", 1)
        for word in words
    )
