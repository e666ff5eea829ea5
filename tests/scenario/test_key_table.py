"""The table of scenario keys agrees with the reader and with the manual."""

import re
import tomllib
from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest

from simulator import InputError, load_scenario
from simulator.scenario.keys import TABLES, ValueType
from tests.support.helpers import ROOT

TOML_BLOCK = re.compile(r"^```toml\n(.*?)^```$", re.MULTILINE | re.DOTALL)
INLINE_CODE = re.compile(r"`([^`\n]+)`")
PLANNING = ROOT / "docs/planning"

# Between them, these valid scenarios use every key of every table.
ONE_DESK = """
format = 3
time_unit = "minutes"
opens = "9am"
service = {distribution = "erlang", mean = 2, phases = 2}
rests = {probability = 0.1, length = {low = 1, mode = 2, high = 3}}
servers = {count = 2, lines = "separate", capacity = 3, jockey = true, cost = 2}

[arrivals]
profile = [{until = "5pm", rate = 1}]
scale = 1.1
day_factor = {mean = 1, sd = 0.1}
batch = {values = [1, 2], weights = [3, 1]}

[customers]
greedy = 0.5
patience = {value = 5}
balk = 0.1
retry = {chance = 0.5, after = {mean = 5}}

[run]
duration = 480
warmup = 0
replications = 2
seed = 1
within = 1
interval = 60
closing = "send away"
"""
ONE_WEEK = """
week.open = {mon-fri = "9am-5pm"}
arrivals.counts = {every = "4h", all = [10, 20]}
arrivals.service_factor = {every = "4h", all = [1, 2]}
customers = {route = ["desk"]}

[stations.desk]
service = {mean = "2 min"}

[[stations.desk.servers.shifts]]
name = "day"
days = "mon-fri"
from = "9am"
to = "5pm"
count = 2
breaks = [{from = "12pm", to = "1pm"}]

[schedule]
starts_every = "1h"
most = 9
premiums = [{hours = "4pm-6am", days = "fri", factor = 1.5}]

[[schedule.shifts]]
name = "full"
length = "8h"
cost = 7
days = 5
days_off = "any"
most = 4
teams = ["desk"]
starts = "9am-10am"
on = "mon-fri"
breaks = [{length = "1h", from = "3h", to = "5h"}]

[[schedule.shifts]]
length = "4h"
break = {after = "2h", length = "15 min"}
"""
ONE_CLASS_THAT_ESCALATES = """
arrivals.rate = 1
customers = {start = "b", escalate = {after = 5, priority = 0}}
stations.a = {service = {mean = 1}, servers = {count = 2, at_once = 2}}
stations.b = {service = {mean = 1}, servers = {count = 2, order = "random"}, next = {a = 1}}
run.duration = 60
"""
NETWORK = """
run.duration = 60

[classes.booked]
arrivals = {times = [1, 2], no_show = 0.1}
route = ["bed", "doctor", "ward"]
priority = 1
within = 5
service = {mean = 1}

[classes.regulars]
arrivals = {gaps = {mean = 9}, population = 3}
start = "doctor"
priority = 2
service_at.doctor = {mean = 2}
escalate = {after = 5, priority = 1}

[classes.shoppers]
arrivals.rate = 1
route = ["tills"]
greedy = 0.5
patience = {mean = 5}
balk = 0.1
retry = {chance = 0.5, after = {mean = 5}}

[stations.bed]
servers = {count = 2, held_through = ["doctor"]}

[stations.doctor]
service = {mean = 1}
servers = {count = 1, wrap_up = {mean = 1}}
rests = {probability = 0.1, length = {mean = 1}}

[stations.ward]
servers = {count = 2, capacity = 0, when_full = "wait"}

[stations.tills]
service = {mean = 1}
servers = {count = 2, lines = "separate"}
"""
TEAMS = """
classes.urgent = {arrivals.rate = 1, priority = 1, start = "a"}
classes.routine = {arrivals.rate = 1, priority = 2, start = "a"}
run.duration = 60

[stations.a]
service = {mean = 1}
next = {b = 0.5}

[stations.a.servers]
shifts = [{from = 0, to = 20, count = 2}]
every = 30
at_shift_end = "hand over"
preempt = true
absence = 0.1

[stations.b]
service = {mean = 1}

[teams.fixed]
serves = ["b"]
count = 1
cost = 2
speed = 2
at_once = 2
absence = 0.1

[teams.overflow]
serves = ["b"]
shifts = [{from = 0, to = 20, count = 2}]
every = 30
at_shift_end = "hand over"
wrap_up = {mean = 1}
after = 1
"""
PLAN = """
plan = {week_of = 2026-03-02, targets = ["80/20"], shrinkage = "30%", staff = ["all"]}
week.open = "9am-5pm"
arrivals.rate = "1/min"
service.mean = "1 min"
schedule = {starts_every = "1 h", shifts = [{name = "full", length = "8 h"}]}

[[people]]
name = "Ana"
team = "servers"
kind = "full"
available = {mon-fri = "8am-6pm"}
works = {mon-fri = "9am-5pm"}
breaks = {mon = ["12:00-12:30"]}
fixed = true
spare = false
"""
SCENARIOS = [
    tomllib.loads(text)
    for text in (ONE_DESK, ONE_WEEK, ONE_CLASS_THAT_ESCALATES, NETWORK, TEAMS, PLAN)
]
EVERY_KEY = [
    pytest.param(table, key, id=f"{table}: {key.name}")
    for table, keys in TABLES.items()
    for key in keys
]


def uses(values, table="file", path=()):
    """Yield the kind of table, the key's name and the path, for every key that a scenario has."""
    for key in TABLES[table]:
        if key.name not in values:
            continue
        value = values[key.name]
        here = (*path, key.name)
        yield table, key.name, here
        if key.type is ValueType.DISTRIBUTION:
            yield from uses(value, "distribution", here)
        elif key.type is ValueType.TABLE:
            yield from uses(value, key.table, here)
        elif key.type is ValueType.ROWS:
            for index, row in enumerate(value):
                yield from uses(row, key.table, (*here, index))
        elif key.type is ValueType.NAMED_TABLES:
            for name, inner in value.items():
                yield from uses(inner, key.table, (*here, name))


def first_use(table, name):
    """Return a copy of the first scenario that has this key, and the path to the key in it."""
    for scenario in SCENARIOS:
        for used_table, used_name, path in uses(scenario):
            if (used_table, used_name) == (table, name):
                return deepcopy(scenario), path
    pytest.fail(f"No scenario in this file uses the key {name} of the table {table}.")


def dotted(path):
    """Return a path as an error spells it, with the rows of a list counted from 1."""
    parts = [f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path]
    return "".join(parts).removeprefix(".")


def wrong_values(value_type):
    """Return values that are plainly not of this type."""
    wrong = []
    if value_type is not ValueType.FLAG:
        wrong.append(True)
    if value_type not in (ValueType.TEXT, ValueType.TEXTS):
        wrong.append("a banana")
    if value_type in (ValueType.WHOLE, ValueType.TEXT, ValueType.CHOICE, ValueType.FLAG):
        wrong.append(1.5)
    if value_type is ValueType.TEXTS:
        wrong += [1.5, {"a": "banana"}, []]
    return wrong


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_scenarios_in_this_file_are_valid(scenario):
    assert load_scenario(scenario).model.classes


@pytest.mark.parametrize(("table", "key"), EVERY_KEY)
def test_a_value_of_the_wrong_type_is_refused_by_its_key(table, key):
    scenario, path = first_use(table, key.name)
    parent = reduce(getitem, path[:-1], scenario)
    for wrong in wrong_values(key.type):
        parent[key.name] = wrong
        with pytest.raises(InputError) as refusal:
            load_scenario(scenario)
        assert dotted(path) in refusal.value.cause.keys, (wrong, str(refusal.value))


def test_every_key_is_in_the_planning_docs():
    """A key counts only where a page sets it as code, as many keys are also ordinary words."""
    words = set()
    for page in PLANNING.glob("*.md"):
        for code in INLINE_CODE.findall(page.read_text("utf-8")):
            words.update(re.findall(r"(?<![\w-])\w+", code))
    missing = [
        (table, key.name) for table, keys in TABLES.items() for key in keys if key.name not in words
    ]
    assert not missing


def complete_scenarios_in_the_docs():
    """Yield each TOML block that says how long to run. The others are fragments of a file."""
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        for block in TOML_BLOCK.findall(page.read_text("utf-8")):
            values = tomllib.loads(block)
            has_customers = "arrivals" in values or "classes" in values
            has_length = "week" in values or "duration" in values.get("run", {})
            if has_customers and has_length:
                yield page.name, values


def test_every_complete_scenario_in_the_docs_loads():
    pages = set()
    for page, values in complete_scenarios_in_the_docs():
        assert load_scenario(values).model.classes, page
        pages.add(page)
    assert {"scenarios.md", "weeks.md", "networks.md", "behaviours.md"} <= pages
