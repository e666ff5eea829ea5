"""Choosing the columns that say when a customer arrived, began service and finished.

Those three come in that order, so the order of the times tests what the headers suggest. Where the
headers say nothing, it can stand in for them.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from simulator.logs.headers import has_english_time_word
from simulator.logs.options import give_value
from simulator.logs.roles.choice import Evidence, RoleChoice
from simulator.logs.roles.profile import ENOUGH_ROWS, ColumnProfile, is_in_order
from simulator.logs.roles.relations import precedes, share_in_order, span
from simulator.logs.table import Unclear
from simulator.logs.values.times import TIME_ROLES
from simulator.messages.message import Message, Option
from simulator.text.times import HOUR

_HEADER_AND_ORDER = Evidence(Message("reading.by_header_and_order"))
_ORDER = Evidence(Message("reading.by_order"), sure=False)
_ONLY_TIME = Evidence(Message("reading.by_only_time"), sure=False)


def choose_visit_times(choice: RoleChoice) -> None:
    """Choose the arrival or the gaps, the start and the end, as far as the evidence goes."""
    given = choice.given
    if {"arrival", "gaps"} <= given:
        raise Unclear(
            Message("reading.arrival_and_gaps", arrival=Option("--arrival"), gaps=Option("--gaps"))
        )
    if "gaps" not in given and not choice.by_header("arrival", _may_be_time):
        choice.by_header("gaps", lambda one: one.may_be_length)
    _choose_start(choice)
    # An end that is only guessed is never combined with a service time that was named.
    if "service" not in given:
        choice.by_header("end", lambda one: _may_follow(choice, one, ("arrival", "start")))
    if "gaps" not in choice:
        choice.by_header("arrival", lambda one: _may_be_arrival(choice, one), "moment")
    times = [choice[role] for role in TIME_ROLES if role in choice]
    if len(times) > 1 and all(precedes(*pair) for pair in pairwise(times)):
        for role in TIME_ROLES:
            choice.confirm(role, _HEADER_AND_ORDER)
    if "gaps" not in choice:
        _fill_in_by_order(choice)


def _may_be_time(profile: ColumnProfile) -> bool:
    if profile.type != "number":
        return profile.type in ("clock", "stamp", "empty")
    is_date = profile.has_dates or (profile.suggests("date") and profile.is_whole)
    is_flag = profile.suggests("outcome") and profile.is_flag
    # `Answered` may head a number of calls. Those go up and down, as times in a log do not.
    is_unordered = len(profile.known) >= ENOUGH_ROWS and not is_in_order(profile.known)
    is_count = profile.suggests("answered") and profile.is_whole and is_unordered
    return not (is_date or is_flag or (is_count and profile.times is None))


def _may_follow(choice: RoleChoice, profile: ColumnProfile, earlier_roles: Sequence[str]) -> bool:
    """Return whether a column could be a time that comes after those of the earlier roles."""
    if not _may_be_time(profile):
        return False
    for earlier in (choice[role] for role in earlier_roles if role in choice):
        if profile.type != "empty" and (profile.type == "number") != (earlier.type == "number"):
            return False
        share = share_in_order(earlier, profile)
        if share is not None and share < 0.5:
            return False
        # A length such as 0:00:12 seems to be a time that is many hours off.
        gaps = span(earlier, profile)
        if profile.type == "clock" and profile.typical < HOUR and (gaps > 3 * HOUR).mean() > 0.5:
            return profile.is_instant
    return True


def _may_be_arrival(choice: RoleChoice, profile: ColumnProfile) -> bool:
    """Return whether a column of times comes before any start or end."""
    if profile.type not in ("clock", "stamp") and not profile.is_instant:
        return False
    if not profile.is_instant and any(one.type == "stamp" for one in choice.free()):
        return False  # Beside a timestamp, such a `Time` is a length.
    later = [choice[role] for role in ("start", "end") if role in choice]
    return all((share_in_order(profile, one) or 0) >= 0.5 for one in later if one.times)


def _choose_start(choice: RoleChoice) -> None:
    """Choose the start. A phone system's `start` is the arrival, if an `answer` follows it."""

    def fits(profile: ColumnProfile) -> bool:
        return _may_follow(choice, profile, ["arrival"])

    both = _in_order(choice.suggested("start", fits))
    if (
        len(both) == 2
        and choice.is_open("arrival")
        and choice.is_open("start")
        and "gaps" not in choice
    ):
        choice.take("arrival", both[0], _HEADER_AND_ORDER)
        choice.take("start", both[1], _HEADER_AND_ORDER)
    choice.by_header("start", fits)


def _earliest_first(profiles: Sequence[ColumnProfile]) -> list[ColumnProfile]:
    """Return columns of times, each after those that it more often follows than precedes."""

    def earlier_ones(profile: ColumnProfile) -> int:
        return sum(np.nansum(np.sign(span(other, profile))) > 0 for other in profiles)

    return sorted(profiles, key=earlier_ones)


def _in_order(profiles: Sequence[ColumnProfile]) -> list[ColumnProfile]:
    """Return columns of times from the earliest to the latest, or none if they keep no order."""
    ordered = _earliest_first(profiles)
    return ordered if all(precedes(*pair) for pair in pairwise(ordered)) else []


def other_instants(choice: RoleChoice) -> list[ColumnProfile]:
    """Return the free columns of instants, without any that only repeat another column."""
    found: list[ColumnProfile] = []
    known = [choice[role] for role in TIME_ROLES if role in choice]
    for profile in choice.free():
        is_named_otherwise = profile.suggests("person", "other") or profile.is_share
        goes_with = (
            one.is_instant and _is_near(one, profile)
            for one in choice.profiles
            if one is not profile
        )
        if (
            is_named_otherwise
            or profile.times is None
            or not (profile.is_instant or any(goes_with))
        ):
            continue
        if any((one.type == "number") != (profile.type == "number") for one in known):
            continue
        if not any(_are_equal(one, profile) for one in (*known, *found)):
            found.append(profile)
    # Numbers such as telephone numbers may pass for times, so real clocks go first.
    return [one for one in found if one.type != "number"] or found


def _is_near(earlier: ColumnProfile, later: ColumnProfile) -> bool:
    """Return whether one time is always shortly after another, and rises and falls with it."""
    if earlier.times is None or later.times is None or not precedes(earlier, later):
        return False
    if np.nanmedian(later.times.seconds) < HOUR:  # This is a length, such as 0:04:30.
        return False
    gaps = span(earlier, later)
    return bool(
        np.nanstd(gaps) < np.nanstd(earlier.times.seconds) and np.nanmedian(gaps) < 4 * HOUR
    )


def _are_equal(one: ColumnProfile, other: ColumnProfile) -> bool:
    gaps = span(one, other)
    return bool((gaps == 0).mean() > 0.99) and one.times is not None


def _fill_in_by_order(choice: RoleChoice) -> None:
    """Give the open roles to the other times, where their order leaves only one way to."""
    others = other_instants(choice)
    known = {role: choice[role] for role in TIME_ROLES if role in choice}
    open_roles = [role for role in TIME_ROLES if choice.is_open(role)]
    if not others or not open_roles:
        return
    if not known and len(others) == 1 and "arrival" in open_roles:
        choice.take("arrival", others[0], _ONLY_TIME)
        return
    has_service = "service" in choice or choice.suggested("service", lambda one: one.may_be_length)
    if "arrival" in choice and (has_service or not {"start", "end"} & set(open_roles)):
        return
    ordered = _in_order([*known.values(), *others])
    roles = [role for role in TIME_ROLES if role in known or role in open_roles]
    if len(ordered) == 2 and "start" in known and "arrival" in open_roles and ordered[0] in others:
        roles = ["arrival", "start"]
    fits_known = all(known.get(role, one) is one for role, one in zip(roles, ordered, strict=False))
    # A header that is in English, and yet unknown, may well mean some other moment.
    is_doubtful = bool(known) and any(has_english_time_word(one.header) for one in others)
    if len(ordered) == len(roles) and fits_known and not is_doubtful:
        for role, profile in zip(roles, ordered, strict=True):
            if role in open_roles and not (role == "end" and "service" in choice.given):
                choice.take(role, profile, _ORDER)


def require_arrival(choice: RoleChoice) -> None:
    """Ask for the arrival, unless it is known or the start is all that could stand for it."""
    if "arrival" in choice or "gaps" in choice:
        return
    others = other_instants(choice) or choice.unexplained(["clock", "stamp"])
    others = [one for one in _earliest_first(others) if not one.suggests("end")]
    if "start" not in choice:
        raise choice.question("arrival", others)
    earlier = [one for one in others if _may_be_arrival(choice, one)]
    if earlier and "arrival" not in choice.options.named:
        raise choice.question("arrival", earlier, may_be_none=True)
    choice.notes.append(
        Message("reading.arrival_from_wait" if "wait" in choice else "reading.starts_are_arrivals")
    )


def start_or_arrival(choice: RoleChoice, service: ColumnProfile) -> Unclear:
    """Return the question of what else lies between a start and an end than the service."""
    return Unclear(
        Message(
            "reading.span_exceeds_service",
            service=service.column.name,
            start=choice["start"].column.name,
            end=choice["end"].column.name,
            if_wait=choice.table.naming("--arrival", choice["start"].column),
            if_work=give_value("--service", "none"),
        )
    )
