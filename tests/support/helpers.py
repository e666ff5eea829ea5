"""Ways to run the product as its users do."""

import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import psutil
import pytest

from simulator import load_scenario
from simulator.cli import main
from simulator.grading.catalogue import level_stage
from simulator.grading.solution import Solution, read_input
from simulator.text.system import typed_command

ROOT = Path(__file__).parents[2]
TESTDATA = ROOT / "testdata"

posix = pytest.mark.skipif(os.name != "posix", reason="uses signals, terminals or POSIX programs")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    def refuses(self, *words):
        assert (self.status, self.out) == (2, ""), self
        assert all(word in self.err for word in words), self.err
        return True


def waitline(*arguments, stdin=""):
    """The command, in this process."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data))),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
    return Ran(status, out.getvalue(), err.getvalue())


def python(*arguments, stdin=b"", env=None, **options):
    """A new Python process."""
    ran = subprocess.run(
        [sys.executable, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        env={**os.environ, **(env or {})},
        timeout=120,
        **options,
    )
    return Ran(ran.returncode, ran.stdout.decode(), ran.stderr.decode())


def with_only_attrs(*arguments):
    """The command in a new process where no other third-party package can be imported."""
    script = """if True:
        import sys
        class OnlyAttrs:
            def find_spec(self, name, path=None, target=None):
                top = name.partition(".")[0]
                if top not in {*sys.stdlib_module_names, "attr", "attrs", "simulator", "levels"}:
                    raise ModuleNotFoundError(f"No module named {top!r}", name=top)
        sys.meta_path.insert(0, OnlyAttrs())
        from simulator import *
        from simulator.cli import main
        sys.exit(main())
    """
    return python("-c", script, *arguments)


@contextlib.contextmanager
def on_terminal(*arguments):
    """A Python process that reads from a terminal, and a function that types into it."""
    keyboard, terminal = os.openpty()
    with subprocess.Popen(
        [sys.executable, *arguments], stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            yield process, lambda keys: os.write(keyboard, keys)
        finally:
            process.kill()
            os.close(keyboard)
            os.close(terminal)


def heed_ctrl_c():
    """For a child process. A script that starts the tests in the background has it ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def eventually(holds, seconds=30):
    for _ in range(seconds * 20):
        if holds():
            return True
        time.sleep(0.05)
    return False


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def level_run(level, text, self_checks=False):
    stage, given = read_input(text.encode(), [level_stage(level, self_checks)])
    return given, stage.start(given)


def level_log(level, text, self_checks=False):
    return Solution.of(text.encode(), [level_stage(level, self_checks)]).log


def faulty(level, *words):
    """A command that runs the naive implementation of a level or edition, with any fault."""
    script = (
        ROOT / "tests/reference" / ("naive.py" if len(str(level)) == 1 else "naive_editions.py")
    )
    return typed_command([sys.executable, "-S", *map(str, (script, level, *words))])


EXAMPLES = ROOT / "docs/examples"


def exponential(mean):
    return {"distribution": "exponential", "mean": mean}


def queue(rate, service, servers, **overrides):
    """A scenario with Poisson arrivals. An override such as run_seed sets run.seed."""
    values = {
        "arrivals": {"rate": rate},
        "service": service if isinstance(service, dict) else exponential(service),
        "servers": {"count": servers},
        "run": {"duration": 20_000 / rate, "warmup": 1000 / rate},
    }
    return load_scenario(values, {key.replace("_", ".", 1): v for key, v in overrides.items()})
