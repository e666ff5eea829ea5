import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given

from simulator.cli.level import load_level
from simulator.grading.solution import Solution
from simulator.text.system import typed_command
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
    return typed_command([sys.executable, "-S", "-c", source])


def said(ran):
    return " ".join(ran.out.split())


@pytest.fixture
def case(tmp_path):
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
    assert waitline("check", case.rename(tmp_path / "one.in")).refuses("--level")


def test_a_bad_input_fails_its_case(case):
    ran = waitline("check", case, "--level", 1)
    assert ran.status == 1
    assert "shape of level 3" in ran.out


@given(level_cases(unsorted=True))
def test_every_line_has_a_rule(case):
    level, text, self_checks = case
    solution = Solution.of(text.encode(), load_level(level), self_checks)
    for index, line in list(enumerate(solution.log.splitlines()[:-1]))[:30]:
        number = line.split()[1].removesuffix("(greedy)")
        assert f"customer {number}" in solution.moment(index).rule
