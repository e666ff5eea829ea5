"""What the form makes of a scenario. The expected values are derived from the rules."""

import tomllib

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from simulator import load_scenario
from simulator.app.form.filling import filled
from simulator.scenario.read.loading import EXAMPLES, example
from tests.support.helpers import ROOT, TESTDATA

WEEK = """
# Ours.
[week]
open = {mon-tue = "9am-noon"}
[arrivals]
counts = {every = "1 hour", mon = [10, 20, 30], tue = [40, 50, 60]}
scale = 2
[service]
mean = "4 min"
sd = "2 min"
[servers]
count = 5
"""
FILES = [*(ROOT / "docs/examples").glob("*.toml"), *(TESTDATA / "scenarios").glob("*.toml")]
TEXTS = {path.name: path.read_text("utf-8") for path in FILES if path.name != "shifts.toml"}
TEXTS |= {name: example(f"{name}.toml").decode() for name in ("scenario", *EXAMPLES)}


def values(**typed):
    desk = filled(WEEK, {key.replace("__", "."): text for key, text in typed.items()})
    assert not desk.errors
    assert "# Ours." in desk.question.file.text
    return tomllib.loads(desk.question.file.text)


@pytest.mark.parametrize("name", TEXTS)
def test_an_untouched_form_changes_nothing_but_adds_an_offer(name):
    scenario = load_scenario(tomllib.loads(TEXTS[name]))
    before, after = scenario.model, filled(TEXTS[name], {}).question.file.model
    if name == "format-4-plan.toml":  # The form starts from its target, which is 50/60.
        before = evolve(before, within=1.0)
    assert evolve(after, shift_types=before.shift_types) == before


def test_shorter_hours_keep_the_counts_within_them():
    found = values(hours__0="9:30am-11am", hours__1="closed")
    assert found["week"]["open"] == {"mon": "09:30-11:00"}
    assert found["arrivals"] == {"counts": {"every": "1 h", "mon": [30, 20]}}


def test_a_mean_keeps_its_distributions_shape():
    found = values(service="6 min", patience="90 s", wrap_up="")
    assert found["service"] == {"mean": "6 min", "sd": "3 min"}
    assert found["customers"]["patience"] == {"mean": "1 min 30 s"}
    assert "wrap_up" not in found["servers"]


def test_shifts_are_added_and_removed():
    typed = {"length": "3 h", "breaks": "10 min + 10 min", "most": "4", "cost": "2,5"}
    (shift,) = values(rows=[7], **{f"shift__7__{k}": v for k, v in typed.items()})["schedule"][
        "shifts"
    ]
    assert (shift["length"], shift["most"], shift["cost"]) == ("3 h", 4, 2.5)
    assert [(b["from"], b["to"]) for b in shift["breaks"]] == [
        ("30 min", "1 h 15 min"),
        ("1 h 30 min", "2 h 15 min"),
    ]


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("hours.0", "9am-1pm", "only within 09:00-12:00"),
        ("hours.4", "9am-1pm", "no figures"),
        ("hours.0", "9-5", "such as 8am-6pm"),
        ("service", "4", "4 s, 4 min or 4 h"),
        ("service", "4:30", "could be"),
        ("service", "", "give a length"),
        ("share", "0.8", "from 1 to 99.99"),
        ("shrinkage", "0.3", "such as 30"),
        ("count", "2.5", "whole number"),
        ("shift.0.breaks", "2 h", "half of the shift"),
        ("shift.0.days", "8", "from 1 to 7"),
    ],
)
def test_a_mistake_stands_beside_its_field(key, text, words):
    desk = filled(WEEK, {key: text})
    assert (list(desk.errors), desk.shown[key], desk.question) == ([key], text, None)
    assert words in str(desk.errors[key])


@given(st.data(), st.sampled_from([WEEK, TEXTS["scenario"], TEXTS["cafe.toml"]]))
def test_nothing_typed_gives_a_traceback(data, text):
    keys = sorted(filled(text, {}).shown.keys() - {"rows", "scope"})
    words = [
        "closed",
        "always",
        "0",
        "1e99",
        "½",
        "9am-9am",
        "10pm-2am",
        "10am-11am",
        "1ms",
        "25h",
        "30min",
        "7",
        "1,000",
        "-1",
        "nan",
    ]
    typed = st.one_of(st.sampled_from(words), st.text(max_size=6))
    desk = filled(text, data.draw(st.dictionaries(st.sampled_from(keys), typed, max_size=3)))
    assert bool(desk.errors) != bool(desk.question)
    assert desk.errors.keys() <= desk.shown.keys()


def test_a_fault_of_the_whole_scenario_stands_beside_the_field_that_it_concerns():
    """The shifts are added after the last field that was typed into, which is not to blame."""
    typed = {"rows": [5, 9], "shift.5.name": "late", "shift.9.name": "late", "runs": "50"}
    assert list(filled(WEEK, typed).errors) == ["shift.9.name"]


def test_a_file_with_no_break_spaces():
    assert filled(WEEK.replace(" = ", "\xa0= "), {"count": "6"}).question


def test_no_after_call_work_may_be_typed_as_0():
    assert "wrap_up" not in values(wrap_up="0")["servers"]
    assert "wrap_up" not in values(wrap_up="0 s")["servers"]
    assert str(filled(WEEK, {"service": "0"}).errors["service"]).startswith("give a length above 0")


def test_a_named_team_is_not_taken_for_the_desks_own_servers():
    text = WEEK.replace("count = 5", 'capacity = 3\n[teams.a]\ncount = 2\nwrap_up.mean = "1 min"')
    form = filled(text, {"count": "3"})
    assert "count" not in form.shown
    assert [team.people for team in form.question.file.model.teams] == [2]
