"""`make bench`: every group, or those named."""

import os
import platform
import sys
from importlib import import_module

from tests.benchmarks import measure

GROUPS = (
    "levels",
    "grading",
    "models",
    "studies",
    "days",
    "rotas",
    "people",
    "logs",
    "forecasts",
    "player",
    "app",
)

if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for group in sys.argv[1:] or GROUPS:
        print(group)
        import_module(f"tests.benchmarks.{group}").main()
    if measure.regressions:
        sys.exit(f"Below their floors: {'; '.join(measure.regressions)}")
