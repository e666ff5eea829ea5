"""A study's results in words and tables, for the terminal and the page alike."""

from collections.abc import Callable, Sequence
from math import floor, log10

from attrs import frozen

from simulator.replication.metrics import METRICS
from simulator.scenario.scenario import Scenario
from simulator.study.comparison import Comparison, Difference
from simulator.study.estimates import Estimate
from simulator.study.formulas import Theory
from simulator.study.result import Result
from simulator.study.staffing import Count, Staffing
from simulator.text.columns import counted


@frozen
class Table:
    """The first ``text_columns`` hold words, and the others figures."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    marked_row: int | None = None
    spare_columns: int = 0  # The last few, which a narrow terminal may leave out.


@frozen
class Findings:
    answer: str
    tables: Sequence[Table]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


def figure(value: float | None, digits: int = 4, sign: str = "") -> str:
    if value is None:
        return "-"
    if not value:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:{sign}.1e}"
    return f"{value:{sign}.{max(digits - 1 - floor(log10(abs(value))), 0)}f}"


def percent(share: float | None) -> str:
    text = f"{share or 0:.1%}"
    return (
        {"0.0%": "under 0.1%", "100.0%": "over 99.9%"}.get(text, text) if (share or 0) % 1 else text
    )


def span(estimate: Estimate | Difference, sign: str = "") -> str:
    if estimate.low is None:
        return "-"
    return f"{figure(estimate.low, sign=sign)} to {figure(estimate.high, sign=sign)}"


def about(name: str, scenario: Scenario) -> str:
    return METRICS[name].about.format(within=f"{scenario.within:g}")


def shop_of(scenario: Scenario) -> str:
    if not scenario.is_one_desk:
        people = sum(team.people for team in scenario.teams)
        return f"{counted(people, 'server')} at {counted(len(scenario.stations), 'station')}"
    servers, separate = scenario.teams[0].people, scenario.stations[0].separate
    lines = "separate lines" if separate and servers > 1 else "one line"
    return f"{counted(servers, 'server')} and {lines}"


def of_run(result: Result) -> Findings:
    scenario, model = result.scenario, result.model
    width = 5 if model else 4
    rows = [
        [name, about(name, scenario), figure(one.mean), span(one), figure(one.theory)][:width]
        for name, one in result.metrics.items()
    ]
    table = Table(["metric", "meaning", "mean", "95% interval", "steady state"][:width], rows, 2)
    runs = (
        f"{counted(result.customers, 'customer')} in {counted(result.replications, 'replication')}"
    )
    notes = [_method(scenario, runs)]
    if model:
        caveat = "; a run without a warm-up starts empty, and may differ" * (not scenario.warmup)
        notes.append(f"The steady state is the exact long-run value ({model}){caveat}.")
    return Findings(_sentence(result), [table], notes, result.warnings)


def _sentence(result: Result) -> str:
    scenario, metrics = result.scenario, result.metrics
    if (wait := metrics["mean_wait"]).mean is None:
        return f"With {shop_of(scenario)}, nobody was served in the measured time."
    unit = scenario.clock.unit
    clauses = [
        f"the mean wait is {figure(wait.mean, 3)} {unit}",
        f"{percent(metrics['service_level'].mean)} are served within {scenario.within:g} {unit}",
    ]
    for name, words in ("p_left", "find no room"), ("p_abandoned", "give up"):
        if metrics[name].mean:
            clauses.append(f"{percent(metrics[name].mean)} {words}")
    return f"With {shop_of(scenario)}, {', '.join(clauses[:-1])} and {clauses[-1]}."


def _method(scenario: Scenario, runs: str) -> str:
    warmup = f"after a warm-up of {scenario.warmup:,.6g}" + " (by MSER-5)" * scenario.auto_warmup
    return (
        f"{runs} of {scenario.duration:,.10g} {warmup if scenario.warmup else 'with no warm-up'}, "
        f"seed {scenario.seed}. Times are in {scenario.clock.unit}."
    )


def of_theory(scenario: Scenario, theory: Theory) -> Findings:
    if not theory.model:
        return Findings(f"No exact formula applies: {theory.reason}. Use `waitline run`.", [])
    rows = [
        [name, about(name, scenario), figure(value, 6)]
        for name, value in theory.of((None, None)).items()
    ]
    return Findings(
        f"The steady state with {shop_of(scenario)} ({theory.model}).",
        [Table(["metric", "meaning", "steady state"], rows, 2)],
        [f"Times are in {scenario.clock.unit}."],
    )


def of_staffing(staffing: Staffing, scenario: Scenario) -> Findings:
    targeted = list(dict.fromkeys(target.metric for target in staffing.targets))
    context = [name for name in ("mean_wait", "utilisation") if name not in targeted]
    results = staffing.results.values()
    cells: list[tuple[str, Callable[[Result], str]]] = [("reps", lambda r: f"{r.replications:,}")]

    def add(title: str, name: str, show: Callable[[Estimate], str]) -> None:
        cells.append((title, lambda result: show(result.metrics[name])))

    for name in targeted:
        add(name, name, lambda one: figure(one.mean))
        add("95% interval", name, span)
        if len(targeted) == 1 and any(r.metrics[name].theory is not None for r in results):
            add("steady state", name, lambda one: figure(one.theory))
    del context[max(3 - len(targeted), 0) :]
    for name in context:
        add(name, name, lambda one: figure(one.mean))

    def row(servers: int, count: Count) -> list[str]:
        figures = [show(count.result) if count.result else "-" for _, show in cells]
        return [str(servers), count.verdict if count.result else "overloaded", *figures]

    rows = [row(servers, count) for servers, count in staffing.counts.items()]
    marked = list(staffing.counts).index(staffing.servers) if staffing.servers else None
    table = Table(
        ["servers", "verdict", *(title for title, _ in cells)], rows, 2, marked, len(context)
    )
    chosen = staffing.chosen
    notes = [
        _method(chosen.scenario if chosen else scenario, "Replications"),
        "Replications are added until a 99% interval clears the target.",
    ]
    return Findings(staffing.message, [table], notes, chosen.warnings if chosen else ())


def of_comparison(comparison: Comparison, names: Sequence[str]) -> Findings:
    a, b = comparison.a, comparison.b
    rows = [
        [
            name,
            gap.verdict,
            figure(a.metrics[name].mean),
            figure(b.metrics[name].mean),
            figure(gap.mean, sign="+"),
            span(gap, "+"),
        ]
        for name, gap in comparison.differences.items()
    ]
    notes = [
        *(
            f"{label} is {name}: {shop_of(result.scenario)}."
            for label, name, result in zip("AB", names, (a, b), strict=True)
        ),
        _method(a.scenario, counted(a.replications, "paired replication")),
    ]
    table = Table(["metric", "in B", "A", "B", "B - A", "95% interval"], rows, 2)
    answer = comparison.verdict
    if (wait := comparison.differences["mean_wait"]).verdict in ("higher", "lower") and wait.mean:
        label, result = ("A", a) if wait.mean > 0 else ("B", b)
        answer += (
            f" With {shop_of(result.scenario)} ({label}), the mean wait is "
            f"{figure(abs(wait.mean), 2)} {a.scenario.clock.unit} shorter."
        )
    return Findings(answer, [table], notes, comparison.warnings)
