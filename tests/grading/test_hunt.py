"""`waitline hunt` finds small inputs for faulty programs, and accuses no correct one."""

import re
from functools import partial
from random import Random

import pytest

from simulator.grading.catalogue import level_stage
from simulator.grading.hunting.plan import POOL, cover
from simulator.grading.program import Program, ProgramOutput
from tests.reference import naive, naive_editions
from tests.support.helpers import faulty, posix, waitline, with_only_attrs


def hunt(*words, seconds=60):
    """Run `waitline hunt` with a fixed seed."""
    return waitline("hunt", *words, "--seed", 1, "--seconds", seconds)


@pytest.fixture
def hunt_function(monkeypatch):
    """Return a way to hunt a function from an input to its log, or to None if it hangs.

    No process is started, the plan is small and no random input follows it.
    """
    monkeypatch.setattr("simulator.grading.hunting.search.POOL", 200)
    monkeypatch.setattr("simulator.grading.hunting.search._SEARCH_UNTIL", 0)

    def hunt_it(function, *words):
        def run(program, stdin, *limits):
            log = function(stdin.decode())
            if log is None:
                return ProgramOutput(b"", failure="timed out", timed_out=True)
            return ProgramOutput(log.encode())

        monkeypatch.setattr(Program, "run", run)
        return hunt(*words, "--program", "function")

    return hunt_it


def highest_id_first(text, fault=None):
    """Return the log of 2024, with customers who arrive together taken in falling order of id."""
    header, *rows = text.splitlines()
    rows.sort(key=lambda row: -int(row.split()[0]))
    return naive_editions.log("2024", " ".join([header, *rows]), 1, fault)


@pytest.mark.parametrize(("level", "fault"), list(zip([1, 3, 2, 4], naive.FAULTS, strict=True)))
def test_a_fault_is_caught_with_few_customers(level, fault, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = faulty(level, fault)
    ran = hunt("--level", level, "--program", program, "--save", "found")
    assert ran.status == 1
    assert "Rule:" in ran.out
    source, expected = (tmp_path / f"found/level{level}-hunt-1.{end}" for end in ("in", "out"))
    assert expected.read_text() == naive.log(level, False, source.read_text())
    assert expected.read_text().count("arrives") <= 6
    assert waitline("check", "found", "--program", program).status == 1
    assert [path.name for path in tmp_path.iterdir()] == ["found"]


@pytest.mark.parametrize("seed", range(10))
def test_a_customer_served_at_two_self_checks_shows_within_the_first_runs(seed):
    planned = [trial.text() for trial in cover(level_stage(4, True), Random(seed), POOL, False)]
    logs = (naive.log(4, True, text + "0\n" * 9, "served-twice") for text in planned[:28])
    served = ([line.split()[1] for line in log.splitlines() if "serves" in line] for log in logs)
    assert any(len(set(numbers)) < len(numbers) for numbers in served)


def test_a_crash_at_capacity_0_comes_last_and_hides_nothing():
    out = hunt("--level", 4, "--program", faulty(4, "two-faults")).out
    assert out.index("came back at") < out.index("degenerate (capacity 0)") < out.index("crashed")


def test_a_correct_program_is_not_accused_and_the_situations_are_named():
    program = faulty(4, "--self-checks", "sums-apart")
    call = ["--level", 4, "--self-checks", "--unsorted", "--seconds", 8, "--program", program]
    ran = with_only_attrs("hunt", *call)
    assert (ran.status, ran.out[:13]) == (0, "No difference")
    assert "two self-checks finishing together" in " ".join(ran.out.split())


def test_the_stage_that_a_program_reads_is_found():
    ran = hunt("--edition", 2022, "--program", faulty(2022, 5, "served-twice"))
    assert "edition 2022, stage 5" in ran.out
    assert "is served twice" in ran.out
    assert "does not read stage 1, 2, 3 or 4" in ran.out


@pytest.mark.parametrize(
    ("call", "program", "words"),
    [
        (
            ["--level", 3],
            faulty("2021-self-check", 3),
            "give --level 4 or --edition 2021-self-check",
        ),
        (["--level", 1], faulty(2022, 1), "wording; give --edition 2022"),
        (["--edition", 2024], faulty(2025), "wording; give --edition 2025"),
        (["--edition", 2019], faulty(2020), "wording; give --edition 2020"),
        (["--edition", 2023], faulty(2), "--level 2"),
        (["--level", 3], faulty(3).replace("naive", "gone"), "cannot start"),
        ([], "x", "--level or --edition"),
        (["--edition", 2023, "--stage", 3], "x", "1 to 2"),
    ],
    ids=range(8),
)
def test_a_wrong_call_is_no_accusation(call, program, words):
    assert hunt(*call, "--program", program).refuses(words)


@posix
def test_the_end_of_the_budget_is_not_the_programs_fault():
    assert hunt("--level", 1, "--program", "sleep 600", seconds=1).refuses("finished no input")


@posix
def test_a_program_that_always_hangs_is_told_so():
    ran = hunt("--level", 1, "--program", "sleep 600", "--timeout", 0.2, seconds=0.21)
    assert (ran.status, ran.err) == (1, "")
    assert "timed out after 0.2 s" in ran.out


def test_a_hang_is_a_fault_though_less_than_its_timeout_is_left(hunt_function):
    def hangs_at_capacity_0(text):
        return None if text.split()[1] == "0" else naive.log(2, False, text)

    ran = hunt_function(hangs_at_capacity_0, "--level", 2, "--timeout", 60)
    assert ran.status == 1
    assert ran.out.index("degenerate (capacity 0)") < ran.out.index("The program timed out")


def test_a_hunt_that_runs_out_of_time_is_no_pass():
    ran = hunt("--level", 4, "--program", faulty(4), seconds=0.1)
    assert ran.status == 2
    assert "No difference" not in ran.out
    if "finished no input" not in ran.err:
        not_run, planned = re.search(r"(\d+) of the (\d+) planned inputs not run", ran.out).groups()
        assert int(re.search(r"in (\d+) input", ran.err)[1]) == int(planned) - int(not_run)
        assert "give --seconds" in ran.err


def test_an_unspecified_difference_is_listed_apart_and_may_be_allowed(hunt_function):
    for flags, status in ([], 1), (["--allow-unspecified"], 0):
        ran = hunt_function(highest_id_first, "--edition", 2024, *flags)
        assert (ran.status, ran.out[:19]) == (status, "Found no real fault")
        assert "Unspecified: the order of customers who arrive at the same time" in ran.out
        assert "with 2 customers" in ran.out


def test_allowing_unspecified_differences_hides_no_real_fault(hunt_function):
    program = partial(highest_id_first, fault="arrivals-first")
    ran = hunt_function(program, "--edition", 2024, "--allow-unspecified")
    assert ran.status == 1
    assert ran.out.index("1. First seen") < ran.out.index("Unspecified:")


def test_a_level_has_nothing_unspecified_to_allow():
    ran = waitline("hunt", "--level", 3, "--program", faulty(3), "--allow-unspecified")
    assert ran.refuses("would do nothing")
