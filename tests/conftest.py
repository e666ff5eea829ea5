"""The settings and fixtures that all the tests share."""

import gc
import os
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from tests.support.browser import browser  # noqa: F401
from tests.support.kernels import compile_all_kernels

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the kernels once, before the workers and their child processes all would."""
    if getattr(session.config.option, "numprocesses", None):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Each core has a worker already.
        compile_all_kernels()


@pytest.fixture(autouse=True, scope="session")
def kernels_must_compile():
    """Fail any test whose kernel does not compile.

    The product falls back on the event engine, so the test would compare Python with itself.
    """
    from simulator.replication.kernel import loading

    load = loading.load

    def load_or_fail(cls, *arguments):
        return load(cls, *arguments) or pytest.fail(f"the kernel {cls.__name__} did not compile")

    with mock.patch.object(loading, "load", load_or_fail):
        yield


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
    """Let a rota search confirm its answer on fewer days, where that answer is not close."""
    monkeypatch.setattr("simulator.rota.confirmation.VISITS_TO_CONFIRM", 2_000_000)
