"""The levels, as whole processes."""

import filecmp
import tempfile
from pathlib import Path

from tests.benchmarks.measure import best_of, process, report

LEVEL5 = ["-m", "levels.level5"]
BUSY = "4 5 {} 1 3.0 1.0 1.0 0.1 0.3"


def main():
    with tempfile.TemporaryDirectory() as folder:
        logs = Path(folder, "ours"), Path(folder, "simpy")
        ours, simpy = best_of(
            5,
            lambda: process(LEVEL5, BUSY.format(200_000), logs[0]),
            lambda: process(["-m", "tests.benchmarks.simpy_level5"], BUSY.format(200_000), logs[1]),
        )
        assert filecmp.cmp(*logs, shallow=False), "the SimPy model printed another log"
    report("level 5, 200,000 customers", ours.seconds, "s")
    report(
        "  speed over SimPy, same log", simpy.seconds / ours.seconds, "x", at_least=1.5, floor=1.3
    )

    small = "2 2\n" + "".join(f"{n * 0.4:.1f} 1.1 {n % 3 == 0}\n" for n in range(20))
    level, bare = best_of(
        40, lambda: process(["-m", "levels.level3"], small), lambda: process(["-c", "import attrs"])
    )
    report(
        "20 customers, time over `import attrs`",
        level.seconds / bare.seconds,
        "x",
        at_most=1.6,
        floor=1.8,
    )

    long = process(LEVEL5, BUSY.format(2_000_000))
    report("2,000,000 customers, peak memory", long.megabytes, "MB", at_most=40)
    report(
        "  time per customer over 200,000",
        long.seconds / ours.seconds / 10,
        "x",
        at_most=1.1,
        floor=1.3,
    )

    few, many = best_of(
        3,
        lambda: process(LEVEL5, "4 5 200000 1 4.8 1.0 1.0 0.1 0.5"),
        lambda: process(LEVEL5, "1000 5 200000 1 1200 1.0 1.0 0.1 0.5"),
    )
    report("1,000 overloaded servers, time over 4", many.seconds / few.seconds, "x", at_most=2)
