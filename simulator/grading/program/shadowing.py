"""Noticing when `python -m levels.level3` would run Waitline in place of the student's own."""

import os
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.program import Program

_OUR_PACKAGES = ("levels", "simulator")
_WHERE = """
import importlib.util, sys
for name in sys.argv[1:]:
    print(getattr(importlib.util.find_spec(name), "origin", None) or "")
"""


def shadowing(program: Program, timeout: float) -> str | None:
    """A note if the program is Waitline itself. It is an error if that hides the user's code.

    Python prefers an installed package to a folder without an `__init__.py`, wherever it is.
    """
    words = program.words
    flag = next((i for i, word in enumerate(words) if word.startswith("-m")), None)
    if flag is None or not "".join(words[flag : flag + 2])[2:].startswith(_OUR_PACKAGES):
        return None
    asked = Program((*words[:flag], "-c", _WHERE, *_OUR_PACKAGES)).run(b"", 0, max(timeout, 10))
    origins = map(Path, os.fsdecode(asked.data).splitlines())
    ours = [
        one.parent for one in origins if (one.parent.parent / "simulator/core/quick.py").is_file()
    ]
    for package in ours:
        if Path(package.name).is_dir() and not package.samefile(package.name):
            raise InputError(
                f"--program would run Waitline's own `{package.name}` in place of yours, as "
                f"{package.name}/ has no __init__.py. Add an empty one, or install Waitline apart "
                "with pipx"
            )
    return "--program runs Waitline's own code, so it tests nothing else" if len(ours) > 1 else None
