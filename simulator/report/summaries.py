"""Each study's findings."""

import re
from collections.abc import Sequence

from attrs import evolve

from simulator.messages.phrases import counted, either
from simulator.model.cells import EVERYONE
from simulator.model.model import Model
from simulator.report import tables
from simulator.report.findings import Findings, Table, figure
from simulator.report.rota_tables import rota_tables
from simulator.report.tables import between, cell, heading
from simulator.rota.schedule import Schedule
from simulator.stats.metrics import METRICS
from simulator.study.comparison import Comparison
from simulator.study.formulas import Theory
from simulator.study.result import Result
from simulator.study.staffing import Count, Staffing
from simulator.study.standing import may_be_chance, miss_words
from simulator.study.sweep import Sweep
from simulator.study.targets import Target
from simulator.study.wording import (
    about,
    holds,
    losses,
    main_metric,
    percent,
    period_of,
    shown,
    worst_words,
)


def shop_of(model: Model) -> str:
    people, stations = (
        sum(team.count or team.people for team in model.teams),
        len(model.stations),
    )
    servers = counted(people, "server") if people else "unlimited servers"
    if model.week and not all(team.count or team.unlimited for team in model.teams):
        servers = "servers"
    servers += " on shifts" * any(team.has_shifts for team in model.teams)
    if stations > 1:
        return f"{servers} at {stations} stations"
    separate = model.stations[0].separate and people > 1
    return f"{servers} and {'separate lines' if separate else 'one line'}"


def _method(model: Model, runs: str) -> str:
    length = model.clock.length
    taken = f" Taken from their keys: {either(list(map(str, model.notes.assumed)), 'and')}." * bool(
        model.notes.assumed
    )
    if model.week:
        start = (
            "The desk never closes, so each begins as a usual Sunday ends"
            if model.week.never_closes
            else "The desk opens empty"
        )
        return f"{runs}, seed {model.seed}. {start}.{taken}"
    warmup = f"after a warm-up of {length(model.warmup)}" + " (by MSER-5)" * model.auto_warmup
    return (
        f"{runs} of {length(model.duration)} "
        f"{warmup if model.warmup else 'that start empty'}, seed {model.seed}."
        + " Times of day count from the start."
        * (bool(model.clock.seconds) and model.clock.opens is None)
        + taken
    )


def _days(result: Result) -> str:
    days = counted(result.replications, f"simulated {period_of(result.model)}")
    return _method(result.model, f"{counted(result.customers, 'customer')} in {days}")


def _bottleneck(result: Result) -> list[str]:
    if not (name := tables.bottleneck_of(result)):
        return []
    wait = shown("mean_wait", result.stations[name].metrics["mean_wait"].mean, result.model)
    return [f"The bottleneck is {name}, with the longest line and a mean wait of {wait}."]


def _lost_and_worst(result: Result) -> list[str]:
    worst = [worst_words(result.worst, result.model)] if result.worst else []
    return [
        *filter(None, [losses(result.parts[0], result.model)]),
        *holds(result.stations, result.model),
        *worst,
    ]


def of_run(result: Result) -> Findings:
    model, metrics = result.model, result.metrics
    answer = f"With {shop_of(model)}, nobody was served in the measured time."
    if (wait := metrics["mean_wait"].mean) is not None:
        answer = (
            f"With {shop_of(model)}, the mean wait is {shown('mean_wait', wait, model)} and "
            f"{percent(metrics['service_level'].mean or 0)} are "
            f"{heading('service_level', model)}."
        )
    notes = [_days(result)]
    if result.formula:
        caveat = "; a day that starts empty may differ" * (
            not model.warmup and not (model.week and model.week.never_closes)
        )
        notes.append(f"The steady state is the exact long-run value ({result.formula}){caveat}.")
    shown_tables = [tables.figures(result), *tables.by_part(result), *tables.through_time(result)]
    more = [*_lost_and_worst(result), *_bottleneck(result)]
    return Findings(answer, shown_tables, notes, result.warnings, more)


def of_theory(model: Model, theory: Theory) -> Findings:
    if not theory.formula:
        return Findings(f"No exact formula applies: {theory.reason}. Use `waitline run`.", [])
    views = {"steady state": EVERYONE}
    views |= {kind.name: (k, None) for k, kind in enumerate(model.classes) if kind.name}
    views |= {f"at {one.name}": (None, s) for s, one in enumerate(model.stations) if one.name}
    columns = [theory.of(view) for view in views.values()]
    names = [name for name in theory.names if any(column[name] is not None for column in columns)]
    rows = [[about(n, model), *(figure(column[n], 6) for column in columns)] for n in names]
    return Findings(
        f"The steady state with {shop_of(model)} ({theory.formula}).",
        [Table(["figure", *views], rows, keys=names)],
        [f"Times are in {model.clock.unit}."],
    )


def of_staffing(staffing: Staffing) -> Findings:
    answer, *more = staffing.sentences
    if not (chosen := staffing.chosen):
        return Findings(answer, [], more=more)
    model, targets = chosen.model, staffing.targets
    aimed = list(dict.fromkeys((t.subject.cell, t.metric, t.subject.words) for t in targets))
    lost = [
        n
        for n in ("p_abandoned", "p_left")
        if n in tables.worth_showing(*staffing.results.values())
    ]
    context = [(0, name, "") for name in (*lost, "mean_wait", "utilisation")]
    context = [one for one in context if one not in aimed][: max(4 - len(aimed) * 2, len(lost))]

    def cells(result: Result) -> list[tuple[str, str]]:
        found = [(f"{period_of(model)}s run", f"{result.replications:,}")]
        for place, name, whose in *aimed, *context:
            one = result.parts[place].metrics[name]
            found.append((heading(name, model) + whose, cell(name, one.mean, model)))
            own = [
                t
                for t in targets
                if (t.subject.cell, t.metric) == (place, name) and t.every_interval
            ]
            if own:
                target = own[0]
                worst = target.worst(result.parts[place])
                found.append(("at worst", cell(name, worst.value if worst else None, model)))
            elif (place, name, whose) in aimed:
                found.append(("95% interval", between(name, one.low, one.high, model)))
        return found

    header = [title for title, _ in cells(chosen)]

    def row(servers: int, count: Count) -> list[str]:
        values = [text for _, text in cells(count.result)] if count.result else ["-"] * len(header)
        return [str(servers), count.verdict if count.result else "overloaded", *values]

    rows = [row(servers, count) for servers, count in staffing.counts.items()]
    marked = list(staffing.counts).index(staffing.answer) if staffing.answer else None
    counts = Table(["servers", "verdict", *header], rows, 2, marked, len(context), "Counts tried")
    if len(staffing.teams) > 1 and staffing.staffing:
        pairs = zip(staffing.staffing.items(), staffing.teams, strict=True)
        rows = [[name, str(n), f"{n * team.cost:,.6g}"] for (name, n), team in pairs]
        counts = Table(["team", "people", "cost an hour"], rows, title="The cheapest mix")
    notes = [
        _method(model, f"Simulated {period_of(model)}s"),
        f"{period_of(model).title()}s are added until a 99% interval clears the target.",
    ]
    detail = [
        *tables.by_part(chosen),
        *tables.through_time(chosen, targets),
        tables.figures(chosen, True),
    ]
    return Findings(
        answer, [counts, *detail], notes, chosen.warnings, [*more, *_bottleneck(chosen)]
    )


def of_schedule(found: Schedule) -> Findings:
    answer, *more = found.sentences
    if not (result := found.result):
        return Findings(answer, [])
    beside = {"Erlang C": found.erlang_c.result} if found.erlang_c else None
    day = tables.through_time(result, found.targets, beside)
    notes = [_days(result), *["The search did not see these runs."] * (not found.interrupted)]
    detail = [*tables.by_part(result), tables.figures(result, True)]
    return Findings(
        answer,
        [*rota_tables(found, result.model), *day, *detail],
        notes,
        result.warnings,
        [*more, *_bottleneck(result)],
    )


def of_comparison(comparison: Comparison) -> Findings:
    a, b, names = comparison.a, comparison.b, comparison.names
    model, metrics = a.model, tables.worth_showing(a, b)

    def signed(name: str, value: float | None) -> str:
        if not value:
            return "-" if value is None else "0"
        text = cell(name, abs(value), model)
        return "+−"[value < 0] + (f"{100 * abs(value):.2g} pt" if METRICS[name].is_share else text)

    def row(name: str) -> Sequence[str]:
        gap = comparison.differences[name]
        span = "-" if gap.low is None else f"{signed(name, gap.low)} to {signed(name, gap.high)}"
        both = (cell(name, one.metrics[name].mean, one.model) for one in (a, b))
        return [about(name, model), *both, signed(name, gap.mean), gap.verdict, span]

    header = ["figure", *names, "change", "which is", "95% interval"]
    table = Table(
        header, list(map(row, metrics)), spare_columns=1, title=f"The whole {period_of(model)}"
    )
    more = [
        " ".join([f"{name} has {shop_of(one.model)}.", *_lost_and_worst(one), *_bottleneck(one)])
        for name, one in zip(names, (a, b), strict=True)
    ]
    notes = [
        _method(model, counted(a.replications, f"paired {period_of(model)}")),
        "pt is a percentage point.",
    ]
    return Findings(comparison.verdict, [table], notes, comparison.warnings, more)


def of_change(comparison: Comparison, targets: Sequence[Target]) -> Findings:
    """A plan beside the one before a change."""
    before, now = comparison.a, comparison.b
    findings, name = of_run(now), main_metric(now.model)
    said = [
        f"Against the target, this plan {miss_words(now, targets)}{may_be_chance(now, targets)}."
    ]
    table = findings.tables[0]
    if before.model != now.model:
        said.append(
            f"The plan before {miss_words(before, targets)}, and its {about(name, now.model)} "
            f"is {shown(name, before.metrics[name].mean, now.model)}."
        )
        (table,) = of_comparison(comparison).tables
    return evolve(findings, tables=[table], more=[*said, *findings.more])


def of_sweep(sweep: Sweep) -> Findings:
    if not (results := sweep.results):
        return Findings(
            "Every mix is so overloaded that it passed the limit on people waiting.", []
        )
    model = next(iter(results.values())).model
    main, *others = dict.fromkeys(
        n for r in results.values() for n in tables.main_columns(r, "utilisation")
    )

    def cells(result: Result | None) -> list[str]:
        if not result:
            return ["overloaded", *["-"] * (len(others) + 1)]
        one, own = result.metrics[main], result.model
        rest = (cell(name, result.metrics[name].mean, own) for name in others)
        return [cell(main, one.mean, own), between(main, one.low, one.high, own), *rest]

    header = [
        *sweep.varied,
        heading(main, model),
        "95% interval",
        *(heading(n, model) for n in others),
    ]
    rows = [[*map(str, point.set.values()), *cells(point.result)] for point in sweep.points]
    values = {label: one.metrics[main].mean or 0.0 for label, one in results.items()}
    low, high = (
        f"{shown(main, values[k], results[k].model)} ({k})"
        for k in (min(values, key=values.__getitem__), max(values, key=values.__getitem__))
    )
    said: dict[str, list[str]] = {}
    for label, result in results.items():
        for warning in result.warnings:
            said.setdefault(re.sub("[0-9.,]+", "", warning), []).append(f"{label}: {warning}")
    warnings = [
        first + f" The like holds for {len(rest)} more." * bool(rest)
        for first, *rest in said.values()
    ]
    return Findings(
        f"The {about(main, model)} goes from {low} to {high}.",
        [Table(header, rows, len(sweep.varied), spare_columns=len(others), title="Every mix")],
        [_method(model, f"Each has {counted(model.replications, period_of(model))}")],
        warnings,
    )
