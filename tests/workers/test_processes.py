import subprocess
import sys

import psutil

from tests.support.helpers import EXAMPLES, eventually, is_running


def test_workers_end_with_a_parent_that_is_killed():
    call = ["run", EXAMPLES / "one-line.toml", "--set", "run.duration=1e8", "--engine", "events"]
    with subprocess.Popen([sys.executable, "-m", "simulator", *call, "--workers", "2"]) as parent:

        def at_work():
            children = psutil.Process(parent.pid).children()
            return [child.pid for child in children if child.cpu_times().user > 0.7]

        started = eventually(lambda: len(at_work()) == 2)
        workers = at_work()
        parent.kill()
    assert started
    assert eventually(lambda: not any(map(is_running, workers)))
