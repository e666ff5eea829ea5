"""The studies as library functions. They import the `full` extra only when they are called."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from simulator.scenario.scenario import Scenario
from simulator.workers.choices import EngineChoice

if TYPE_CHECKING:
    from simulator.study.comparison import Comparison
    from simulator.study.result import Result
    from simulator.study.staffing import Staffing


def run_scenario(
    scenario: Scenario,
    *,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Result":
    """Estimate each metric with its 95% interval. The options change only the speed."""
    from simulator.study.result import run_on
    from simulator.workers.runner import Runner

    with Runner(engine, workers, cluster) as runner:
        return run_on(scenario, runner)


def staff(
    scenario: Scenario,
    targets: str | Iterable[str],
    *,
    max_replications: int | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Staffing":
    """Find the fewest servers that meet targets such as ``"service_level>=0.8"``."""
    from simulator.study.staffing import staff_on
    from simulator.workers.runner import Runner

    with Runner(engine, workers, cluster) as runner:
        return staff_on(scenario, targets, max_replications, runner)


def compare(
    a: Scenario,
    b: Scenario,
    *,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Comparison":
    """Run both with A's seed and replications, and estimate the paired differences."""
    from simulator.study.comparison import compare_on
    from simulator.workers.runner import Runner

    with Runner(engine, workers, cluster) as runner:
        return compare_on(a, b, runner)
