"""From a log to a scenario that has been checked against it."""

import tomllib

from attrs import field, frozen

from simulator.core.shop import MAX_SERVERS
from simulator.errors import require_whole
from simulator.logs.fitting.check import Check, check_fit, disagreements
from simulator.logs.fitting.model import FittedModel, fit_model
from simulator.logs.fitting.scenario_text import scenario_text
from simulator.logs.log import Log
from simulator.logs.visits import Visits
from simulator.model.distributions import name_of
from simulator.scenario.read.loading import load_scenario
from simulator.scenario.scenario import Scenario
from simulator.workers.runner import Runner


@frozen
class Tried:
    distribution: str
    aic: float | None
    ks: float
    p: float | None


@frozen
class Patience:
    distribution: str
    mean: float
    sd: float


@frozen
class Fit:
    """Times are in seconds, and rates in arrivals a second. What a log cannot show is None."""

    rows: int
    days: int
    served: int | None
    gave_up: int | None
    arrival_rate: float
    peak_rate: float
    mean_service: float | None
    distribution: str
    fits: tuple[Tried, ...]
    patience: Patience | None
    check: Check
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    mean_wrap_up: float  # The part of ``mean_service`` that is.
    scenario: Scenario = field(repr=False)
    text: str = field(repr=False)
    model: FittedModel = field(repr=False, eq=False)
    log: Log = field(repr=False, eq=False)


def fit_log(
    log: Log,
    source: str,
    hours: tuple[float, float] | None,
    servers: int | None,
    week: bool,
    runner: Runner,
) -> Fit:
    if servers is not None:
        require_whole("servers", servers, 1, MAX_SERVERS)
    model = fit_model(log, hours, servers, week)
    text = scenario_text(source, log.extent, model)
    scenario = load_scenario(tomllib.loads(text))
    check = check_fit(log, model, scenario.model, runner)
    whole, service, patience = model.whole, model.whole.service, model.whole.patience
    fates = (log.served, log.gave_up) if isinstance(log, Visits) else (None, None)
    return Fit(
        sum(filter(None, fates)) or len(log.day),
        log.day_count,
        fates[0],
        fates[1],
        float(model.watch.arrivals.sum() / model.watch.watched.sum()),
        whole.arrivals.peak,
        service.mean + model.wrap_up if service else None,
        name_of(whole.service_distribution),
        tuple(
            Tried(name_of(one.distribution), one.aic, one.distance, one.p_value)
            for one in (service.candidates if service else ())
        ),
        Patience(name_of(patience), patience.mean, patience.sd) if patience else None,
        check,
        (*log.notes, *model.findings),
        (*model.warnings, *disagreements(check, scenario.model)),
        model.wrap_up,
        scenario,
        text,
        model,
        log,
    )
