"""The studies as library functions. They import the `full` extra only when they are called.

A scenario is a path, a dict of a file's shape, or what ``load_scenario`` returns. The options
``engine``, ``workers`` and ``cluster`` change only how fast the answer comes. ``rota`` is a
spreadsheet whose people replace the staffing; ``rota_sheet`` and ``shift_codes`` help to read it.
"""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from simulator.library.rotas import RotaPath, files_with
from simulator.scenario.read.loading import Source, as_scenario
from simulator.workers.choices import EngineChoice

if TYPE_CHECKING:
    from simulator.library.study_results import Comparison, Result, Schedule, Staffing, Sweep


def run_scenario(
    scenario: Source,
    *,
    rota: RotaPath | None = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Result":
    """Estimate each metric with its 95% confidence interval."""
    from simulator.library.study_results import public_result
    from simulator.study.result import run_on
    from simulator.study.targets.of_plan import own_targets
    from simulator.workers.runner import Runner

    (file,) = files_with([scenario], rota, rota_sheet, shift_codes)
    with Runner(engine, workers, cluster) as runner:
        model, targets = own_targets(file.model)
        return public_result(run_on(model, runner), targets)


def staff(
    scenario: Source,
    targets: str | Iterable[str] | None = None,
    *,
    max_replications: int | None = None,
    every_interval: bool = False,
    shrinkage: float | None = None,
    staff: str | Iterable[str] | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Staffing":
    """Find the fewest servers that meet targets such as ``"service_level>=0.8"``."""
    from simulator.library.study_results import public_staffing
    from simulator.study.staffing.search import staff_on
    from simulator.workers.runner import Runner

    with Runner(engine, workers, cluster) as runner:
        model = as_scenario(scenario).model
        found = staff_on(model, targets, runner, max_replications, every_interval, shrinkage, staff)
    return public_staffing(found)


def schedule(
    scenario: Source,
    targets: str | Iterable[str] | None = None,
    *,
    shrinkage: float | None = None,
    staff: str | Iterable[str] | None = None,
    rota: RotaPath | None = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
    no_hiring: bool = False,
    most_changes: int | None = None,
) -> "Schedule":
    """Find the cheapest rota from [schedule] that meets the targets.

    With ``no_hiring`` it uses only the listed people. At most ``most_changes`` of them move.
    """
    from simulator.library.study_results import public_schedule
    from simulator.rota.schedule import schedule_on
    from simulator.workers.runner import Runner

    (file,) = files_with([scenario], rota, rota_sheet, shift_codes)
    with Runner(engine, workers, cluster) as runner:
        found = schedule_on(file.model, targets, runner, shrinkage, staff, no_hiring, most_changes)
    return public_schedule(found, file)


def compare(
    a: Source,
    b: Source,
    *,
    rota: RotaPath | tuple[RotaPath, RotaPath] | None = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Comparison":
    """Run both with the first's seed and replications, and estimate the paired differences."""
    from simulator.library.study_results import public_comparison
    from simulator.study.comparison import compare_on
    from simulator.workers.runner import Runner

    paths = [os.fspath(one) for one in (a, b) if isinstance(one, str | os.PathLike)]
    first, second = files_with([a, b], rota, rota_sheet, shift_codes)
    with Runner(engine, workers, cluster) as runner:
        comparison = compare_on(first.model, second.model, runner, paths)
    return public_comparison(comparison)


def sweep(
    scenario: Source,
    vary: Mapping[str, Iterable[object]],
    *,
    rota: RotaPath | None = None,
    rota_sheet: str | None = None,
    shift_codes: Mapping[str, str] | None = None,
    engine: EngineChoice = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> "Sweep":
    """Run every combination of some values, as in ``{"servers.count": range(3, 7)}``.

    If a point fails, or on Ctrl-C, the finished points are kept. See each point's ``status``.
    """
    from simulator.library.study_results import public_sweep
    from simulator.study.sweep import sweep_on
    from simulator.workers.runner import Runner

    (file,) = files_with([scenario], rota, rota_sheet, shift_codes)
    with Runner(engine, workers, cluster) as runner:
        return public_sweep(sweep_on(file.scenario, vary, runner))
