"""Noticing when `python -m levels.level3` would run Waitline in place of the student's code.

Python prefers an installed package to a folder without an `__init__.py`, wherever it is. A student
whose own folder is called `levels` would then pass every test without having run at all.
"""

import os
from pathlib import Path

from simulator.errors import InputError
from simulator.grading.program import Program
from simulator.messages.message import Message, Option

_OUR_PACKAGES = ("levels", "simulator")
_OUR_LANDMARK = "simulator/core/quick.py"  # A file that a student's project is unlikely to have.
_SHORTEST_TIMEOUT = 10

# A script for the program's own Python, which prints where it finds each package.
_WHERE = """
import importlib.util, sys
for name in sys.argv[1:]:
    print(getattr(importlib.util.find_spec(name), "origin", None) or "")
"""


def shadowing(program: Program, timeout: float) -> Message | None:
    """Return a note if the program is Waitline itself. Raise InputError if that hides user code."""
    interpreter = _interpreter_of_our_module(program.words)
    if interpreter is None:
        return None
    locator = Program((*interpreter, "-c", _WHERE, *_OUR_PACKAGES), folder=program.folder)
    answer = locator.run(b"", 0, max(timeout, _SHORTEST_TIMEOUT))
    packages = [Path(origin).parent for origin in os.fsdecode(answer.data).splitlines()]
    ours = [package for package in packages if (package.parent / _OUR_LANDMARK).is_file()]
    for package in ours:
        users_folder = (program.folder or Path()) / package.name
        if users_folder.is_dir() and not package.samefile(users_folder):
            raise InputError(
                Message(
                    "grading.hides_users_code", option=Option("--program"), package=package.name
                )
            )
    if len(ours) >= len(_OUR_PACKAGES):
        return Message("grading.runs_waitline", option=Option("--program"))
    return None


def _interpreter_of_our_module(words: tuple[str, ...]) -> tuple[str, ...] | None:
    """Return the words before `-m`, if the module after it is named like one of Waitline's."""
    for place, word in enumerate(words):
        if word.startswith("-m"):
            # Python takes both `-m levels.level3` and `-mlevels.level3`.
            module = "".join(words[place : place + 2]).removeprefix("-m")
            return words[:place] if module.startswith(_OUR_PACKAGES) else None
    return None
