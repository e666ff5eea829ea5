"""`schedule` as whole processes with a warm cache, beside release 0.3 and pyworkforce."""

import json
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest import mock

import numpy as np
import tomlkit

from simulator import load_scenario
from simulator.rota.shifts.candidates import Assignment, Candidates
from simulator.study.result import summarise
from simulator.workers.runner import Runner
from tests.benchmarks.desks import KINDS, SIZES, desk
from tests.benchmarks.measure import RELEASE, process, report, source_at
from tests.support.helpers import TESTDATA

# It runs the command, and notes when the search first holds a confirmed rota.
_TIMED = """
import sys, time
began = time.perf_counter()
from simulator.cli import main
from simulator.rota.search import RotaSearch
hold, times = RotaSearch.hold, []
def timed(self, trial):
    hold(self, trial)
    if self.best:
        times.append(time.perf_counter() - began)
RotaSearch.hold = timed
status = main(sys.argv[2:])
open(sys.argv[1], "w").write(str(times[0] / (time.perf_counter() - began)))
sys.exit(status)
"""
# Release 0.3 exits with 1 where it finds no rota, and that is a result too.
_ANY_VERDICT = "import sys; from simulator.cli import main; sys.exit(main(sys.argv[1:]) > 1)"
_SECONDS_FOR_PYWORKFORCE = 10.0


def searched(program, path, target, *more):
    with TemporaryDirectory() as folder:
        call = ["-P", "-c", *program, "schedule", path, "--target", target, *more, "--json"]
        cost = process(call, output=Path(folder, "rota"))
        return cost.seconds, json.loads(Path(folder, "rota").read_text())


def main():
    with TemporaryDirectory() as folder, source_at(RELEASE) as release:
        share = Path(folder, "share")

        def now(*arguments):
            return *searched([_TIMED, share], *arguments), float(share.read_text())

        def before(*arguments):
            with mock.patch.dict(os.environ, PYTHONPATH=release):
                return searched([_ANY_VERDICT], *arguments)

        for search in now, before:  # This fills the caches.
            search(TESTDATA / "rotas/two-peaks.toml", "p_wait<=20%")
        times, earlier_times, costs, shares = {}, [], [], []
        for kind in KINDS:
            for size, erlangs in SIZES.items():
                values, target = desk(kind, erlangs)
                path = Path(folder, "desk.toml")
                path.write_text(tomlkit.dumps(values))
                times[kind, size], found, first = now(path, target)
                seconds, earlier = before(path, target)
                people = len(found["people"])
                report(
                    f"{kind}, {size}: {people} people, cost {found['cost']:g}",
                    times[kind, size],
                    "s",
                )
                report(
                    f"  release 0.3: {earlier['verdict']}, cost {earlier['cost']:g}", seconds, "s"
                )
                cost, misses, solving = by_pyworkforce(values)
                report(f"  pyworkforce: cost {cost:g}, {misses} intervals missed", solving, "s")
                earlier_times.append(seconds)
                shares.append(first)
                if earlier["verdict"] == "found":
                    costs.append(found["cost"] / earlier["cost"])

        total = sum(times.values()) / sum(earlier_times)
        report("all of them, time over release 0.3's", total, "x", at_most=0.7, floor=0.9)
        report("  mean cost over release 0.3's", np.mean(costs), "x", at_most=1)
        report("  worst cost over release 0.3's", max(costs), "x", at_most=1.01, floor=1.03)
        report(
            "  latest first valid rota, as a share of its search",
            max(shares),
            "",
            at_most=0.33,
            floor=0.6,
        )
        day = TESTDATA / "rotas/big-day.toml", "service_level>=80%"
        usual, tenfold = now(*day)[0], now(*day, "--set", "arrivals.scale=10")[0]
        report("big-day.toml", usual, "s")
        report("  ten times its agents, over that", tenfold / usual, "x", at_most=3, floor=4)
        report(
            "  the large desks over the small",
            sum(times[k, "large"] for k in KINDS) / sum(times[k, "small"] for k in KINDS),
            "x",
            at_most=3,
        )


def by_pyworkforce(values):
    """Return the cost, the missed intervals and the seconds of its Erlang C and its cover.

    It has no notion of a person's week or of breaks. So the week is given to it as one long day,
    and each tour as one shift for each time of its break. Nor can it limit one type of shift, so
    that type is made dearer until its rota keeps the limit. The rota is then simulated.
    """
    from pyworkforce.queuing import ErlangC
    from pyworkforce.scheduling import MinRequiredResources

    model = load_scenario(values, {"run.within": "20 s"}).model
    candidates = Candidates(model, model.teams, model.shift_types, shrinkage=0)
    people = []
    for number, tour in enumerate(candidates.tours):
        breaks = candidates.placements[tour[0]].breaks
        for option in range(len(breaks[0]) if breaks else 1):
            people.append(Assignment(number, (option,) * len(tour) if breaks else ()))
    covers = {
        str(n): candidates.coverage((one,)).on_duty[0].tolist() for n, one in enumerate(people)
    }
    counts = [n for day, own in values["arrivals"]["counts"].items() if day != "every" for n in own]
    minutes = float(values["service"]["mean"].split()[0])

    began = perf_counter()
    needed = [
        ErlangC(count, aht=minutes, asa=1 / 3, interval=30).required_positions(0.8)["positions"]
        for count in counts
    ]
    for factor in 1, 1.2, 1.5, 2, 3, 100:
        costs = {
            str(n): int(
                10 * candidates.cost((one,)) * (factor if candidates.kind_of(one).most else 1)
            )
            for n, one in enumerate(people)
        }
        chosen = MinRequiredResources(
            1, len(needed), covers, [needed], 1000, 1000, costs, _SECONDS_FOR_PYWORKFORCE
        ).solve()["resources_shifts"]
        rota = tuple(people[int(one["shift"])] for one in chosen for _ in range(one["resources"]))
        if candidates.keeps_rules(rota):
            break
    seconds = perf_counter() - began

    staffed = candidates.staffed_by(rota)
    with Runner() as runner:
        result = summarise(staffed, runner.run(staffed, range(int(1e7 / staffed.size))))
    levels = (interval.metrics["service_level"].mean for interval in result.intervals)
    return candidates.cost(rota), sum(level < 0.8 for level in levels), seconds
