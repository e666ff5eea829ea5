"""Choosing the columns of a report that give its service times, wrap-up and waits.

A length is a mean or a total, and only a total grows with the count. A column that grows with the
count and never exceeds it counts customers, whatever its header says.
"""

from typing import Any

import numpy as np

from simulator.logs.headers import folded, has_english_time_word, says_average, says_total
from simulator.logs.options import give_value
from simulator.logs.roles.choice import Evidence, RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.roles.relations import (
    ColumnSum,
    growth_with,
    is_within,
    persistence,
    sums_among,
)
from simulator.logs.roles.reports import groups_of
from simulator.logs.table import Unclear
from simulator.messages.message import Message, Option
from simulator.text.times import HOUR, MINUTE

_SHORTEST_PLAIN_SERVICE = 100  # Seconds. Smaller plain numbers may be percentages or head counts.
_STEADY = 0.6  # The mean service of an interval has a lower coefficient of variation. Waits do not.

_SUM = Evidence(Message("reading.by_sum_of_lengths"))
_ONLY_MEAN = Evidence(Message("reading.by_steady_mean"), sure=False)


def choose_report_lengths(choice: RoleChoice) -> None:
    """Choose the service, its wrap-up and hold, and the wait, and say which of them are totals."""
    measures = _Measures(choice)
    if "service" in choice.given and measures.is_count(choice["service"]):
        raise Unclear(
            Message(
                "reading.service_is_a_count",
                header=choice["service"].column.name,
                service=Option("--service"),
            )
        )
    lengths = [choice[role] for role in ("service", "wrap_up", "hold") if role in choice]
    lengths += filter(measures.is_length, choice.free())
    sums = list(sums_among(lengths, are_counts=False))
    if choice.is_open("service"):
        _choose_service(choice, measures, sums)
    if "service" in choice:
        _choose_parts(choice, measures, sums)
    elif choice.given & {"wrap_up", "hold"}:
        option = Option("--wrap-up" if "wrap_up" in choice.given else "--hold")
        raise Unclear(Message("reading.needs_service", option=option))
    if "abandoned" in choice:
        choice.by_header("wait", measures.is_length, ask=False)
    elif "wait" in choice.given:
        raise Unclear(
            Message(
                "reading.wait_without_abandoned",
                wait=Option("--wait"),
                abandoned=Option("--abandoned"),
            )
        )
    _find_totals(choice, measures)


class _Measures:
    """Judges a report's other columns by how they go with its count."""

    def __init__(self, choice: RoleChoice) -> None:
        self._offered = choice["count"].numbers
        self._served = self._offered
        if "answered" in choice:
            self._served = choice["answered"].numbers
        elif "abandoned" in choice and not choice.table.counts_answered:
            self._served = self._offered - np.nan_to_num(choice["abandoned"].numbers)
        self._groups: Any = groups_of(choice)

    def growth(self, profile: ColumnProfile) -> str | None:
        return growth_with(profile.lengths, self._served, self._groups)

    def is_count(self, profile: ColumnProfile) -> bool:
        if (
            not profile.is_whole
            or profile.unit
            or not is_within(profile.numbers, 1.5 * self._offered + 1)
        ):
            return False
        growth = self.growth(profile)
        return growth == "total" or (growth is None and profile.suggests("answered", "count"))

    def is_length(self, profile: ColumnProfile) -> bool:
        is_other = profile.is_serial and not profile.says_length
        # A total such as 6:32:12 is long enough to pass for a time of day.
        is_long = profile.type == "clock" and not profile.has_equal_steps
        return (profile.may_be_length or is_long) and not (
            profile.is_share or is_other or self.is_count(profile)
        )

    def is_total(self, profile: ColumnProfile) -> bool:
        if says_average(profile.column.title):
            return False
        growth = self.growth(profile)
        return growth == "total" or (growth is None and says_total(profile.column.title))

    def per_customer(self, profile: ColumnProfile) -> Any:
        """Return a column's positive lengths, each divided by its count if they are totals."""
        rows = (profile.lengths > 0) & (self._served > 0)
        return profile.lengths[rows] / (self._served[rows] if self.is_total(profile) else 1)

    def is_like_service(self, profile: ColumnProfile, shortest: float) -> bool:
        """Return whether lengths are steady, and of the size that services have."""
        lengths = self.per_customer(profile)
        if not len(lengths) or len(lengths) < 0.9 * (self._served > 0).sum():
            return False
        typical = float(np.median(lengths))
        spread = float(np.subtract(*np.percentile(lengths, [84, 16]))) / 2
        return shortest <= typical <= 2 * HOUR and spread <= _STEADY * typical


def _choose_service(choice: RoleChoice, measures: _Measures, sums: list[ColumnSum]) -> None:
    """Take the handle time if there is one, and otherwise the best service time, or ask."""
    named = [one for one in choice.free() if one.suggests("service") and measures.is_length(one)]
    for found in sums:
        columns = found.whole, *found.parts
        has_wait = any(one.suggests("wait") for one in columns)
        is_known = any(one.suggests("handle", "wrap_up", "hold") for one in columns)
        is_alone = (
            len(sums) == 1 and not named and found.parts[0].typical >= 2 * found.parts[1].typical
        )
        if (
            not has_wait
            and found.whole in choice.free()
            and (is_known or found.parts[0] in named or is_alone)
        ):
            choice.take("service", found.whole, _SUM)
            return
    handles = [one for one in named if one.suggests("handle")]
    means = [one for one in handles or named if not measures.is_total(one)]
    if not choice.by_header("service", (means or handles or named).__contains__):
        _choose_unnamed_service(choice, measures)


def _choose_unnamed_service(choice: RoleChoice, measures: _Measures) -> None:
    """Take the one unexplained column that is like a service time. If it only may be, ask."""
    others = list(filter(measures.is_length, choice.unexplained()))
    lengths = [one for one in others if one.says_length]
    possible = [
        one
        for one in others
        if one in lengths or measures.is_like_service(one, _SHORTEST_PLAIN_SERVICE)
    ]
    possible.sort(key=lambda one: (not measures.is_like_service(one, MINUTE), -one.typical))
    is_phone_report = choice.has_sum_of_counts or ("abandoned" in choice and "answered" in choice)
    if len(possible) == 1 and measures.is_like_service(possible[0], MINUTE):
        is_smooth = persistence(possible[0].lengths) > 0.8  # As a temperature is, or a head count.
        if possible[0] in lengths or (is_phone_report and not is_smooth):
            choice.take("service", possible[0], _ONLY_MEAN)
            return
    if (
        len(others) == 1
        and not possible
        and not others[0].is_whole
        and measures.is_like_service(others[0], shortest=1)
    ):
        possible = others  # They may be minutes.
    if possible:
        raise choice.question("service", possible, may_be_none=True)
    _ask_if_a_count_was_meant(choice, measures)
    if unused := [one.column.name for one in others if len(one.values) > 1]:
        choice.notes.append(
            Message("reading.not_used", columns=unused[:6], service=Option("--service"))
        )


def _ask_if_a_count_was_meant(choice: RoleChoice, measures: _Measures) -> None:
    """Ask for a service time if the one column that could pass for it counts those served.

    Under a header such as `Handled`, its owner may believe that the file gives a handle time.
    """
    counts = choice.suggested("service", measures.is_count)
    answered = choice.chosen.get("answered")
    if answered and "answered" not in choice.given and "answer" not in folded(answered.header):
        counts.append(answered)
    if counts and "abandoned" not in choice:
        raise Unclear(
            Message(
                "reading.no_service_only_count",
                header=counts[0].column.name,
                service=Option("--service"),
                remedy=give_value("--service", "none"),
            )
        )


def _choose_parts(choice: RoleChoice, measures: _Measures, sums: list[ColumnSum]) -> None:
    """Choose the wrap-up and the hold, and say whether the service time already includes them."""
    service = choice["service"]
    parts = next((found.parts for found in sums if found.whole is service), ())
    choice.by_header("wrap_up", measures.is_length, ask=False)
    is_whole = bool(parts) or service.suggests("handle")
    choice.table.includes_wrap_up = choice.chosen.get("wrap_up") in parts if parts else is_whole
    if parts:
        choice.confirm("service", _SUM)
    if not is_whole and service.suggests("talk"):
        choice.by_header("hold", measures.is_length, ask=False)
    may_be_talk = service.suggests("talk") or not service.suggests("service")
    if may_be_talk and not is_whole and choice.is_open("wrap_up"):
        # Another steady length may be the rest of the handle time.
        others = [
            one
            for one in choice.unexplained()
            if measures.is_length(one) and not has_english_time_word(one.header)
        ]
        if service.suggests("service"):  # Then we know the language, and would know a plain name.
            others = [one for one in others if one.says_length or says_average(one.header)]
        rest = [one for one in others if one.typical < service.typical and one.unit == service.unit]
        rest = [
            one
            for one in rest
            if one.type == service.type and persistence(measures.per_customer(one)) < 0.5
        ]
        if steady := [one for one in rest if measures.is_like_service(one, shortest=1)]:
            raise choice.question("wrap_up", steady, may_be_none=True)


def _find_totals(choice: RoleChoice, measures: _Measures) -> None:
    """Record which lengths are totals. A mean wait, too, grows with the count, so it needs more."""
    totals = choice.table.totals
    for role in ("service", "wrap_up", "hold"):
        if role in choice and measures.is_total(choice[role]):
            totals.add(role)
    # A handle time is no mean if the wrap-up within it is a total.
    if (
        "wrap_up" in totals
        and measures.growth(choice["service"]) != "mean"
        and not says_average(choice["service"].column.title)
    ):
        totals.add("service")
    if "service" in totals and "answered" not in choice and choice.maybe_abandoned:
        raise choice.question("abandoned", choice.maybe_abandoned, may_be_none=True)
    for role in ("wrap_up", "hold", "wait"):
        if role in choice and not says_average(choice[role].column.title):
            goes_with_service = "service" in totals and measures.growth(choice[role]) != "mean"
            if goes_with_service or (role == "wait" and says_total(choice[role].column.title)):
                totals.add(role)
