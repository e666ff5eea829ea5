"""A fit, in words and tables."""

from collections.abc import Sequence

from attrs import asdict

from simulator.logs.fitting.check import CheckedFigure
from simulator.logs.fitting.fit import LogFit
from simulator.logs.fitting.service_fit import SIGNIFICANCE, ServiceFit
from simulator.messages.phrases import counted
from simulator.model.clock import Clock
from simulator.model.distributions import Distribution, Empirical, name_of
from simulator.report.findings import Findings, Table, figure
from simulator.report.tables import number
from simulator.study.wording import percent
from simulator.text.times import HOUR

_LENGTH = Clock("seconds").length


def of_fit(fit: LogFit) -> Findings:
    model, whole = fit.model, fit.model.whole
    week = whole.arrivals.week
    levels = (
        [r for d, slots in model.hours.items() for r in week.rates[d, slots]]
        if week
        else whole.arrivals.rates
    )
    rates = sorted({figure(rate * HOUR, 3): rate for rate in levels}.items(), key=lambda r: r[1])
    pace = rates[0][0] if len(rates) == 1 else f"{rates[0][0]} to {rates[-1][0]}"
    answer, more = f"{fit.log.extent}. People arrive at {pace} an hour.", []
    if whole.service:
        shape = f"is {fit.distribution}" if fit.served else "is assumed to be exponential"
        if isinstance(whole.service.chosen, Empirical):
            shape = "is kept as recorded (empirical), as no distribution was shown to fit"
        answer += f" Service takes {_LENGTH(whole.service.mean)} on average, and {shape}."
    if model.wrap_up:
        more.append(f"Wrap-up takes another {_LENGTH(model.wrap_up)} on average.")
    if fit.patience and not fit.served:
        more.append(f"Their patience is about {_LENGTH(fit.patience.mean)} on average.")
    elif fit.patience:
        more.append(
            f"Their patience is {fit.patience.distribution}, with a mean of "
            f"{_LENGTH(fit.patience.mean)}; beyond the waits in the log, that is extrapolated."
        )
    more += [*map(str, model.findings), _want_of_data(fit)]
    tables, notes = [], []
    if len(model.classes) > 1:
        tables.append(_classes(fit))
    elif whole.service and whole.service.candidates:
        tables.append(_candidates(whole.service))
        notes.append(f"A lower AIC is better. A fit is rejected if p is below {SIGNIFICANCE}.")
    rows = [_beside(one, fit) for one in fit.check.figures]
    tables.append(
        Table(["check", "log", "scenario", "agree"], rows, title="The scenario beside the log")
    )
    return Findings(answer, tables, notes, list(map(str, fit.warnings)), more)


def _want_of_data(fit: LogFit) -> str:
    low, high = map(_LENGTH, fit.check.wait_range)
    few = f" With {counted(fit.days, 'day')}, it cannot show how days differ." * (fit.days < 3)
    return (
        f"For want of data, the scenario's mean wait with {counted(fit.check.servers, 'server')} "
        f"could lie anywhere from {low} to {high}. The intervals of `run` and `staff` leave that "
        f"out.{few}"
    )


def _beside(one: CheckedFigure, fit: LogFit) -> Sequence[str]:
    label, show = {
        "arrivals": (
            "arrivals an hour, from "
            f"{fit.scenario.model.clock.at(one.start or 0, bool(fit.scenario.model.week))}",
            number,
        ),
        "mean_service": ("mean service", _LENGTH),
        "p_abandoned": ("share who give up", percent),
        "mean_wait": (f"mean wait, replayed with {counted(fit.check.servers, 'server')}", _LENGTH),
    }[one.figure]
    return label, show(one.log), show(one.scenario), "yes" if one.agrees else "✗ no"


def _candidates(service: ServiceFit) -> Table:
    rows = [
        [
            name_of(one.distribution),
            _parameters(one.distribution),
            "-" if one.aic is None else f"{one.aic:.1f}",
            f"{one.distance:.3f}",
            "-" if one.p_value is None else f"{one.p_value:.3f}",
        ]
        for one in service.candidates
    ]
    kinds = [one.distribution for one in service.candidates]
    chosen = kinds.index(service.chosen) if service.chosen in kinds else None
    header = ["service", "parameters (seconds)", "AIC", "KS distance", "p"]
    return Table(header, rows, 2, chosen, title="Service times")


def _classes(fit: LogFit) -> Table:
    rows = [
        [
            one.name,
            name_of(one.service_distribution),
            _LENGTH(one.service_distribution.mean),
            figure(one.arrivals.peak * HOUR, 3),
            _LENGTH(one.patience.mean) if one.patience else "-",
        ]
        for one in fit.model.classes
    ]
    header = ["class", "service", "mean service", "arrivals an hour at the peak", "mean patience"]
    return Table(header, rows, 2, title="By class")


def _parameters(distribution: Distribution) -> str:
    return ", ".join(f"{key} {figure(value, 3)}" for key, value in asdict(distribution).items())
