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


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compile the kernel once, before the workers and their child processes all would."""
    if getattr(session.config.option, "numprocesses", None):
        from simulator.replication.batch import HabitBatch, NetworkBatch
        from simulator.replication.kernel.desk import DeskBatch
        from simulator.replication.kernel.loading import load

        assert load(DeskBatch)
        assert load(NetworkBatch)
        assert load(HabitBatch)


@pytest.fixture
def fewer_days(monkeypatch):
    """For a search whose answer is not close."""
    monkeypatch.setattr("simulator.study.rota.search.VISITS_TO_CONFIRM", 2_000_000)
