import pytest

from tests.reference import naive
from tests.support.helpers import faulty, posix, waitline


@pytest.mark.parametrize(("level", "fault"), list(zip([1, 3, 2, 4], naive.FAULTS, strict=True)))
def test_a_fault_is_caught_with_few_customers(level, fault, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program = faulty(level, fault)
    ran = waitline("hunt", "--level", level, "--program", program, "--seed", 1, "--save", "found")
    assert ran.status == 1
    assert "Rule:" in ran.out
    source, expected = sorted((tmp_path / "found").iterdir())
    assert expected.read_text() == naive.log(level, False, source.read_text())
    assert expected.read_text().count("arrives") <= 6
    assert waitline("check", "found", "--program", program).status == 1
    assert [path.name for path in tmp_path.iterdir()] == ["found"]


def test_a_correct_program_is_not_accused():
    call = ["hunt", "--level", 4, "--self-checks", "--unsorted", "--seconds", 3]
    ran = waitline(*call, "--program", faulty(4, "--self-checks"))
    assert (ran.status, ran.out[:13]) == (0, "No difference")


@posix
def test_the_end_of_the_budget_is_not_the_programs_fault():
    call = ["hunt", "--level", 1, "--program", "sleep 600", "--seconds", 1]
    assert waitline(*call).refuses("finished no input")
