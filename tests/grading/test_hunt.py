"""`waitline hunt` finds small inputs for faulty programs, and accuses no correct one."""

from random import Random

import pytest

from simulator.grading.catalogue import level_stage
from simulator.grading.hunting.plan import POOL, cover
from tests.reference import naive
from tests.support.helpers import faulty, posix, waitline, with_only_attrs


def hunt(*words, seconds=60):
    """Run `waitline hunt` with a fixed seed."""
    return waitline("hunt", *words, "--seed", 1, "--seconds", seconds)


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
