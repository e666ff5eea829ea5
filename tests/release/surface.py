"""What a release offers to programs, as plain data.

At a release, record it with:  python -m tests.release.surface > testdata/release-N/surface.json
"""

import csv
import hashlib
import inspect
import json
import re
import tempfile
from pathlib import Path

import attrs

import simulator
from tests.support.days import visits_of
from tests.support.helpers import TESTDATA, waitline

KEPT = TESTDATA / "release-0.1"
RELEASES = sorted(TESTDATA.glob("release-*"))
COMMANDS = (
    *(f"level {number}" for number in range(1, 6)),
    *("check", "hunt", "timeline", "bank", "mmc", "tellers", "checkout", "init"),
    *("run", "theory", "staff", "schedule", "compare", "replay", "fit", "sweep", "app"),
)
CLASSICS = (
    "bank 100 4 60 2.3 7",
    "mmc 500 2 3 2 --seed 7",
    "tellers --tellers 3 --close 28800 --seed 7",
    "tellers --tellers 2-4 --close 9000 --seed 7",
    "checkout 4 80 12 120 7",
)
STUDIES = (
    "run {}/one-line.toml",
    "theory {}/call-centre.toml",
    "staff {}/one-line.toml --target mean_wait<=1",
    "compare {}/one-line.toml {}/many-lines.toml",
    "replay {}/visits.csv --servers 2-3",
    "fit {}/visits.csv",
    "run {}/../release-0.2/clinic.toml --set run.replications=5",
    "theory {}/../release-0.2/clinic.toml",
    "staff {}/../release-0.2/two-skills.toml --target p_wait<=50% --shrinkage 20%",
    "schedule {}/../release-0.2/cafe.toml --target mean_wait<=2",
    "run {}/../release-0.3/week.toml",
    "run {}/../release-0.3/call-backs.toml --set run.replications=3",
    "staff {}/../release-0.3/week.toml --target 70/30",
    "schedule {}/../release-0.3/week.toml --target 70/30 --shrinkage 20%",
    "sweep {}/../release-0.3/week.toml --vary servers.count=3..4",
)
CSV_CALLS = (
    *(f"run {{}}/{name}.toml" for name in ("cafe", "call-centre", "many-lines", "constant-gaps")),
    "run {}/../scenarios/format-1.toml",
    "run {}/one-line.toml --set run.duration=70000",
    "compare {}/one-line.toml {}/many-lines.toml",
    *(f"run {{}}/../release-0.2/{name}.toml" for name in ("scenario", "clinic", "two-skills")),
    "run {}/../scenarios/format-2.toml",
    *(f"run {{}}/../release-0.3/{name}.toml" for name in ("week", "call-backs", "emergency")),
    "run {}/../scenarios/format-3.toml",
)
# The release whose folder holds each set of random scenarios.
SEEDS = {"stored": "release-0.2", "format 3": "release-0.3"}


def call(command, *more):
    return waitline(*(word.replace("{}", str(KEPT)) for word in command.split()), *more)


def parameters(function):
    return [
        [name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for name, one in inspect.signature(function).parameters.items()
        if not name.startswith("_")
    ]


def signatures():
    """Of each public function, class and method. A Scenario comes only from load_scenario."""
    found = {}
    for name in simulator.__all__:
        thing = getattr(simulator, name)
        opaque = name in ("Event", "InputError", "Scenario")
        found[name] = [] if opaque else parameters(thing)
        for member in vars(thing) if inspect.isclass(thing) and not opaque else ():
            if not member.startswith("_"):
                value = getattr(thing, member)
                found[f"{name}.{member}"] = parameters(value) if callable(value) else []
    return found


def flags(command):
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", call(command, "--help").out)))


def paths(value, prefix=""):
    """Every key, with * for a list's index or a number of servers."""
    if attrs.has(type(value)):
        value = {name: getattr(value, name) for name in attrs.fields_dict(type(value))}
    if isinstance(value, list | tuple):
        value = dict(enumerate(value))
    for key, inner in value.items() if isinstance(value, dict) else ():
        path = prefix + ("*" if str(key).isdigit() else key)
        yield path
        yield from paths(inner, f"{path}.")


def json_keys(command):
    return sorted(set(paths(call(command, "--json").json())))


def csv_rows(command):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.csv")
        ran = call(command, "--set", "run.replications=3", "--csv", path)
        assert ran.status == 0, ran.err
        return list(csv.reader(path.read_text().splitlines()))


def stored_scenarios(name):
    """Return one set of random desks, networks and weeks, with every feature and times that tie."""
    return map(json.loads, (TESTDATA / SEEDS[name] / "seeds.jsonl").read_text().splitlines())


def fingerprint(values, engine="kernel"):
    """Of every visit, and every estimate that is a ratio of sums, to the last bit."""
    scenario = simulator.load_scenario(values)
    result = simulator.run_scenario(scenario, engine=engine)
    figures = [
        [row[key] for key in row if key not in ("low", "high", "theory")]
        for row in result.metric_rows()
    ]
    rows = [figures, result.interval_rows(), visits_of(scenario, engine, 2)]
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:12]


def result_members():
    """What the library's results offer beside their JSON keys."""
    cafe, log = TESTDATA / "release-0.2/cafe.toml", KEPT / "visits.csv"
    results = (
        simulator.run_scenario(cafe),
        simulator.staff(cafe, "mean_wait<=2"),
        simulator.schedule(cafe, "mean_wait<=2"),
        simulator.compare(cafe, cafe),
        simulator.replay(log, 2),
        simulator.fit(log),
        simulator.sweep(cafe, {"run.seed": [1]}),
    )
    private = {
        type(one): {f.name for f in attrs.fields(type(one)) if not f.repr} for one in results
    }
    return {
        type(one).__name__: sorted({n for n in dir(one) if n[0] != "_"} - private[type(one)])
        for one in results
    }


if __name__ == "__main__":
    surface = {
        "signatures": signatures(),
        "flags": {command: flags(command) for command in COMMANDS},
        "json": {command: json_keys(command) for command in STUDIES},
        "classics": {command: call(command, "--json").json() for command in CLASSICS},
        "csv": {command: csv_rows(command) for command in CSV_CALLS},
        "seeds": {name: list(map(fingerprint, stored_scenarios(name))) for name in SEEDS},
        "results": result_members(),
    }
    parts = (
        f'"{part}": {{\n' + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in table.items()) + "\n}"
        for part, table in surface.items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")
