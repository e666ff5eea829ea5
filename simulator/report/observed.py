"""A replay and a fit, in words and tables."""

from collections.abc import Mapping

from attrs import asdict, astuple

from simulator.observed.fitting.arrival_fit import ArrivalFit
from simulator.observed.fitting.scenario_text import time_label
from simulator.observed.fitting.service_fit import SIGNIFICANCE, ServiceFit
from simulator.observed.reading.clock import HOUR
from simulator.observed.reading.visits import Visits
from simulator.observed.replaying.replay import Waits
from simulator.report.findings import Findings, Table, figure
from simulator.scenario.distributions import Distribution, Empirical, name_of


def size_of(visits: Visits) -> dict[str, int]:
    return {"rows": visits.rows, "days": visits.day_count}


def of_replay(
    visits: Visits, observed: Waits | None, replayed: Mapping[int, Waits], shared: bool
) -> Findings:
    labelled = {"observed": observed} | {str(count): waits for count, waits in replayed.items()}
    rows = [[label, *(f"{x:.3f}" for x in astuple(w))] for label, w in labelled.items() if w]
    return Findings(
        f"{visits.extent}, replayed with {'one line' if shared else 'separate lines'}.",
        [Table(["servers", "mean_wait", "p95_wait", "max_wait"], rows)],
        ["Waits are in seconds." + " The log does not show its own waits." * (observed is None)],
    )


def of_fit(visits: Visits, arrivals: ArrivalFit, service: ServiceFit) -> Findings:
    rates = [figure(rate * HOUR, 3) for rate in sorted(step.rate for step in arrivals.steps)]
    pace = rates[0] if len(rates) == 1 else f"{rates[0]} to {rates[-1]}"
    shape = f"is {name_of(service.chosen)}"
    if isinstance(service.chosen, Empirical):
        shape = "is kept as recorded (empirical), as no distribution was shown to fit"
    tables, notes = [], []
    if service.candidates:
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
        tables.append(Table(["service", "parameters", "AIC", "KS distance", "p"], rows, 2, chosen))
        notes.append(f"A lower AIC is better. A fit is rejected if p is below {SIGNIFICANCE}.")
    if len(arrivals.steps) > 1:
        rows = [
            [
                *(time_label(t, visits.by_the_clock) for t in (s.start, s.end)),
                figure(s.rate * HOUR, 3),
            ]
            for s in arrivals.steps
        ]
        tables.append(Table(["from", "to", "arrivals an hour"], rows, 2))
    return Findings(
        f"{visits.extent}. People arrive at {pace} an hour. Service takes {service.mean:.3f} "
        f"seconds on average, and {shape}.",
        tables,
        notes,
        arrivals.notes,
    )


def _parameters(distribution: Distribution) -> str:
    return ", ".join(f"{key} {figure(value, 3)}" for key, value in asdict(distribution).items())


def fit_json(visits: Visits, arrivals: ArrivalFit, service: ServiceFit) -> dict[str, object]:
    fits = [
        {"distribution": name_of(c.distribution), "aic": c.aic, "ks": c.distance, "p": c.p_value}
        for c in service.candidates
    ]
    return {
        **size_of(visits),
        "mean_service": service.mean,
        "arrival_rate": arrivals.rate,
        "distribution": name_of(service.chosen),
        "fits": fits,
    }
