"""The levels as commands: their arguments, their help, and how they start and stop."""

import os
import signal
import subprocess
import sys

import pytest

import simulator
from simulator.course.layouts import LAYOUTS
from tests.support.helpers import (
    ROOT,
    TESTDATA,
    heed_ctrl_c,
    on_terminal,
    posix,
    python,
    waitline,
    with_only_attrs,
)

SAMPLE = TESTDATA / "level3/greedy-takes-shortest-line.in"
EXPECTED = SAMPLE.with_suffix(".out").read_text()
ENDLESS = b"2 2 2000000000 1 1 1 1 0 0"


def test_file_argument_and_summary():
    assert waitline("level", 3, SAMPLE) == (0, EXPECTED, "")
    assert waitline("level", "--summary", 3, SAMPLE).out == "[0.550 4 0]\n"


def test_version():
    assert python("-m", "simulator", "--version").out == f"waitline {simulator.__version__}\n"


@pytest.mark.parametrize(
    ("call", "word"),
    [
        ("level 6", "invalid choice"),
        ("level 1 --self-checks", "--self-checks"),
        ("level 1 missing.in", "missing.in"),
        ("levle", "no command"),
    ],
)
def test_wrong_calls(call, word):
    assert waitline(*call.split()).refuses(word)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.name)
def test_help_shows_an_example_that_runs(layout):
    assert layout.example in waitline("level", layout.level, "--help").out.replace("\n  ", "\n")
    assert waitline(*layout.name.split(), stdin=layout.example)[::2] == (0, "")


@pytest.mark.parametrize("level", range(1, 6))
def test_levels_need_only_attrs(level):
    case = min(TESTDATA.glob(f"level{level}/*.in"))
    assert with_only_attrs("level", level, case) == (0, case.with_suffix(".out").read_text(), "")


def test_output_ignores_the_locale():
    env = {"LC_ALL": "de_DE.UTF-8", "PYTHONIOENCODING": "utf-16"}
    assert python("-m", "levels.level3", SAMPLE, env=env).out == EXPECTED


@posix
def test_a_terminal_gets_one_line_of_guidance():
    with on_terminal("-m", "levels.level3") as (process, press):
        press(SAMPLE.read_bytes() + b"\x04")
        out, err = process.communicate(timeout=30)
    assert out.decode() == EXPECTED
    assert err.count(b"\n") == 1
    assert b"Ctrl-D" in err


@posix
@pytest.mark.parametrize("status", [130, 141], ids=["ctrl-c", "head"])
def test_stopping_midway_is_quiet(status):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-m", "levels.level5"], preexec_fn=heed_ctrl_c, **pipes
    ) as process:
        process.stdin.write(ENDLESS)
        process.stdin.close()
        process.stdout.readline()
        if status == 130:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.stderr.read().strip() == b""
    assert process.returncode == status


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_is_a_failure(unbuffered):
    with open("/dev/full", "w") as full:
        ran = subprocess.run(
            [sys.executable, "-m", "levels.level3", SAMPLE],
            stdout=full,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONUNBUFFERED": unbuffered},
        )
    assert ran.returncode == 1
    assert ran.stderr == b"level 3: error: cannot write the output: No space left on device\n"


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    built = python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    assert built.status == 0, built.err
    (wheel,) = tmp_path.glob("*.whl")
    script = "import levels.level3 as it; print(it.__file__); it.LEVEL.main()"
    ran = python("-c", script, SAMPLE, cwd=tmp_path, env={"PYTHONPATH": str(wheel)})
    assert ran.out == f"{wheel / 'levels' / 'level3.py'}\n{EXPECTED}"
