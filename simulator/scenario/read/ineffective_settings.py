"""Finding keys that are valid, but that can make no difference given the rest of the scenario.

Whoever set such a key expects an effect, so it is refused or, in an older format, warned of.
"""

from collections.abc import Iterable, Iterator
from math import isclose

from attrs import evolve

from simulator.messages.message import Key, Message
from simulator.model.customers import CustomerClass
from simulator.model.model import Model
from simulator.model.shift_types import Premium

# A key, and the reason why it does nothing.
_Finding = tuple[Key, Message]


def ineffective_settings(model: Model, service_keys: Iterable[Key]) -> tuple[Message, ...]:
    """Return a warning for each key that does nothing, with the values ``key`` and ``reason``.

    ``service_keys`` are those of all the service times that the file gives, used or not.
    """
    used = {stage.key for _, stage in model.stages}
    found = [(key, Message("scenario.unused_service")) for key in service_keys if key not in used]
    for customer_class in model.classes:
        found += _of_class(model, customer_class)
        found += _of_priority(model, customer_class)
    if model.within and model.within not in model.thresholds():
        found.append((Key("run.within"), Message("scenario.all_have_thresholds")))
    found += _of_stations(model)
    found += _of_closing(model)
    found += _of_teams(model)
    found += _of_premiums(model)
    return tuple(Message("scenario.ineffective", key=key, reason=reason) for key, reason in found)


def _has_line(model: Model, station: int) -> bool:
    return model.stations[station].capacity != 0 and not model.teams_at(station)[0].unlimited


def _visitors(model: Model, stations: Iterable[int]) -> list[CustomerClass]:
    """Return the classes that come to any of some stations."""
    places = set(stations)
    return [one for one in model.classes if any(stage.station in places for stage in one.stages)]


def _of_class(model: Model, customers: CustomerClass) -> Iterator[_Finding]:
    visited = [model.stations[stage.station] for stage in customers.stages]
    with_line = [
        model.stations[stage.station]
        for stage in customers.stages
        if _has_line(model, stage.station)
    ]
    can_wait = bool(with_line) or any(station.blocks for station in visited)
    if customers.patience and not can_wait:
        yield customers.key("patience"), Message("scenario.no_line_on_way")
    if customers.balk and not can_wait:
        yield customers.key("balk"), Message("scenario.no_line_on_way")
    can_find_no_room = any(station.capacity is not None for station in visited)
    if customers.retry and not (customers.patience or customers.balk or can_find_no_room):
        yield customers.key("retry"), Message("scenario.never_lost")
    if customers.greedy != 1 and not any(station.separate for station in with_line):
        yield customers.key("greedy"), Message("scenario.no_choice_of_lines")


def _of_priority(model: Model, customers: CustomerClass) -> Iterator[_Finding]:
    """Yield a class's priority or escalation, if there is nobody whom it could overtake."""
    visited = [stage.station for stage in customers.stages]
    with_line = [station for station in visited if _has_line(model, station)]
    contested = with_line + [station for station in visited if model.stations[station].preempt]
    sharing_servers = {
        other for station in contested for team in model.teams_at(station) for other in team.serves
    }
    if any(other is not customers for other in _visitors(model, sharing_servers)):
        return
    if customers.escalate:
        # They can still overtake their own class at another station, or in a line that is not FIFO.
        is_reordered = any(model.stations[station].order for station in with_line)
        if len(sharing_servers) <= 1 and not is_reordered:
            yield customers.key("escalate"), Message("scenario.no_other_class")
    elif customers.priority != 1:
        yield customers.key("priority"), Message("scenario.no_other_class")


def _of_stations(model: Model) -> Iterator[_Finding]:
    for number, station in enumerate(model.stations):
        visitors = _visitors(model, [number])
        if station.preempt and len({one.priority for one in visitors}) == 1:
            yield station.key("servers.preempt"), Message("scenario.one_priority")
        if station.order and not _has_line(model, number):
            yield station.key("servers.order"), Message("scenario.no_line")
        if station.blocks and not any(number in onward for onward in model.onward):
            yield station.key("servers.when_full"), Message("scenario.nobody_from_upstream")
        if station.held_through and not set(station.held_through) & set(model.onward[number]):
            yield station.key("servers.held_through"), Message("scenario.nobody_goes_on")
        if station.next and visitors and not any(one.probabilistic_routing for one in visitors):
            yield station.key("next"), Message("scenario.all_have_routes")


def _of_closing(model: Model) -> Iterator[_Finding]:
    if not model.sends_away:
        return
    if model.week and model.week.never_closes:
        yield Key("run.closing"), Message("scenario.always_open")
    elif not any(_has_line(model, stage.station) for _, stage in model.stages):
        yield Key("run.closing"), Message("scenario.no_line_to_close")


def _of_teams(model: Model) -> Iterator[_Finding]:
    for team in model.teams:
        if team.unlimited and team.cost != 1:
            yield Key(f"{team.key}.cost"), Message("scenario.no_head_count")
        if team.unlimited and team.absence:
            yield Key(f"{team.key}.absence"), Message("scenario.nobody_is_missed")
        may_get_shifts = model.shift_types and not team.unlimited
        if not team.has_shifts and not may_get_shifts:
            if team.every:
                yield Key(f"{team.key}.every"), Message("scenario.no_shifts")
            if team.hands_over:
                yield Key(f"{team.key}.at_shift_end"), Message("scenario.no_shifts")


def _of_premiums(model: Model) -> Iterator[_Finding]:
    """Yield each premium without which all the open hours would cost the same."""
    rules = model.shift_types
    if not rules or not rules.premiums:
        return
    clock = model.clock
    if model.week:
        open_hours = [(day.start, day.end) for day in model.days]
    else:
        open_hours = [(0.0, min(model.end, clock.day) if model.closes else clock.day)]

    def factors(premiums: Iterable[Premium]) -> list[float]:
        with_these = evolve(rules, premiums=tuple(premiums))
        return [with_these.premium_factor(start, end, clock) for start, end in open_hours]

    with_all = factors(rules.premiums)
    for premium in rules.premiums:
        if premium.factor == 1:  # This says outright that there is none, as a sweep may.
            continue
        without = factors(other for other in rules.premiums if other is not premium)
        if max(factors([premium])) == 1:
            yield premium.key, Message("scenario.premium_when_closed")
        elif all(map(isclose, with_all, without)):
            yield premium.key, Message("scenario.premium_outdone")
