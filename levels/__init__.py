"""The five drivers: ``python -m levels.level3 < test.in``."""

import sys
from types import TracebackType


def _quiet_interrupt(
    kind: type[BaseException], error: BaseException, traceback: TracebackType | None
) -> None:
    if kind is not KeyboardInterrupt:
        sys.__excepthook__(kind, error, traceback)


# A driver spends most of a short run importing, before it can catch Ctrl-C for itself. Python
# sets argv[0] to "-m" at this point, so a program that only imports a level is left alone.
if sys.argv[:1] == ["-m"]:
    sys.excepthook = _quiet_interrupt
