"""Warnings that customers bring more work than the servers can do, overall or at the peak."""

from collections.abc import Collection, Iterator
from math import floor

from scipy.special import bdtr

from simulator.messages.message import Key, Message
from simulator.model.arrivals import Bookings, Profile
from simulator.model.model import Model
from simulator.model.offered_load import OfferedLoad, Reach
from simulator.model.teams import Team
from simulator.replication.sample import Sample
from simulator.stats.confidence import WHOLE
from simulator.study.warnings.settings import ALMOST_ONE, at_stations, distributions_by_key

_NOTABLE_SHARE_OF_DAYS = 0.01


def overload_warnings(model: Model, sample: Sample) -> Iterator[Message]:
    """Yield a warning for each set of overloaded stations. No station is named twice."""
    reach = _observed_reach(model, sample)
    # Where nothing varies, servers can be busy all the time without a line. Otherwise they cannot.
    full = ALMOST_ONE if _anything_varies(model) else 1 / ALMOST_ONE
    reported: set[int] = set()

    def needs_warning(load: OfferedLoad) -> bool:
        # With a server for each visit, nobody waits, however long the services take.
        is_overloaded = load.share >= full and load.visits > load.servers
        return is_overloaded and reported.isdisjoint(load.stations)

    for load in model.offered_loads(model.warmup, model.end, reach):
        if needs_warning(load):
            reported.update(load.stations)
            yield Message(
                "study.overloaded",
                where=at_stations(model, load.stations),
                work=load.work,
                servers=load.servers,
                consequence=_consequence(model, load.stations),
            )
    for load, span in _peak_loads(model, reach):
        # A good rota may well lag behind a peak, as the work does, so shifts get no warning.
        teams = (team for station in load.stations for team in model.teams_at(station))
        if not any(team.has_shifts for team in teams) and needs_warning(load):
            reported.update(load.stations)
            yield Message(
                "study.overloaded_at_peak",
                where=at_stations(model, load.stations),
                span=model.span(*span),
                work=load.work,
                servers=load.servers,
            )
    for team in model.teams:
        is_alone = all(model.teams_at(station) == [team] for station in team.serves)
        if team.absence and not team.has_shifts and is_alone and reported.isdisjoint(team.serves):
            yield from _overload_by_absence(model, team, reach)


def _overload_by_absence(model: Model, team: Team, reach: Reach) -> Iterator[Message]:
    """Warn if a head count is enough on average, but not on the days when many are absent."""
    load = model.offered_load(team.serves, model.warmup, model.end, reach)
    if not load.work:
        return
    most_who_fall_short = floor(load.work / (team.speed * team.at_once))
    share = float(bdtr(min(most_who_fall_short, team.people), team.people, 1 - team.absence))
    if share >= _NOTABLE_SHARE_OF_DAYS:
        yield Message(
            "study.overloaded_by_absence",
            where=at_stations(model, load.stations),
            key=Key(f"{team.key}.absence"),
            percent=100 * share,
            work=load.work,
        )


def _has_profile(model: Model) -> bool:
    return any(isinstance(one.arrivals.source, Profile) for one in model.classes)


def _service_varies(model: Model) -> bool:
    return any(one.arrivals.service_varies for one in model.classes)


def _anything_varies(model: Model) -> bool:
    is_random = any(one.sd for one in distributions_by_key(model).values())
    return is_random or _has_profile(model) or _service_varies(model)


def _peak_loads(model: Model, reach: Reach) -> Iterator[tuple[OfferedLoad, tuple[float, float]]]:
    """Yield the highest load on each set of stations, with its interval, if the load varies."""
    if not _has_profile(model) and not _service_varies(model):
        return
    spans = [(start, end) for start, end in model.spans if start < end]
    loads_by_span = [model.offered_loads(start, end, reach) for start, end in spans]
    for loads in zip(*loads_by_span, strict=True):
        yield max(zip(loads, spans, strict=True), key=lambda pair: pair[0].share)


def _consequence(model: Model, stations: Collection[int]) -> Message:
    """Return what an overload at these stations does to the figures."""
    if any(isinstance(one.arrivals.source, Bookings) for one in model.classes):
        return Message("study.work_left_over")
    if _can_lose_customers(model, stations):
        return Message("study.excess_is_lost")
    if model.week:
        return Message("study.waits_grow_while_open")
    return Message("study.waits_grow", key=Key("run.duration"))


def _observed_reach(model: Model, sample: Sample) -> Reach:
    """Return the share of the expected visits that were made, where only a run can show it."""
    reach = {}
    for number, customer_class in enumerate(model.classes):
        arrivals = customer_class.arrivals
        people = sum(arrivals.expected_in(day.start, day.end) for day in model.days)
        stations = [stage.station for stage in customer_class.stages]
        if not people or not (model.behaviours or _can_lose_customers(model, stations)):
            continue
        for stage in customer_class.stages:
            view = number, stage.station
            if arrivals.population:  # They cannot come faster than they are served.
                reach[view] = 0.0
            elif stage.station != customer_class.route[0] or stage.visits != 1:
                made = sample.rows["arrived"][:, model.cells.of[view], WHOLE].sum()
                reach[view] = made / sample.replications / people / stage.visits
    return reach


def _can_lose_customers(model: Model, stations: Collection[int]) -> bool:
    """Say whether anybody can balk, abandon or find no room at one of these stations."""
    if any(model.stations[station].capacity is not None for station in stations):
        return True
    return any(
        one.patience or one.balk
        for one in model.classes
        if any(stage.station in stations for stage in one.stages)
    )
