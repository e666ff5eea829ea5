"""The course's editions, against stored logs and the naive implementation."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator import Shop
from simulator.course.editions import EDITIONS
from simulator.course.layouts import CAPACITY
from simulator.grading.solution import Solution
from simulator.grading.trial_inputs import at_random, degenerate
from tests.reference import naive_editions
from tests.support import invariants
from tests.support.helpers import TESTDATA, python, waitline, with_only_attrs

CASES = sorted(TESTDATA.glob("editions/*/*.in"))


def edition(name, text, *words):
    """Run an edition on a text, with any further arguments."""
    return waitline("level", "--edition", name, *words, stdin=text)


def test_every_edition_has_cases():
    assert {case.parent.name for case in CASES} == set(EDITIONS)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.stem}")
def test_golden_pairs_however_they_are_saved(case):
    name, text, expected = case.parent.name, case.read_text(), case.with_suffix(".out").read_text()
    assert python("-m", "levels", "--edition", name, stdin=text.encode()) == (0, expected, "")
    assert naive_editions.log(name, text) == expected
    typed = f"Test data\n\n{text.replace(' ', ';').replace('.', ',')}^D".replace("\n", "\r\n")
    assert edition(name, typed.encode("utf-16")).out == expected


@pytest.mark.parametrize("name", EDITIONS)
@settings(max_examples=150)
@given(st.randoms(use_true_random=True), st.booleans())
def test_every_stage_equals_the_naive_implementation_and_keeps_the_invariants(name, random, odd):
    stages = EDITIONS[name].stages
    trial = at_random(random.choice(stages), random, unsorted=name >= "2024")
    trial = random.choice([*degenerate(trial), trial]) if odd else trial
    solution = Solution.of(trial.text().encode(), stages)
    assert solution.stage == trial.stage
    assert solution.log == naive_editions.log(name, trial.text())
    capacity = int(solution.given.header.get(CAPACITY, 1))
    shop = solution.given.shop(capacity)
    shop = Shop.separate(shop.servers, capacity) if name == "2019" else shop
    invariants.check_all(shop, list(solution.stage.start(solution.given)))
    for index in range(min(solution.log.count("\n"), 12)):
        assert solution.context_of(index).rule


def test_fields_as_arguments_with_only_attrs():
    fields = ["-7", "2", "5", "1.0", "1.0"]
    ran = with_only_attrs("level", "--edition", "2020", *fields)
    assert (
        ran
        == edition("2020", "\n".join(fields))
        == (0, naive_editions.log("2020", " ".join(fields)), "")
    )


def test_a_level_loads_no_edition():
    script = "import sys, levels.level5; print([m for m in sys.modules if 'edition' in m])"
    assert python("-c", script).out == "[]\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        (
            "2019",
            "1\n0.5\n0.6",
            ["3 fields in all", "5 (seed,", "--edition 2021-self-check or 2022"],
        ),
        ("2020", "1 0.5 0.6 0.7 0.8", ["servers", "'0.5'"]),
        ("2022", "2\n0.5 1.0\n0.6 1.0", ["line 2", "extra field"]),
        ("2022", "2 1\n0.5 1.0\n0.6 1.0", ["line 2", "extra field", "2021-self-check"]),
        ("2022", "1 2\n0.5\n0.6\n1.0", ["service length", "needs more"]),
        ("2022", "1 3\n0.5\n0.6", ["customer 3"]),
        ("2023", "2 2\n0.5 1.0", ["line 2", "extra field"]),
        ("2023", "1 1 1 1.5\n0.5", ["rest probability"]),
        ("2024", "2 3\n1 0\n2 1\n3 2", ["line 1", "customers (N)"]),
        ("2024", "2 1\n1 0.5", ["line 1"]),
        ("2025", "1 1 1\n1 0.5\n2 0.6\n3 0.7", ["line 3", "announces 1"]),
        ("2025", "1 1 1\n1.5 0.5", ["id"]),
        ("2025", "", ["empty"]),
        ("2018", "", ["invalid choice"]),
    ],
)
def test_refusals(name, text, words):
    assert edition(name, text).refuses(*words)


def test_service_times_taken_for_arrivals_get_a_note():
    assert "out of order" in edition("2023", "1 2\n0.5\n0.6\n0.1\n0.2").err


ROWS_WITH_IDS = ["1 0.5\n2 0.6\n3 0.7", "1 0.5 1.0\n2 0.6 1.0\n3 0.7 1.0", "1 0 2\n2 1 2\n3 4 1"]


@pytest.mark.parametrize("header", ["2 3\n", "2\n3\n"])
@pytest.mark.parametrize("rows", [*ROWS_WITH_IDS, "0.5 1.0\n0.6 1.0\n0.7 1.0"])
@pytest.mark.parametrize("name", ["2024", "2025"])
def test_a_warm_up_with_a_count_is_sent_to_no_other_edition(name, rows, header):
    ran = edition(name, header + rows)
    assert ran.refuses("warm-up lab")
    assert "--edition" not in ran.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(
            (name, header + rows)
            for name in ("2019", "2020", "2022", "2023")
            for header in ("2 3\n", "2\n3\n")
            for rows in ROWS_WITH_IDS
        ),
        ("2021-self-check", "2 2\n1 0.5 1.0\n2 0.6 1.0"),
        ("2022", "1 1\n1 0.5 1.0"),
        ("2024", "2 3\n0.5\n0.6\n0.7"),
        ("2023", "2\n0.5 1.0\n0.6 1.0"),
        ("2022", "2\n1\n0.5 0.2"),
        ("2024", "2 2\n1 0,5 1,0\n2 0,6 1,0"),
    ],
)
def test_no_edition_runs_a_warm_up_or_sends_it_on(name, text):
    ran = edition(name, text)
    assert ran.refuses("warm-up lab")
    assert "--edition" not in ran.err


@pytest.mark.parametrize(
    ("name", "text"), [("2020", "2\n0.5\n0.6"), ("2023", "2 1\n0.5 1.0\n0.6 1.0")]
)
def test_a_warm_up_that_is_another_years_stage_is_named_as_both(name, text):
    assert edition(name, text).refuses("warm-up lab", "Only if it is from another year")


@pytest.mark.parametrize("text", ["2 3\n0.5\n0.6\n0.7", "2 2\n0.5 1.0 9\n0.6 1.0 9"])
def test_a_hint_names_no_edition_that_would_fail_or_misplace_fields(text):
    ran = edition("2020", text)
    assert ran.refuses()
    assert "2022" not in ran.err
    assert "2021" not in ran.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("2022", "2 3\n0.5 0.6 0.7\n1 1 1"),
        ("2022", "2 3\n1 2 3\n4 1 1"),
        ("2023", "2 1\n1 2 3"),
        ("2023", "2 2\n1 2 3\n4 5 6"),
        ("2021-self-check", "1 2\n1 0.5\n2 0.7"),
        ("2021-self-check", "2 2\n0 2 3\n1 5 1"),
        ("2024", "2\n1\n2\n1 0.5\n2 0.6"),
    ],
)
def test_inputs_that_only_resemble_a_warm_up_run(name, text):
    assert edition(name, text) == (0, naive_editions.log(name, text), "")
