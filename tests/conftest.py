import gc
import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.support.browser import browser  # noqa: F401

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


_COMPILE = """
from simulator.replication.batch import BehaviourBatch, NetworkBatch
from simulator.replication.kernel.desk import DeskBatch
from simulator.replication.kernel.loading import load
assert all(map(load, [{}]))
"""


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the kernels once, before the workers and their child processes all would."""
    if getattr(session.config.option, "numprocesses", None):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Each core has a worker already.
        halves = "BehaviourBatch", "DeskBatch, NetworkBatch"
        children = [subprocess.Popen([sys.executable, "-c", _COMPILE.format(h)]) for h in halves]
        assert [child.wait() for child in children] == [0, 0]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
    # Otherwise the collector goes through all the libraries again and again.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def fewer_days(monkeypatch):
    """For a search whose answer is not close."""
    monkeypatch.setattr("simulator.rota.search.VISITS_TO_CONFIRM", 2_000_000)
