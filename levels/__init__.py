"""The course's five levels, each a program: ``python -m levels.level3 < test.in``.

Each ``levelN`` module says how that level's input becomes a run. Reading the input and printing the
log are the same for all, and are in ``simulator.course``.
"""

import sys
from types import TracebackType


def _quiet_interrupt(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    """Print the traceback of an uncaught exception, unless it is Ctrl-C."""
    if kind is not KeyboardInterrupt:
        sys.__excepthook__(kind, error, traceback)


# A driver spends most of a short run importing, before it can catch Ctrl-C for itself. Python
# sets argv[0] to "-m" at this point, so a program that only imports a level is left alone.
if sys.argv[:1] == ["-m"]:
    sys.excepthook = _quiet_interrupt
