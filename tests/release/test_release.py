"""A program written against a release still works. Later releases may only add."""

import json

import pytest

from simulator import Customer, Serve, Shop, compare, load_scenario, run_scenario, staff
from tests.release import surface

RECORDS = [json.loads((folder / "surface.json").read_text()) for folder in surface.RELEASES]


def recorded(part):
    """Each entry of every release. One that did not change is listed once."""
    pairs = [pair for record in RECORDS for pair in record.get(part, {}).items()]
    unique = [pair for place, pair in enumerate(pairs) if pair not in pairs[:place]]
    return pytest.mark.parametrize(("name", "old"), unique, ids=[name for name, _ in unique])


@recorded("signatures")
def test_names_and_signatures(name, old):
    new = surface.signatures()[name]
    # A parameter that was required may gain a default, which breaks no released call.
    was_required = {one[0] for one in old if one[2] is None}
    new = [[*one[:2], None] if one[0] in was_required else one for one in new]
    if name in ("staff", "schedule"):  # None means the plan's, and 0 for a file without a plan.
        old = [[*one[:2], "None"] if one[0] == "shrinkage" else one for one in old]
    positional = [one for one in old if one[1] not in ("KEYWORD_ONLY", "VAR_KEYWORD")]
    assert new[: len(positional)] == positional
    assert all(one in new for one in old)
    assert all(default is not None for *_, default in (one for one in new if one not in old))


@recorded("flags")
def test_flags(name, old):
    assert set(old) <= set(surface.flags(name))


@recorded("json")
def test_json_keys(name, old):
    assert set(old) <= set(surface.json_keys(name))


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
        assert set(RECORDS[0]["json"][command]) <= set(surface.paths(result))


def test_results_keep_their_members():
    new = surface.result_members()
    for record in RECORDS:
        assert all(set(old) <= set(new[name]) for name, old in record.get("results", {}).items())


@recorded("classics")
def test_seeded_results_of_the_classic_studies(name, old):
    assert surface.call(name, "--json").json() == old


@recorded("csv")
def test_csv_columns_keep_their_values_and_places(name, old):
    assert [row[: len(old[0])] for row in surface.csv_rows(name)] == old


@recorded("seeds")
def test_stored_seeds_give_the_same_results_to_the_last_bit(name, old):
    assert list(map(surface.fingerprint, surface.stored_scenarios(name))) == old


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
