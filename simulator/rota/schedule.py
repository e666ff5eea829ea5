"""Answering `waitline schedule`: checking the question, searching, and giving a verdict."""

from collections import Counter
from collections.abc import Iterable, Sequence

from attrs import define

from simulator.errors import InputError
from simulator.messages.message import Key, Message
from simulator.model.model import Model
from simulator.rota.confirmation import (
    A_GLANCE,
    FEWEST_REPLICATIONS,
    VISITS_TO_CONFIRM,
    RotaTrial,
    most_replications,
)
from simulator.rota.erlang import erlang_head_counts
from simulator.rota.improvement import (
    check_limits,
    moves_of,
    present_beside,
    roster_of,
    unstaffed_closes,
)
from simulator.rota.obstacles import ample_counts, missed_with_ample_servers, with_ample_servers
from simulator.rota.people import hours_of, is_shrinkage_covered, people_of, spare_people, starts_of
from simulator.rota.result import ScheduleResult, Shortage, SimulatedRota
from simulator.rota.search import RotaSearch, search_for
from simulator.rota.shifts.candidates import Candidates, Rota
from simulator.rota.shifts.contracts import types_of_people
from simulator.rota.shifts.placing import present_rota
from simulator.rota.shifts.tours import tidy
from simulator.rota.shortage import (
    binding_limits,
    shortage_of,
    too_few_hours,
    why_short,
    why_shrinkage_is_short,
)
from simulator.study.result import summarise
from simulator.study.staffing.result import SearchOutcome
from simulator.study.staffing.shrinkage import checked_shrinkage
from simulator.study.staffing.teams import teams_to_size
from simulator.study.targets.of_plan import with_options
from simulator.study.targets.parsing import parse_targets
from simulator.study.targets.standing import missed_periods, standings
from simulator.study.targets.target import Target, refuse_asking_for_fewer, why_impossible
from simulator.workers.runner import Runner


def schedule_on(
    model: Model,
    texts: str | Iterable[str] | None,
    runner: Runner,
    shrinkage: float | None = None,
    names: str | Iterable[str] | None = None,
    no_hiring: bool = False,
    most_changes: int | None = None,
) -> ScheduleResult:
    """Return the cheapest rota that is confirmed to meet some targets, or else why there is none.

    ``names`` are the teams to staff. After Ctrl-C it returns the best rota so far, if it has any.
    With ``no_hiring`` it uses only the listed people, of whom at most ``most_changes`` move.
    """
    model = with_options(model, texts, shrinkage, names)
    texts, shrinkage, names = model.plan.targets, model.plan.shrinkage, model.plan.staff
    model, targets = parse_targets(texts, model, "each interval")
    candidates = _candidates(
        model, targets, names, checked_shrinkage(shrinkage), no_hiring, most_changes
    )
    if obstacle := why_impossible(targets, model):
        return ScheduleResult("unreachable", obstacle)

    runner.expect(VISITS_TO_CONFIRM)
    replications = max(int(most_replications(model) * A_GLANCE.most), FEWEST_REPLICATIONS)
    for count in ample_counts(candidates):
        ample = with_ample_servers(candidates, count)
        pilot = runner.run(ample, range(replications), str(Message("rota.with_ample_servers")))
        obstacle = missed_with_ample_servers(candidates, targets, count, ample, pilot)
        if not obstacle:
            break
    if obstacle and candidates.roster.may_hire:
        return ScheduleResult("unreachable", obstacle)

    steps = _Steps(search_for(candidates, targets, pilot, runner), targets, runner, obstacle)
    try:
        steps.run()
    except KeyboardInterrupt:
        if not candidates.keeps_rules(steps.search.latest) and not steps.search.best:
            raise
        return steps.result(interrupted=True)
    return steps.result(interrupted=False)


def _candidates(
    model: Model,
    targets: Sequence[Target],
    names: str | Iterable[str] | None,
    shrinkage: float,
    no_hiring: bool,
    most_changes: int | None,
) -> Candidates:
    """Return what a rota may be made of, and refuse a question that no rota could answer."""
    check_limits(model, no_hiring, most_changes)
    if not model.shift_types and not model.people:
        raise InputError(Message("rota.no_shift_types", key=Key("schedule")))
    if model.auto_warmup:
        raise InputError(Message("rota.automatic_warmup", key=Key("run.warmup")))
    refuse_asking_for_fewer(targets)
    teams = teams_to_size(model, names or [person.team for person in model.people], targets)
    for team in teams:
        station = model.stations[team.serves[0]]
        if station.separate:
            raise InputError(Message("rota.separate_lines", key=station.key("servers.lines")))
    types = model.shift_types or types_of_people(model, teams)
    roster = roster_of(model, teams, types, no_hiring, most_changes)
    return Candidates(model, teams, types, shrinkage, roster)


@define
class _Steps:
    """The order of the search's steps, and what they have found besides its best rota."""

    search: RotaSearch
    targets: tuple[Target, ...]
    runner: Runner
    obstacle: Message | None  # Why not even ample servers would meet the targets.
    erlang: RotaTrial | None = None
    closest: RotaTrial | None = None  # The rota with the least shortfall.
    shortage: Shortage | None = None
    present: RotaTrial | None = None  # On the same customers as the rota that is shown.

    def run(self) -> None:
        """Take each step that is needed."""
        search, candidates = self.search, self.search.candidates
        if present := present_rota(candidates):
            search.try_present(present)
        if self.obstacle:
            self.closest = search.come_closest()
        elif not search.best or search.best.cost > tidy(candidates.least_cost):
            self._find_a_rota()
        search.move_fewer()
        if trial := search.best or self.closest:
            self.present = present_beside(candidates, trial, self.targets, self.runner)
        if not search.best and self.closest and self.present and self.present.rota:
            # The surrogate chose the closest rota, and simulation has the last word.
            self.closest = min(self.present, self.closest, key=search.shortfall)

    def _find_a_rota(self) -> None:
        search = self.search
        if lack := too_few_hours(search.candidates):
            search.announce(lack)
            self.closest = search.come_closest()
        # Even so, overtime or customers who give up might let a lenient target be met.
        if not self.closest or self.closest.verdict != "misses":
            search.start_generously()
            search.descend()
            head_counts = erlang_head_counts(search.candidates, self.targets)
            if head_counts is not None and not search.candidates.model.people:
                self.erlang = search.try_cover(head_counts)
        if not search.best and not self.closest:
            self.closest = search.come_closest()
            if search.best:
                search.descend()
        if self._is_short_of_people():
            assert self.closest
            self.shortage = shortage_of(search, self.closest)
            if search.best:
                search.descend()
        search.remove_people()

    def result(self, interrupted: bool) -> ScheduleResult:
        """Return the best rota that was confirmed or, failing that, the nearest."""
        search, candidates = self.search, self.search.candidates
        trial = search.best or self.closest
        if not trial and not interrupted:
            if not candidates.roster.may_hire:
                return ScheduleResult("unreachable", Message("improving.too_few_to_close"))
            return ScheduleResult("unreachable", Message("rota.too_few_to_close", key=Key("most")))
        trial = trial or search.try_out(search.latest, A_GLANCE)
        verdict: SearchOutcome = "found" if search.best else "undecided"
        obstacle = None
        if self._is_short_of_people() and self._are_limits_to_blame():
            verdict = "unreachable"
            obstacle = self.obstacle or why_short(candidates, self.targets, trial, self.shortage)
        spares = spare_people(candidates, trial.rota)
        shortage, notes = self.shortage if obstacle else None, []
        may_hire = candidates.roster.may_hire
        lacking = Counter(candidates.kind_of(one).name for one in candidates.hired(spares))
        if not may_hire:
            spares = tuple(person for person in spares if candidates.member_of(person))
        if candidates.members and not is_shrinkage_covered(candidates, trial.rota, spares):
            if verdict == "found" and not may_hire:
                verdict, shortage = "unreachable", Shortage(0.0, dict(lacking))
                obstacle = why_shrinkage_is_short(lacking)
            else:
                notes.append(Message("improving.shrinkage_ignored"))
        if self.present and (note := unstaffed_closes(candidates, self.present.model)):
            notes.append(note)
        shown = self._simulated(trial, spares)
        if idle := [person.name for person in shown.people if not person.shifts]:
            notes.append(Message("improving.no_shifts", names=idle))
        return ScheduleResult(
            verdict,
            obstacle,
            hours=shown.hours,
            cost=shown.cost,
            shifts=shown.shifts,
            positions=len(shown.people),
            result=shown.result,
            standings=standings(shown.result, self.targets),
            erlang_c=self._simulated(self.erlang) if self.erlang else None,
            people=shown.people,
            paid_hours=hours_of(shown.people, candidates.model),
            paid_cost=candidates.cost(trial.rota + spares),
            shortage=shortage,
            present=summarise(self.present.model, self.present.sample) if self.present else None,
            moves=moves_of(candidates.model, shown.people),
            notes=tuple(notes),
            interrupted=interrupted,
            shrinkage=candidates.shrinkage,
            targets=self.targets,
            teams=tuple(candidates.teams),
        )

    def _is_short_of_people(self) -> bool:
        """Say whether no rota has met the targets, and the closest is held back by some limit."""
        if self.search.best or not self.closest or self.closest.verdict != "misses":
            return False
        return bool(binding_limits(self.search.candidates, self.closest.rota))

    def _are_limits_to_blame(self) -> bool:
        """Say whether more people were confirmed to help, or there are fewer hours than work."""
        shortage = self.shortage
        has_remedy = shortage is not None and bool(shortage.more_people or shortage.most_on_duty)
        if not self.search.candidates.roster.may_hire:
            return True  # The question is what these people can do, whether or not more would help.
        return has_remedy or bool(too_few_hours(self.search.candidates))

    def _simulated(self, trial: RotaTrial, spares: Rota = ()) -> SimulatedRota:
        candidates = self.search.candidates
        people = people_of(candidates, trial.rota, spares)
        result = summarise(trial.model, trial.sample)
        return SimulatedRota(
            hours=hours_of((one for one in people if not one.spare), candidates.model),
            cost=trial.cost,
            shifts=starts_of(people),
            missed=len(missed_periods(result, self.targets)),
            result=result,
            people=tuple(people),
            verdict=trial.verdict,
        )
