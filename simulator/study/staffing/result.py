"""A staffing question, and what a search found out about it."""

from typing import Literal

from attrs import Factory, frozen

from simulator.messages.message import Message
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.study.result import RunResult
from simulator.study.targets.standing import Standing
from simulator.study.targets.target import Target
from simulator.study.targets.verdicts import Verdict

SearchOutcome = Literal["found", "undecided", "unreachable"]
HeadCounts = tuple[int, ...]  # One for each team that is being sized.


@frozen
class StaffingQuestion:
    """The teams of a model that are to be sized, and the targets that they must meet."""

    model: Model
    teams: tuple[Team, ...]
    targets: tuple[Target, ...]
    shrinkage: float
    cap: int  # The most replications to spend on head counts that are too close to call.


@frozen
class TriedCount:
    """The verdict on one head count, and its result.

    ``result`` is None if the count was so overloaded that it passed the limit on people waiting.
    """

    verdict: Verdict
    result: RunResult | None


@frozen
class StaffingResult:
    """What a search for head counts found. For several teams, a single count is their total.

    ``answer`` is the count to recommend, which is ``fewest`` unless no target needs more servers.
    The four fields after it describe that count. Whatever the search did not find is None.
    """

    question: StaffingQuestion
    verdict: SearchOutcome
    fewest: int | None = None  # The fewest that were shown to meet every target.
    most: int | None = None  # The most that were, if some target limits that.
    counts: dict[int, TriedCount] = Factory(dict)  # Those around the answer, in order.
    answer: int | None = None
    by_team: dict[str, int] | None = None
    cost: float | None = None  # Of an hour.
    positions: int | None = None  # After shrinkage.
    standings: tuple[Standing, ...] = ()
    # Counts that were not shown to meet the targets: cheaper ones than the answer that are too
    # close to call or, where a mix has no answer, the most generous that were tried.
    unproven: HeadCounts | None = None
    obstacle: Message | None = None  # Why the targets are unreachable, where that is known.
    held_up: Message | None = None  # A station that more of these servers cannot help.

    @property
    def results(self) -> dict[int, RunResult]:
        """Return the result of each count that has one."""
        return {count: tried.result for count, tried in self.counts.items() if tried.result}

    @property
    def shown_count(self) -> int | None:
        """Return the count to describe in full: the answer or, without one, the middle count."""
        counts = list(self.results)
        if not counts:
            return None
        return self.answer or counts[len(counts) // 2]
