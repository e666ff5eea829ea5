"""Finding the fewest servers in one team that meet every target, and the most that do.

Most targets are helped by more servers, and those set the fewest. A target such as a least
utilisation is hurt by them, and sets the most. Each kind changes its verdict only once as the count
rises, so the search starts from the offered load, brackets that point, and bisects.
"""

from collections.abc import Callable, Sequence
from math import ceil

from attrs import evolve

from simulator.messages.message import Message
from simulator.study.staffing.neighbours import counts_near
from simulator.study.staffing.result import StaffingQuestion, StaffingResult, TriedCount
from simulator.study.staffing.shrinkage import positions_for
from simulator.study.staffing.teams import head_counts, held_up_elsewhere
from simulator.study.staffing.trials import Trials
from simulator.study.targets.standing import standings
from simulator.study.targets.target import Target, why_impossible
from simulator.study.targets.verdicts import Verdict


class OneTeamSearch:
    """A search for the head count of a question's only team."""

    def __init__(self, question: StaffingQuestion, trials: Trials) -> None:
        self._question = question
        self._trials = trials
        (self._team,) = question.teams
        self._helped = [target for target in question.targets if target.needs_more_servers]
        self._hurt = [target for target in question.targets if not target.needs_more_servers]
        work = question.model.team_loads[self._team.key].work
        self._guess = min(ceil(work / self._team.speed / self._team.at_once) + 1, trials.largest)
        self._gave_up_at = trials.largest  # More servers than this are known to be of no use.

    def run(self) -> StaffingResult:
        """Search, and return the answer together with the results of the counts around it."""
        found, borderline = self._find_fewest()
        most = self._find_most(found.fewest) if found.fewest and self._hurt else None
        answer = most if most and not self._helped else found.fewest
        nearby = set(counts_near(borderline, self._trials.largest))
        if answer:
            nearby.update(counts_near(answer, self._trials.largest))
        targets = self._question.targets
        counts = {
            count: TriedCount(self._judge(count, targets), self._trials.result((count,)))
            for count in sorted(nearby)
        }
        if not answer:
            return evolve(found, counts=counts)
        result = counts[answer].result
        return evolve(
            found,
            most=most,
            counts=counts,
            answer=answer,
            by_team={self._team.label: answer},
            cost=answer * self._team.cost,
            positions=positions_for(answer, self._question.shrinkage),
            standings=standings(result, targets) if result else (),
        )

    def _judge(self, count: int, targets: Sequence[Target]) -> Verdict:
        return self._trials.judge((count,), targets)

    def _find_fewest(self) -> tuple[StaffingResult, int]:
        """Return the verdict on the fewest servers, and the count on which that verdict turns."""
        question, helped = self._question, self._helped
        if obstacle := why_impossible(question.targets, question.model):
            return StaffingResult(question, "unreachable", obstacle=obstacle), self._guess

        # The targets that more servers help decide the count. The others can only rule it out.
        start = self._guess if helped else 1
        may_meet = self._lowest(lambda count: self._judge(count, helped) != "misses", start, helped)
        if may_meet is None:
            return self._missed_with_any_count(), self._gave_up_at
        if self._judge(may_meet, question.targets) == "misses":
            return self._targets_in_conflict(may_meet), may_meet

        meets = self._lowest(lambda count: self._judge(count, helped) == "meets", may_meet, helped)
        if meets is not None and self._judge(meets, question.targets) != "meets":
            meets = None
        if meets == may_meet:
            return StaffingResult(question, "found", fewest=meets), may_meet
        return StaffingResult(question, "undecided", fewest=meets, unproven=(may_meet,)), may_meet

    def _find_most(self, fewest: int) -> int | None:
        """Return the most servers that keep the targets which more servers hurt."""

        def is_too_many(count: int) -> bool:
            return count > fewest and self._judge(count, self._hurt) != "meets"

        start = min(max(self._guess, fewest + 1), self._trials.largest)
        too_many = self._lowest(is_too_many, start, self._hurt)
        return too_many - 1 if too_many else None

    def _lowest(
        self, passes: Callable[[int], bool], start: int, targets: Sequence[Target]
    ) -> int | None:
        """Return the lowest count that passes a test of some targets, or None if none does.

        Every count above one that passes is taken to pass too.
        """
        largest = self._trials.largest
        failing = 0
        passing = start
        step = 1
        while not passes(passing):
            if passing == largest or self._more_change_nothing(failing, passing, targets):
                self._gave_up_at = passing
                return None
            failing = passing
            passing = min(passing + step, largest)
            step *= 2
        while passing - failing > 1:
            # Until a count has failed, step down with care: very low ones are slow to simulate.
            count = (failing + passing) // 2 if failing else max(passing - step, 1)
            if passes(count):
                passing = count
            else:
                failing = count
            step *= 2
        return passing

    def _more_change_nothing(self, fewer: int, count: int, targets: Sequence[Target]) -> bool:
        """Say whether adding still more servers to ``count`` cannot change its verdict.

        If customers fared the same with fewer, more servers can change only the utilisation.
        """
        if not self._trials.customers_fared_alike((fewer,), (count,)):
            return False
        of_customers = [target for target in targets if target.metric != "utilisation"]
        return self._judge(count, of_customers) == self._judge(count, targets)

    def _missed_with_any_count(self) -> StaffingResult:
        count = self._gave_up_at
        teams = self._question.teams
        at_limit = count == self._trials.largest
        obstacle = Message(
            "study.missed_at_the_limit" if at_limit else "study.more_change_nothing",
            targets=self._missed_by(count),
            servers=head_counts(teams, [count]),
        )
        result = self._trials.result((count,))
        held_up = held_up_elsewhere(result, teams) if result else None
        return StaffingResult(self._question, "unreachable", obstacle=obstacle, held_up=held_up)

    def _targets_in_conflict(self, count: int) -> StaffingResult:
        servers = head_counts(self._question.teams, [count])
        obstacle = Message(
            "study.targets_conflict", targets=self._missed_by(count), servers=servers
        )
        return StaffingResult(self._question, "unreachable", obstacle=obstacle)

    def _missed_by(self, count: int) -> list[Message]:
        """Return the targets that a count misses, as the parts of a phrase."""
        targets = self._question.targets
        missed = [one.mention for one in targets if self._judge(count, [one]) == "misses"]
        return [*missed[:1], *(Message("study.and_also", item=one) for one in missed[1:])]
