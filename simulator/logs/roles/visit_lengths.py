"""Choosing the columns that say how long a customer waited and was served.

A header such as `Duration` may mean the service or the whole stay. The other columns tell which: a
stay is the wait and the service together, and runs from the arrival to the end.
"""

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.headers import folded, is_identifier
from simulator.logs.options import give_value, option_value
from simulator.logs.roles.choice import Evidence, RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.roles.relations import (
    agree,
    is_within,
    persistence,
    rounding_of,
    span,
    sums_among,
    unit_that_fits,
)
from simulator.logs.roles.visit_times import other_instants, start_or_arrival
from simulator.logs.table import Unclear
from simulator.messages.message import Message, Option
from simulator.text.times import HOUR, MINUTE, SECONDS_IN

_FEWEST_TO_JUDGE = 30  # Rows, for lengths to be told apart by how they vary.
_LONGEST_USUAL_SERVICE = 1.5 * HOUR
_LONGEST_WAIT = 6 * HOUR  # A `Queue time` of 14:05:00 is when the customer joined the queue.

_SPAN = Evidence(Message("reading.by_span"))
_REST_OF_STAY = Evidence(Message("reading.by_rest_of_stay"))
_HANDLE = Evidence(Message("reading.by_sum_of_lengths"))
_LIKE_SERVICE = Evidence(Message("reading.by_independence"), sure=False)
_LIKE_WAIT = Evidence(Message("reading.by_persistence"), sure=False)


def choose_visit_lengths(choice: RoleChoice) -> None:
    """Choose the service, the wait and the wrap-up, as far as the times do not give them."""
    choice.by_header("wait", _may_be_wait, ask=False)
    if choice.table.service is None:
        choice.by_header("wrap_up", lambda one: one.may_be_length, ask=False)
    if "start" in choice and "end" in choice and "service" not in choice:
        _weigh_start_and_end(choice)
    elif choice.is_open("service"):
        _choose_service(choice)
    if "start" in choice and "service" in choice and "end" in choice:
        _record_unit(choice, "service", span(choice["start"], choice["end"]))
        del choice.chosen["end"]
    if "wait" in choice and "arrival" in choice and "start" in choice:
        _record_unit(choice, "wait", span(choice["arrival"], choice["start"]))
    if {"arrival", "end", "wait"} <= choice.chosen.keys() and "start" not in choice:
        _weigh_wait_within_stay(choice)
    if "service" in choice:
        service = choice["service"]
        _keep_seconds_apart(choice, service)
        choice.table.includes_wrap_up |= service.suggests("handle")
        # Without a wait of its own, a log's `hold` is the time in the queue.
        has_wait = "wait" in choice or ("start" in choice and "arrival" in choice)
        if service.suggests("talk") and has_wait:
            choice.by_header("hold", lambda one: one.may_be_length, ask=False)


def _keep_seconds_apart(choice: RoleChoice, service: ColumnProfile) -> None:
    """Keep a service's plain numbers from taking the wait's unit, if they would then last hours."""
    has_clock = any(choice[role].times for role in ("arrival", "start") if role in choice)
    is_plain = service.type == "number" and not service.unit and "service" not in choice.table.units
    unit = choice["wait"].unit if "wait" in choice else None
    if (
        has_clock
        and is_plain
        and unit
        and service.typical * SECONDS_IN[unit] > _LONGEST_USUAL_SERVICE
    ):
        choice.table.units["service"] = "seconds"


def _weigh_wait_within_stay(choice: RoleChoice) -> None:
    """Find the unit of a wait from the stay that holds it. Drop a wait that is the whole stay."""
    stay = span(choice["arrival"], choice["end"])
    wait = choice["wait"]
    rows = (wait.lengths > 0) & (stay > 0)
    if rows.sum() < _FEWEST_TO_JUDGE or choice["arrival"].times is None:
        return
    seconds = wait.lengths[rows]
    is_plain = wait.type == "number" and not wait.unit and not choice.options.unit
    is_by_the_minute = not (stay[rows] % MINUTE).any()
    if is_plain and is_by_the_minute and np.median(seconds * MINUTE / stay[rows]) <= 1.2:
        choice.table.units["wait"] = "minutes"  # Sixty times a wait in seconds would not fit.
        seconds = seconds * MINUTE
    elif (
        is_plain
        and not wait.is_whole
        and "service" not in choice
        and is_within(seconds * MINUTE, stay[rows])
    ):
        raise Unclear(
            Message(
                "reading.wait_unit",
                header=wait.column.name,
                seconds=wait.typical,
                if_not=give_value("--unit", "minutes"),
                if_so=option_value("--unit", "seconds"),
            )
        )
    if (
        "wait" not in choice.given
        and "service" not in choice
        and np.median(seconds / stay[rows]) > 0.95
    ):
        choice.set_aside(choice.chosen.pop("wait"))


def _may_be_wait(profile: ColumnProfile) -> bool:
    is_name = folded(profile.header) in ("queue", "queuelength")
    return (
        profile.may_be_length
        and not is_name
        and (profile.type != "clock" or profile.typical < _LONGEST_WAIT)
    )


def _lengths(choice: RoleChoice) -> list[ColumnProfile]:
    """Return the free columns that could be lengths."""
    return [
        one
        for one in choice.free()
        if one.may_be_length
        and one.typical
        and not (one.is_share or (one.is_serial and not one.says_length))
    ]


def _record_unit(choice: RoleChoice, role: str, seconds: Floats) -> None:
    """If a role's plain numbers equal the time between two clocks, record the unit in which."""
    has_clock = any(choice[one].times is not None for one in ("arrival", "start") if one in choice)
    if has_clock and (unit := unit_that_fits(choice[role], seconds)):
        choice.table.units[role] = unit


def _weigh_start_and_end(choice: RoleChoice) -> None:
    """Test that the time from the start to the end is the service, against any lengths."""
    seconds = span(choice["start"], choice["end"])
    lengths = _lengths(choice)
    named = [one for one in lengths if one.suggests("service")]
    if (
        "arrival" not in choice
        and "gaps" not in choice
        and choice.is_open("arrival")
        and "start" not in choice.given
    ):
        if "wait" in choice:
            wait = choice["wait"]
            for one in named or lengths:
                slack = rounding_of(one) + rounding_of(wait) + 1
                is_whole_stay = agree(seconds, np.nan_to_num(one.lengths) + wait.lengths, slack)
                if is_whole_stay and not agree(seconds, one.lengths, slack):
                    choice.take("arrival", choice["start"], _REST_OF_STAY)
                    choice.take("service", one, _REST_OF_STAY)
                    return
        shorter = [one for one in named if _falls_short(one, seconds, choice)]
        if shorter and choice.is_open("service"):
            raise start_or_arrival(choice, shorter[0])
    if any(unit_that_fits(one, seconds) for one in lengths):
        choice.confirm("start", _SPAN)
        choice.confirm("end", _SPAN)
    if "wrap_up" in choice:
        wrap_up = np.nan_to_num(choice["wrap_up"].lengths)
        choice.table.includes_wrap_up = any(
            agree(seconds, one.lengths + wrap_up, 2) and not agree(seconds, one.lengths, 2)
            for one in lengths
        )


def _falls_short(service: ColumnProfile, seconds: Floats, choice: RoleChoice) -> bool:
    """Return whether a service time is less than a span, by more than any other column explains."""
    if unit_that_fits(service, seconds) or not is_within(service.lengths, seconds + 1):
        return False
    rests = [one for one in choice.profiles if one.suggests("wrap_up", "hold")]
    explained = service.lengths + sum(np.nan_to_num(one.lengths) for one in rests)
    is_telling = ((service.lengths > 0) & (seconds > 0)).sum() >= 8
    return (
        bool(is_telling)
        and not agree(seconds, explained, 3)
        and not _only_rounding(service, seconds)
    )


def _only_rounding(service: ColumnProfile, seconds: Floats) -> bool:
    return bool(np.nanmedian(seconds - service.lengths) < 0.05 * service.typical)


def _choose_service(choice: RoleChoice) -> None:
    """Choose the service by its header, unless the values show that column to be the stay."""
    named = [one for one in choice.free() if one.suggests("service") and one.may_be_length]
    known = [choice[role] for role in ("wait", "wrap_up") if role in choice]
    for found in sums_among([*known, *_lengths(choice)], are_counts=False):
        rest = [part for part in found.parts if part not in known]
        if found.whole in known or not rest or not (found.whole in named or rest[0] in named):
            continue
        if choice.chosen.get("wait") in found.parts:
            choice.take("service", rest[0], _REST_OF_STAY)
            return
        if choice.chosen.get("wrap_up") in found.parts or found.whole.suggests("handle"):
            choice.take("service", found.whole, _HANDLE)
            choice.table.includes_wrap_up = choice.chosen.get("wrap_up") in found.parts
            return
    if "wait" not in choice and (pair := _talk_and_stay(named)):
        choice.take("service", pair[0], _REST_OF_STAY)
        choice.take("stay", pair[1], _REST_OF_STAY)
        return
    stays = [one for one in named if _is_stay(choice, one)]
    services = [one for one in named if one not in stays]
    handles = [one for one in services if one.suggests("handle")]
    talks = [one for one in services if one.suggests("talk")]
    if len(services) > 1 and len(talks) == 1 and not handles:
        raise choice.question("service", sorted(services, key=lambda one: one not in talks))
    if choice.by_header("service", (handles or services).__contains__):
        return
    if stays and "end" not in choice:
        choice.take("stay", stays[0], _REST_OF_STAY)
    elif not ("end" in choice and "wait" in choice):
        _choose_by_variation(choice)


def _talk_and_stay(named: list[ColumnProfile]) -> tuple[ColumnProfile, ColumnProfile] | None:
    """Return the shorter and the longer of two lengths, if the longer has the wait in it too.

    That shows where a call was never answered, so that only the longer is above 0.
    """
    if len(named) != 2:
        return None
    talk, stay = sorted(named, key=lambda one: np.nansum(one.lengths))
    unanswered = (talk.lengths == 0) & (stay.lengths > 0)
    return (talk, stay) if unanswered.sum() >= 3 and is_within(talk.lengths, stay.lengths) else None


def _is_stay(choice: RoleChoice, profile: ColumnProfile) -> bool:
    """Return whether a length includes a wait that the log also shows."""
    if "wait" not in choice or not choice["wait"].typical:
        return False
    if "arrival" in choice and "end" in choice:
        return bool(unit_that_fits(profile, span(choice["arrival"], choice["end"])))
    wait = choice["wait"].lengths
    # The stay of someone who gave up is just their wait.
    gave_up = (profile.lengths == wait) & (wait > 0)
    return gave_up.sum() >= 3 and gave_up.mean() < 0.6 and not (profile.lengths < wait).any()


def _choose_by_variation(choice: RoleChoice) -> None:
    """Tell an unnamed service from a wait. Services are independent, and never 0. Waits are not."""
    lengths = [one for one in _lengths(choice) if one.says_length and one in choice.unexplained()]
    if not lengths or len(lengths[0].cells) < _FEWEST_TO_JUDGE or other_instants(choice):
        return
    services = list(filter(_is_like_service, lengths))
    waits = [one for one in lengths if _is_like_wait(one)]
    if len(services) != 1 or len(services) + len(waits) != len(lengths) or len(waits) > 1:
        return
    if waits and not choice.is_open("wait"):
        return
    choice.take("service", services[0], _LIKE_SERVICE)
    if waits:
        choice.take("wait", waits[0], _LIKE_WAIT)


def _is_like_service(profile: ColumnProfile) -> bool:
    known = profile.lengths[~np.isnan(profile.lengths)]
    return bool(
        (known == 0).mean() <= 0.02 and abs(persistence(known)) < 0.2 and profile.typical >= 30
    )


def _is_like_wait(profile: ColumnProfile) -> bool:
    known = profile.lengths[~np.isnan(profile.lengths)]
    return bool((known == 0).mean() >= 0.1 and persistence(known) >= 0.25)


def service_question(choice: RoleChoice) -> Unclear:
    """Return the question of where the service times are, with the likeliest answer."""
    later = other_instants(choice)
    if later and "end" not in choice and ("start" in choice or "wait" in choice):
        return choice.question("end", later)
    if later and "end" in choice:
        return choice.question("start", later)
    lengths = [
        one for one in _lengths(choice) if one in choice.unexplained() and len(one.values) > 1
    ]
    lengths.sort(key=lambda one: (not one.says_length, not _is_like_service(one), -one.typical))
    lengths = [one for one in lengths if one.says_length or not is_identifier(one.header)]
    if lengths:
        question = choice.question("service", lengths).cause
        return Unclear(
            Message("reading.no_service_but", problem=question, service=Option("--service"))
        )
    return Unclear(
        Message(
            "reading.no_service",
            start=Option("--start"),
            end=Option("--end"),
            service=Option("--service"),
        )
    )
