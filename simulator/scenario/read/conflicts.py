"""Refusing keys that are each valid, but that have no clear meaning together or are too much."""

from collections.abc import Sequence

from simulator.core.shop import MAX_SERVERS
from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model import limits
from simulator.model.arrivals import Bookings, Profile
from simulator.model.model import Model
from simulator.model.stations import Station
from simulator.model.teams import Team
from simulator.model.week import Week
from simulator.scenario.read.shifts import most_shifts

# A key that is set, or a key with the value that matters. None stands for one that is not set.
Setting = Key | Message | None


def check_staffing(stations: Sequence[Station], teams: Sequence[Team], week: Week | None) -> None:
    """Refuse a station whose rules do not suit its teams, and more staff than the limits allow."""
    for number, station in enumerate(stations):
        serving = [team for team in teams if number in team.serves]
        if not serving:
            raise InputError(
                Message(
                    "scenario.nobody_serves", name=station.name, key=station.key("servers.count")
                )
            )
        _check_lines(station, serving)
        _check_behaviours(number, station, serving)
        if week:
            _check_every_opening_is_staffed(serving, week)
    servers = sum(team.places for team in teams)
    if servers > MAX_SERVERS:
        raise InputError(Message("scenario.too_many_servers", count=servers, most=MAX_SERVERS))
    shifts = sum(len(team.shifts) for team in teams)
    if shifts > most_shifts(week):
        raise InputError(Message("scenario.too_many_shifts", count=shifts, most=most_shifts(week)))


def _refuse_together(setting: Setting, *others: Setting) -> None:
    """Refuse a setting that is given together with any of the others."""
    for other in others:
        if setting and other:
            raise InputError(Message("scenario.clash", key=setting, other=other))


def _server_key(station: Station, last: str, is_set: object, value: str = "") -> Setting:
    """Return a key of a station's `servers` table if it is set, with its value if one is given."""
    if not is_set:
        return None
    key = station.key(f"servers.{last}")
    return Message("scenario.key_with_value", key=key, value=value) if value else key


def _team_key(last: str, teams_with_it: Sequence[Team]) -> Setting:
    """Return a key of the first of some teams, if there are any."""
    return Key(f"{teams_with_it[0].key}.{last}") if teams_with_it else None


def _check_lines(station: Station, teams: Sequence[Team]) -> None:
    """Refuse what cannot go with unlimited servers, or with a line for each server."""
    own = teams[0]
    named_team = _team_key("serves", [team for team in teams if team.is_named])
    preempt = _server_key(station, "preempt", station.preempt)
    _refuse_together(
        _server_key(station, "count", own.unlimited, '"unlimited"'),
        named_team,
        preempt,
        _server_key(station, "lines", station.separate),
        _server_key(station, "capacity", station.capacity is not None),
        station.key("rests") if station.rest_length else None,
    )
    _refuse_together(
        _server_key(station, "lines", station.separate, '"separate"'),
        named_team,
        preempt,
        own.shifts_key if own.has_shifts else None,
        Key(f"{own.key}.absence") if own.absence else None,
    )


def _check_behaviours(number: int, station: Station, teams: Sequence[Team]) -> None:
    """Refuse mixes of behaviours for which there is no one obvious rule."""
    unlimited = _server_key(station, "count", teams[0].unlimited, '"unlimited"')
    separate = _server_key(station, "lines", station.separate, '"separate"')
    no_room = _server_key(station, "capacity", station.capacity == 0, "0")
    order = _server_key(station, "order", station.order)
    held_through = _server_key(station, "held_through", station.held_through)
    when_full = _server_key(station, "when_full", station.blocks)
    preempt = _server_key(station, "preempt", station.preempt)
    jockey = _server_key(station, "jockey", station.jockey)
    rests = station.key("rests") if station.rest_length else None
    at_once = _team_key("at_once", [team for team in teams if team.at_once > 1])
    overflow = _team_key("after", [team for team in teams if team.after_at(number)])
    wrap_up = _team_key("wrap_up", [team for team in teams if team.wrap_up])

    _refuse_together(unlimited, at_once, wrap_up, held_through, order)
    _refuse_together(at_once, separate, rests)
    _refuse_together(overflow, order, preempt, no_room)
    _refuse_together(jockey, order)
    _refuse_together(when_full, preempt)
    if jockey and not separate:
        raise InputError(Message("scenario.needs_separate_lines", key=jockey))
    if when_full and station.capacity is None:
        needed = [station.key("servers.capacity")]
        raise InputError(Message("scenario.needs_key", key=when_full, needed=needed))


def _check_every_opening_is_staffed(teams: Sequence[Team], week: Week) -> None:
    # Listed people may be only the start of a rota, which `schedule` is to complete.
    if not all(team.has_shifts and not team.is_of_people for team in teams):
        return
    worked = {shift.weekday for team in teams for shift in team.shifts}
    for days in week.openings:
        if worked.isdisjoint(day.weekday for day in days):
            key = _team_key("shifts", teams)
            raise InputError(Message("scenario.nobody_on_day", key=key, day=days[0].key))


def check_run(model: Model) -> None:
    """Refuse a [run] that does not suit the rest of the model, or that passes a limit."""
    warmup = Key("run.warmup")
    if model.auto_warmup and (changing := _keys_that_change_with_time(model)):
        raise InputError(Message("scenario.no_steady_state", key=warmup, other=changing[0]))
    if model.end == model.warmup:
        raise InputError(Message("scenario.run_too_short", key=Key("run.duration"), other=warmup))
    most = min(limits.MAX_INTERVALS, limits.MAX_CELLS // model.cells.count)
    if model.interval_count > most:
        raise InputError(
            Message(
                "scenario.too_many_intervals",
                key=Key("run.interval"),
                count=model.interval_count,
                most=most,
                least=model.clock.length(model.open_time / most),
            )
        )
    for team in model.teams:
        changes_in_period = sum(len(shift.edges) for shift in team.shifts)
        if team.period and changes_in_period * model.end / team.period > limits.MAX_SHIFT_CHANGES:
            raise InputError(
                Message(
                    "scenario.period_too_short",
                    key=Key(f"{team.key}.every"),
                    most=limits.MAX_SHIFT_CHANGES,
                )
            )


def _keys_that_change_with_time(model: Model) -> list[Key]:
    keys = []
    for customer_class in model.classes:
        if isinstance(customer_class.arrivals.source, Profile):
            keys.append(customer_class.key("arrivals.profile"))
        elif isinstance(customer_class.arrivals.source, Bookings):
            keys.append(customer_class.key("arrivals.times"))
        if customer_class.arrivals.service_varies:
            keys.append(customer_class.key("arrivals.service_factor"))
    return keys + [team.shifts_key for team in model.teams if team.has_shifts]
