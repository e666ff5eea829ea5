"""Projects whose drivers are not numbered as the stages are, as in early 2022."""

import sys
from xml.etree import ElementTree

import pytest

from simulator.grading.program import Program
from simulator.text.system import typed_command
from tests.support.helpers import ROOT, TESTDATA, waitline

CASES = TESTDATA / "editions/2022"
PROGRAM = typed_command([sys.executable, "-S", "Main{stage}.py"])
MAPPING = "2=5,3=6,4=7,5=8"


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Write Main1 for stage 1, two warm-ups, no Main4, and Main5 to Main8 for stages 2 to 5."""
    folder = tmp_path / "ann"
    folder.mkdir()
    reference = ROOT / "tests/reference"
    for number, stage in {1: 1, 5: 2, 6: 3, 7: 4, 8: 5}.items():
        (folder / f"Main{number}.py").write_text(
            f"import runpy, sys\nsys.path.insert(0, {str(reference)!r})\n"
            f"sys.argv[1:] = ['2022', '{stage}']\n"
            "runpy.run_module('naive_editions', run_name='__main__')"
        )
    for number in (2, 3):
        (folder / f"Main{number}.py").write_text("print('A warm-up.')")
    monkeypatch.chdir(folder)
    return folder


def test_check_names_the_mapping_and_blames_no_rule(project):
    ran = waitline("check", CASES, "--program", PROGRAM)
    assert f"give --drivers {MAPPING}" in ran.out + ran.err
    assert "Rule" not in ran.out
    assert waitline("check", CASES, "--program", PROGRAM, "--drivers", MAPPING).status == 0


def test_grade_names_the_mapping(project):
    call = ["grade", project.parent, "--cases", CASES, "--program", PROGRAM]
    assert f"give --drivers {MAPPING}" in waitline(*call).out
    assert waitline(*call, "--drivers", MAPPING.replace("=", "=Main")).status == 0


def test_hunt_does_not_pass_over_stages_with_another_driver(project):
    ran = waitline("hunt", "--edition", 2022, "--program", PROGRAM)
    assert ran.refuses(f"give --drivers {MAPPING}")


def test_one_driver_of_another_stage_is_named(project):
    program = PROGRAM.replace("{stage}", "5")
    ran = waitline("hunt", "--edition", 2022, "--stage", 5, "--program", program)
    assert ran.refuses("but does that of edition 2022, stage 2", "{stage}")


@pytest.mark.parametrize(
    ("word", "name", "result"),
    [("Main{stage}", "5", "Main5"), ("Main{stage}", "Main5", "Main5"), ("{stage}", "Lab", "Lab")],
)
def test_a_name_takes_the_place_of_the_stage(word, name, result):
    assert Program(("java", word), {2: name}).at_stage(2).words == ("java", result)


def test_wrong_mappings():
    call = ["check", CASES, "--program", PROGRAM, "--drivers"]
    assert waitline(*call, "5-8").refuses("takes pairs")
    assert waitline(*call, "Main5=2").refuses("'Main5' is not a level or a stage")
    assert waitline(*call, "2=5", "--drivers", "2=6").refuses("twice")
    assert waitline("check", CASES, "--drivers", "2=5").refuses("{stage}")


@pytest.mark.parametrize("program", ["no-such-program", "no-such-python -m levels.level3", PROGRAM])
def test_the_junit_file_is_written_when_the_program_cannot_start(program, tmp_path):
    ran = waitline(
        "check", TESTDATA / "level3", "--program", program, "--junit", tmp_path / "a.xml"
    )
    assert ran.refuses("cannot")
    suite = ElementTree.parse(tmp_path / "a.xml").find("testsuite")
    assert [suite.get(count) for count in ("tests", "errors", "failures")] == ["2", "2", "0"]
    assert suite.find("testcase/error").get("message") in ran.err
