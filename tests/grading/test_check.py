"""`waitline check`: what it says of wrong logs, and how it copes with unruly programs."""

import shutil
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given

from simulator.grading.catalogue import level_stage
from simulator.grading.solution import Solution
from simulator.text.system import typed_command
from tests.reference import naive
from tests.support.helpers import (
    TESTDATA,
    eventually,
    faulty,
    is_running,
    posix,
    waitline,
    with_only_attrs,
)
from tests.support.strategies import level_cases

SAMPLE = TESTDATA / "level3/greedy-takes-shortest-line.in"
LOG = SAMPLE.with_suffix(".out").read_text()


def script(source):
    """Return a command that runs this Python source."""
    return typed_command([sys.executable, "-S", "-c", source])


def said(ran):
    """Return a command's output as one line, so that its wrapping does not matter."""
    return " ".join(ran.out.split())


@pytest.fixture
def case(tmp_path):
    """Return the path of a level 3 input that has no expected log beside it."""
    path = tmp_path / "level3" / "one.in"
    path.parent.mkdir()
    path.write_bytes(SAMPLE.read_bytes())
    return path


def test_the_golden_files_pass_with_only_attrs():
    ran = with_only_attrs("check", TESTDATA)
    assert ran.status == 0
    assert ran.out.endswith(f"\n{len(list(TESTDATA.rglob('*.in')))} passed, 0 failed\n")


@pytest.mark.parametrize(
    ("name", "fault", "words"),
    [
        ("level1/halves-round-up", "python-rounding", "The logs differ only in rounding"),
        ("level3/greedy-tie-takes-first-line", "greedy-last", "3 is greedy and server 1's line"),
        ("level2/done-before-later-arrival", "arrivals-first", "Simultaneous events"),
        ("level4/resting-server-keeps-line-open", "resting-is-idle", "resting until 4.000"),
    ],
)
def test_a_fault_is_explained(name, fault, words):
    ran = waitline("check", TESTDATA / f"{name}.in", "--program", faulty(name[5], fault))
    assert ran.status == 1
    assert words in said(ran)


def test_order_alone_is_named(case):
    lines = LOG.splitlines(keepends=True)
    lines[8], lines[9] = lines[9], lines[8]
    case.with_suffix(".out").write_text("".join(lines))
    report = said(waitline("check", case))
    assert "line 9 differs" in report
    assert "only in the order of simultaneous events" in report
    assert "server 2: serving customer 2 since 0.500; waiting: 4" in report


def test_a_wrong_time_is_not_called_rounding(case):
    case.with_suffix(".out").write_text(LOG.replace("0.600 3 arrives", "0.601 3 arrives"))
    ran = waitline("check", case)
    assert ran.status == 1
    assert "rounding" not in ran.out.replace(str(case), "")


@pytest.mark.parametrize(
    "saved",
    [
        LOG.replace("\n", " \r\n").encode(),
        LOG.encode("utf-16"),
        LOG.encode("utf-8-sig"),
        LOG.strip().encode(),
    ],
)
def test_the_way_a_file_is_saved_matters_only_when_strict(case, saved):
    case.with_suffix(".out").write_bytes(saved)
    assert waitline("check", case).status == 0
    assert waitline("check", case, "--strict").status == 1


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (f"print({LOG!r}, end=''); raise SystemExit('boom')", "exit status 1 stderr: boom"),
        ("while True: print('x' * 999)", "flooded"),
        ("import sys\nwhile True: sys.stderr.write('x' * 99999)", "flooded"),
        (r"print('\x1b[2J\x00')", r"\x1b[2J\x00"),
        ("pass", "got 1 (the log ends)"),
    ],
)
def test_unruly_programs_fail_the_case(case, source, words, tmp_path):
    ran = waitline("check", case, "--program", script(source), "--junit", tmp_path / "out.xml")
    assert ran.status == 1
    assert words in said(ran)
    assert "\x1b" not in ran.out
    assert len(ran.out) < 3000
    report = ElementTree.parse(tmp_path / "out.xml")
    assert report.find("testsuite").get("failures") == "1"
    assert report.find(".//testcase/failure").text


@posix
def test_a_hang_is_stopped_with_its_children(case, tmp_path):
    command = f"sh -c 'sleep 600 & echo $! > {tmp_path}/pid; wait'"
    assert "timed out" in waitline("check", case, "--program", command, "--timeout", 1).out
    assert eventually(lambda: not is_running(int((tmp_path / "pid").read_text())))


@posix
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM", "SIGINT"])
def test_the_program_ends_when_we_are_told_to(name, case, tmp_path):
    pid = tmp_path / "pid"
    call = ["check", case, "--program", f"sh -c 'echo $$ > {pid}; exec sleep 600'"]
    number = getattr(signal, name)
    with subprocess.Popen(
        [sys.executable, "-m", "simulator", *call],
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        assert eventually(lambda: pid.exists() and pid.read_text())
        process.send_signal(number)
    assert eventually(lambda: not is_running(int(pid.read_text())))


@posix
def test_no_shell_runs_the_command(case, tmp_path):
    assert waitline("check", case, "--program", f"echo > {tmp_path}/made").status == 1
    assert not (tmp_path / "made").exists()


def test_wrong_calls(case, tmp_path):
    (tmp_path / "empty").mkdir()
    assert waitline("check", tmp_path / "empty").refuses("no cases")
    assert waitline("check", tmp_path / "gone").refuses("does not exist")
    assert waitline("check", case, "--program", "no-such-program").refuses("cannot run")
    assert waitline("check", case, "--program", '"').refuses("split")
    assert waitline("check", case, "--self-checks").refuses("levels 4 and 5")
    assert waitline("check", case, "--junit", case).refuses("already reads")
    (tmp_path / "one.in").write_text("1\n0.5\n")
    assert waitline("check", tmp_path / "one.in").refuses("--level or --edition")


def test_a_bad_input_fails_its_case(case):
    ran = waitline("check", case, "--level", 1)
    assert ran.status == 1
    assert "shape of level 3" in ran.out


@given(level_cases(unsorted=True))
def test_every_line_has_a_rule(case):
    level, text, self_checks = case
    solution = Solution.of(text.encode(), [level_stage(level, self_checks)])
    for index, line in list(enumerate(solution.log.splitlines()[:-1]))[:30]:
        number = line.split()[1].removesuffix("(greedy)")
        assert f"customer {number}" in solution.context_of(index).rule


@pytest.mark.parametrize(
    ("call", "text", "words"),
    [
        (
            [4, "--self-checks", "served-twice"],
            "0 2 1 3\n0 1\n0 1\n0 1",
            "customer 3 is served twice",
        ),
        ([4, "resting-is-idle"], "1 1 2\n0 1\n2 1\n3\n0", "during a rest that lasts until 4.000"),
        (
            [4, "stuck-after-rest"],
            "1 1 2\n0 2\n2.5 1\n1\n0",
            "came back at 3.000 and never took customer 2",
        ),
        ([2, "python-rounding"], "1 1\n0 1\n0.875 1", "Python and C round"),
    ],
)
def test_the_programs_line_is_explained(call, text, words, tmp_path):
    (tmp_path / "a.in").write_text(text)
    level = [word for word in call if word in (2, 4, "--self-checks")]
    assert words in said(waitline("check", tmp_path, "--level", *level, "--program", faulty(*call)))


def test_serving_two(case):
    wrong = LOG.replace("2 serves by server 2", "2 serves by server 1")
    assert "server 1 is serving two" in said(
        waitline("check", case, "--program", script(f"print({wrong!r})"))
    )


def test_a_mean_on_a_half_is_put_down_to_the_order_of_summing(tmp_path):
    text = "1 1\n0.1 0.901\n0.3 1\n"
    lines = naive.log(2, False, text).splitlines()
    other = {"[0.350 2 0]": "[0.351 2 0]", "[0.351 2 0]": "[0.350 2 0]"}[lines.pop()]
    (tmp_path / "a.in").write_text(text)
    (tmp_path / "a.out").write_text("\n".join([*lines, other]))
    report = said(waitline("check", tmp_path))
    assert "exact mean wait is 0.3505" in report
    assert "order of summing" in report
    assert "Python" not in report


@pytest.mark.parametrize("folder", sorted(TESTDATA.glob("editions/*")), ids=lambda path: path.name)
def test_a_folder_of_mixed_stages_tells_its_edition(folder, tmp_path):
    cases = shutil.copytree(folder, tmp_path / "level1")
    ran = waitline("check", cases, "--program", faulty(folder.name, "{stage}"))
    assert ran.status == 0, ran.out
    assert f"as edition {folder.name}, stage" in ran.out
    assert waitline("check", cases, "--edition", folder.name).status == 0


def test_another_edition_is_named_and_no_rule(case):
    assert "give --level 4" in said(
        waitline("check", case, "--program", faulty("2021-self-check", 3))
    )
    ran = waitline("check", TESTDATA / "level1", "--program", faulty(2022))
    assert "wording; give --edition 2022" in ran.out
    assert "Rule" not in ran.out
    assert "give --level 3" in waitline("check", case, "--level", 2).out
    assert "`waitline level 3`" in waitline("level", 2, case).err
    assert (
        "`waitline timeline 3`" in waitline("timeline", 2, case, "-o", case.with_suffix(".svg")).err
    )


def test_a_program_that_cannot_start_is_a_wrong_call(case):
    java = script("raise SystemExit('Error: Could not find or load main class Main')")
    assert waitline("check", case, "--program", java).refuses("cannot start", "main class Main")


def test_our_own_levels_do_not_pass_for_a_students(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call = ["check", case, "--program", typed_command([sys.executable, "-m", "levels.level3"])]
    assert "Waitline's own code" in waitline(*call).err
    (tmp_path / "levels").mkdir()
    (tmp_path / "levels/level3.py").write_text("print('wrong')")
    assert waitline(*call).refuses("__init__.py")
    (tmp_path / "levels/__init__.py").touch()
    assert waitline(*call).status == 1
