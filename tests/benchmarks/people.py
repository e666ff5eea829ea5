"""`schedule` for 100 named people with different availability, beside the desk without names."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import tomlkit

from simulator.text.times import DAY_KEYS
from tests.benchmarks.desks import SIZES, desk
from tests.benchmarks.measure import report
from tests.benchmarks.rotas import searched
from tests.support.helpers import TESTDATA

_COMMAND = "import sys; from simulator.cli import main; sys.exit(main(sys.argv[1:]))"


def named_people():
    """Return 85 full-timers and 15 part-timers, for a desk that opens from 08:00 to 20:00."""
    random, people = Random(0), []
    for number in range(100):
        days = list(DAY_KEYS[:6])
        if random.random() < 0.4:
            days.remove(random.choice(days))
        first = random.choice([8, 8, 8, 9, 10, 11])
        last = random.randint(min(first + 9, 20), 20)
        available = dict.fromkeys(days, f"{first:02}:00-{last:02}:00")
        kind = "full" if number < 85 else "part"
        people.append({"name": f"Agent {number + 1}", "kind": kind, "available": available})
    return people


def main():
    values, target = desk("six days", SIZES["large"])
    searched([_COMMAND], TESTDATA / "rotas/two-peaks.toml", "p_wait<=20%")  # This fills the caches.
    times = []
    with TemporaryDirectory() as folder:
        path = Path(folder, "desk.toml")
        for name, more in ("without names", {}), ("100 named", {"people": named_people()}):
            path.write_text(tomlkit.dumps(values | more))
            seconds, found = searched([_COMMAND], path, target)
            report(f"{name}: {len(found['people'])} people, cost {found['cost']:g}", seconds, "s")
            times.append(seconds)
    report("with names, over without", times[1] / times[0], "x", at_most=3, floor=4)
