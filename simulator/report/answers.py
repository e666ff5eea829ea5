"""All the forms that one study's answer can take. Each is made only when it is asked for."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from simulator.report import export, summaries
from simulator.report.findings import Findings
from simulator.rota.schedule import Schedule
from simulator.study.comparison import Comparison
from simulator.study.result import Result
from simulator.study.staffing import Staffing
from simulator.study.sweep import Sweep

if TYPE_CHECKING:
    from simulator.report.style import Chart

Curve = Callable[[Result], Mapping[int, Result]]  # A result's neighbouring head counts.


class Answer(NamedTuple):
    findings: Findings
    json: Callable[[], object]
    csv: Callable[[], str]
    charts: Callable[[Curve], Sequence["Chart"]]
    workbook: Callable[[Findings], bytes]
    results: Mapping[str, Result]  # Those that it is about, by name if there are several.


def _sheets() -> Any:
    return import_module("simulator.report.sheets")


def _charts() -> Any:
    return import_module("simulator.report.charts")  # Matplotlib is slow to import.


def of_run(result: Result) -> Answer:
    return Answer(
        summaries.of_run(result),
        lambda: export.run_json(result),
        lambda: export.replications_csv([({}, result)]),
        lambda curve: _charts().of_run(result, curve(result)),
        lambda findings: _sheets().of_results(findings, result),
        {"": result},
    )


def of_staffing(staffing: Staffing) -> Answer:
    tried = [({"servers": count}, result) for count, result in staffing.results.items()]
    return Answer(
        summaries.of_staffing(staffing),
        lambda: export.staffing_json(staffing),
        lambda: export.replications_csv(tried),
        lambda curve: _charts().of_staffing(staffing),
        lambda findings: _sheets().of_results(findings, staffing.chosen, tried, staffing.targets),
        {"": staffing.chosen} if staffing.chosen else {},
    )


def of_schedule(found: Schedule) -> Answer:
    return Answer(
        summaries.of_schedule(found),
        lambda: export.schedule_json(found),
        lambda: export.shifts_csv(found),
        lambda curve: _charts().of_schedule(found),
        lambda findings: _sheets().of_schedule(findings, found),
        {"": found.result} if found.result else {},
    )


def of_comparison(comparison: Comparison) -> Answer:
    named = dict(zip(comparison.names, (comparison.a, comparison.b), strict=True))
    return Answer(
        summaries.of_comparison(comparison),
        lambda: export.comparison_json(comparison),
        lambda: export.replications_csv(
            [({"scenario": "A"}, comparison.a), ({"scenario": "B"}, comparison.b)]
        ),
        lambda curve: _charts().of_comparison(named, curve),
        lambda findings: _sheets().of_comparison(findings, comparison),
        named,
    )


def of_sweep(sweep: Sweep) -> Answer:
    tried = [(point.set, point.result) for point in sweep.points if point.result]
    return Answer(
        summaries.of_sweep(sweep),
        lambda: export.sweep_json(sweep),
        lambda: export.replications_csv(tried),
        lambda curve: _charts().of_sweep(sweep),
        lambda findings: _sheets().of_results(findings, None, tried),
        sweep.results,
    )
