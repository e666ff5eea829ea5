"""The roles that have been chosen so far for a table's columns, each with its evidence."""

from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from simulator.logs.column import Column
from simulator.logs.options import ROLES, Options, give_value
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.shape.gathering import column_named
from simulator.logs.table import LogTable, Unclear
from simulator.logs.values.times import TIME_ROLES, clock_digits
from simulator.messages.message import Message, Option
from simulator.text.times import length_in

_MOST_LISTED = 6
_ORDER_OF_ROLES = (*ROLES, "stay", "week", "by")
# A column with such a header is not taken for something else on its values alone.
_OTHER_ROLES = (
    *("service", "wrap_up", "hold", "wait", "answered", "abandoned", "outcome", "gone", "person"),
    *("count", "date", "year", "month", "week", "weekday", "other"),
)


class Evidence(NamedTuple):
    """Why a column has its role. Evidence that is not ``sure`` only makes the role likely."""

    why: Message
    sure: bool = True


NAMED = Evidence(Message("reading.by_option"))
HEADER = Evidence(Message("reading.by_header"))


def option_for(role: str) -> Option:
    """Return the option that names a role's column."""
    return Option("--" + role.replace("_", "-"))


class RoleChoice:
    """A table's profiles, and the roles given to them. It starts with those that the user named.

    ``is_report`` says whether the rows are intervals, once that is known. ``month`` is a column of
    months that is no part of a whole date.
    """

    def __init__(self, table: LogTable, options: Options) -> None:
        self.table = table
        self.options = options
        self.profiles = [ColumnProfile(column, table) for column in table.all_columns]
        times = [p for p in self.profiles if p.type == "number" and p.suggests(*TIME_ROLES)]
        if any(clock_digits(one.numbers, one.cells, is_expected=False) for one in times):
            for one in times:
                one.is_beside_clock = True
        self.chosen: dict[str, ColumnProfile] = {}
        self.is_report = False
        self.maybe_abandoned: list[ColumnProfile] = []  # Unused, but like counts of giving up.
        self.has_sum_of_counts = False  # As a phone system's report has.
        self.month: ColumnProfile | None = None
        self.notes: list[Message] = []
        self._evidence: dict[str, Evidence] = {}
        self._set_aside: set[ColumnProfile] = set()
        headers = [column.header for column in table.all_columns]
        for role, name in options.named.items():
            if role == "service" and name and name not in headers and length_in(name) is not None:
                table.service = length_in(name)
            elif name and role != "case":
                self.take(role, self.named(role, name), NAMED)
        if len(set(self.chosen.values())) < len(self.chosen):
            raise Unclear(Message("reading.column_twice"))
        self.given = set(self.chosen)

    def __contains__(self, role: object) -> bool:
        return role in self.chosen

    def __getitem__(self, role: str) -> ColumnProfile:
        return self.chosen[role]

    def named(self, role: str, name: str) -> ColumnProfile:
        """Return the profile of the column that a role's option names."""
        return self.profiles[
            column_named(self.table.all_columns, option_for(role), name).position - 1
        ]

    def is_open(self, role: str) -> bool:
        """Return whether a role has no column yet, and the user has said nothing about it."""
        return role not in self.chosen and role not in self.options.named

    def take(self, role: str, profile: ColumnProfile, evidence: Evidence) -> None:
        """Give a role to a column, which loses any role that was only guessed for it."""
        for other, own in list(self.chosen.items()):
            if own is profile and self._evidence[other] is not NAMED and evidence is not NAMED:
                del self.chosen[other]
        self.chosen[role] = profile
        self._evidence[role] = evidence

    def take_combined(
        self, role: str, parts: Sequence[ColumnProfile], column: Column, evidence: Evidence
    ) -> None:
        """Give a role to a column that was made of several, which then get no other role."""
        self.set_aside(*parts)
        self.take(role, ColumnProfile(column, self.table), evidence)

    def rename(self, role: str, new_role: str) -> None:
        """Give a role's column another role, on the same evidence."""
        self.chosen[new_role] = self.chosen.pop(role)
        self._evidence[new_role] = self._evidence[role]

    def confirm(self, role: str, evidence: Evidence) -> None:
        """Record stronger evidence for a role that was guessed."""
        if role in self.chosen and self._evidence[role] is not NAMED:
            self._evidence[role] = evidence

    def set_aside(self, *profiles: ColumnProfile) -> None:
        """Keep these columns from being guessed for any role."""
        self._set_aside.update(profiles)

    def free(self, types: Collection[str] | None = None) -> list[ColumnProfile]:
        """Return the columns that have no role yet, or those of them that have these types."""
        taken = {*self.chosen.values(), *self._set_aside}
        return [p for p in self.profiles if p not in taken and (types is None or p.type in types)]

    def unexplained(self, types: Collection[str] | None = None) -> list[ColumnProfile]:
        """Return the free columns whose headers do not say that they are something else."""
        unknown = [p for p in self.free(types) if not p.suggests(*_OTHER_ROLES) and not p.is_share]
        return [
            one for one in unknown if not one.suggests("desk") or one.says_length or one.is_instant
        ]

    def suggested(self, words: str, fits: Callable[[ColumnProfile], object]) -> list[ColumnProfile]:
        """Return the free columns that fit, and whose headers best suggest a role's ``words``."""
        ranks = {p: rank for p in self.free() if (rank := p.rank(words)) is not None and fits(p)}
        return [profile for profile, rank in ranks.items() if rank == min(ranks.values())]

    def by_header(
        self, role: str, fits: Callable[[ColumnProfile], object], words: str = "", ask: bool = True
    ) -> bool:
        """Give an open role to the column that its header suggests, if the values fit.

        Return whether the role now has a column. A tie is a question, or without ``ask`` leaves
        the role open.
        """
        if self.is_open(role):
            found = self.suggested(words or role, fits)
            if len(found) == 1 or (found and all(p.cells == found[0].cells for p in found)):
                self.take(role, found[0], HEADER)
            elif found and ask:
                raise self.question(role, found)
        return role in self.chosen

    def question(
        self, role: str, candidates: Sequence[ColumnProfile], may_be_none: bool = False
    ) -> Unclear:
        """Return the question of which column has a role. The first candidate is the likeliest."""
        option = option_for(role)
        if not candidates:
            gaps = (
                Message("reading.or_gaps", gaps=option_for("gaps")) if role == "arrival" else None
            )
            return Unclear(
                Message("reading.which_column", role=role, option=option, otherwise=gaps)
            )
        if_none = Message("reading.if_none_is", remedy=give_value(option, "none"))
        return Unclear(
            Message(
                "reading.which_of" if len(candidates) > 1 else "reading.is_it",
                role=role.replace("_", "-"),
                columns=[one.column.name for one in candidates[:_MOST_LISTED]],
                likely=self.table.naming(option, candidates[0].column),
                otherwise=if_none if may_be_none else None,
            )
        )

    @property
    def is_sure(self) -> bool:
        """Return whether the evidence for every role is sure."""
        return all(self._evidence[role].sure for role in self.chosen)

    def columns(self) -> dict[str, Column]:
        """Return the column of each role."""
        return {role: self.chosen[role].column for role in _ORDER_OF_ROLES if role in self.chosen}

    def summary(self) -> list[Message]:
        """Return the roles in groups, each with how sure it is and why."""
        reasons = list(dict.fromkeys(self._evidence[role] for role in self.columns()))
        roles = sorted(self.columns(), key=lambda role: reasons.index(self._evidence[role]))
        groups = []
        for evidence, own in groupby(roles, self._evidence.__getitem__):
            uses = [Message("reading.use", role=r, column=self.chosen[r].column.name) for r in own]
            groups.append(
                Message(
                    "reading.sure" if evidence.sure else "reading.likely",
                    uses=uses,
                    why=evidence.why,
                )
            )
        return groups
