"""A program written against release 0.1 still works. Later releases may only add."""

import json

import pytest

from simulator import Customer, Serve, Shop, compare, load_scenario, run_scenario, staff
from tests.release import surface

RELEASED = json.loads((surface.KEPT / "surface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_names_and_signatures(name):
    old, new = RELEASED["signatures"][name], surface.signatures()[name]
    positional = [one for one in old if one[1] != "KEYWORD_ONLY"]
    assert new[: len(positional)] == positional
    assert all(one in new for one in old)
    assert all(default is not None for *_, default in (one for one in new if one not in old))


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command):
    assert set(RELEASED["flags"][command]) <= set(surface.flags(command))


@pytest.mark.parametrize("command", RELEASED["json"])
def test_json_keys(command):
    assert set(RELEASED["json"][command]) <= set(surface.json_keys(command))


def test_results_have_their_json_keys_as_attributes():
    one, many = (
        load_scenario(surface.KEPT / f"{name}.toml") for name in ("one-line", "many-lines")
    )
    results = {
        surface.STUDIES[0]: run_scenario(one),
        surface.STUDIES[2]: staff(one, "mean_wait<=1"),
        surface.STUDIES[3]: compare(one, many),
    }
    for command, result in results.items():
        assert set(RELEASED["json"][command]) <= set(surface.paths(result))


@pytest.mark.parametrize("command", RELEASED["classics"])
def test_seeded_results_of_the_classic_studies(command):
    assert surface.call(command, "--json").json() == RELEASED["classics"][command]


@pytest.mark.parametrize("command", RELEASED["csv"])
def test_csv_columns_keep_their_values_and_places(command):
    old = RELEASED["csv"][command]
    assert [row[: len(old[0])] for row in surface.csv_rows(command)] == old


def test_the_policy_example_as_it_was_offered():
    from simulator.core.policies import Policies
    from simulator.core.run import start

    class LastFree:
        def __init__(self):
            self.idle = []

        def add(self, server):
            self.idle.append(server)

        def claim(self):
            return self.idle.pop() if self.idle else None

    run = start(Shop.shared(3), [Customer(1, 0.0), Customer(2, 5.0)], Policies(idle=LastFree()))
    assert [event.server for event in run if isinstance(event, Serve)] == [3, 3]
