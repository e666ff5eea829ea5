"""The four studies: a million customers, and how the time grows."""

from functools import partial

from tests.benchmarks.measure import best_of, process, report

CALLS = {
    "bank": lambda n: f"{n} 4 {n * 0.7} 2.3",
    "mmc": lambda n: f"{n} 3.6 1 4",
    "tellers": lambda n: f"--tellers 3 --close {n * 120}",
    "checkout": lambda n: f"6 50 15 {n * 2} --quiet",
}


def main():
    for name, call in CALLS.items():
        commands = [f"-m simulator {name} {call(n)} --seed 1".split() for n in (100_000, 1_000_000)]
        small, large = best_of(2, *(partial(process, command) for command in commands))
        report(f"{name}, 1,000,000 customers", large.seconds, "s")
        report("  time over 100,000", large.seconds / small.seconds, "x", at_most=13, floor=15)
