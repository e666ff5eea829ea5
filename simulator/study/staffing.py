"""The fewest servers that meet every target, and the most that keep one such as a utilisation."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import Literal, NamedTuple

from attrs import Factory, evolve, field, frozen

from simulator.errors import require_whole
from simulator.model.limits import MAX_REPLICATIONS
from simulator.model.model import Model
from simulator.model.teams import Team
from simulator.study.limits import DEFAULT_CAP, DEFAULT_CAP_CUSTOMERS, FEWEST_REPLICATIONS
from simulator.study.mix import MixSearch
from simulator.study.result import Result
from simulator.study.sizing import cause_elsewhere, counts_near, names_of, servers_of, teams_to_size
from simulator.study.standing import Standing, caveats, checked_shrinkage, positions_for, standings
from simulator.study.target_text import parse_targets
from simulator.study.targets import Target, Verdict, impossible, refuse_asking_for_fewer, wanted
from simulator.study.trials import Trials
from simulator.study.wording import percent, shown
from simulator.workers.runner import Runner

Outcome = Literal["found", "undecided", "unreachable"]


@frozen
class Count:
    """``result`` is None for a count so overloaded that it passed the limit on people waiting."""

    verdict: Verdict
    result: Result | None


@frozen
class Staffing:
    """``servers`` is the fewest that were shown to meet every target, or None.

    ``most_servers`` is the most that were, if some target limits that. ``positions`` and
    ``standings`` are of the count that the message leads with.
    """

    servers: int | None
    verdict: Outcome
    message: str
    counts: dict[int, Count] = Factory(dict)
    most_servers: int | None = None
    positions: int | None = None
    standings: tuple[Standing, ...] = ()
    staffing: dict[str, int] | None = None  # That count, by team.
    cost: float | None = None  # Of an hour.
    answer: int | None = field(default=None, repr=False)
    sentences: tuple[str, ...] = field(default=(), repr=False)
    targets: tuple[Target, ...] = field(default=(), repr=False)
    teams: tuple[Team, ...] = field(default=(), repr=False)

    @property
    def results(self) -> dict[int, Result]:
        return {servers: count.result for servers, count in self.counts.items() if count.result}

    @property
    def chosen(self) -> Result | None:
        """The answer's result or, without an answer, that of the middle count."""
        results = self.results
        return results[self.answer or list(results)[len(results) // 2]] if results else None


class _Found(NamedTuple):
    servers: int | None
    verdict: Outcome
    sentence: str
    centres: list[int]  # The counts whose neighbours are shown.


def staff_on(
    model: Model,
    texts: str | Iterable[str],
    runner: Runner,
    cap: int | None = None,
    every_interval: bool = False,
    shrinkage: float = 0.0,
    names: str | Iterable[str] | None = None,
) -> Staffing:
    checked_shrinkage(shrinkage)
    model, targets = parse_targets(texts, model, "each interval" if every_interval else "overall")
    teams = teams_to_size(model, names, targets)
    if cap is None:
        affordable = int(DEFAULT_CAP_CUSTOMERS / max(model.expected_visits, 1))
        cap = max(min(DEFAULT_CAP, affordable), model.replications, FEWEST_REPLICATIONS)
    require_whole("max replications", cap, 2, MAX_REPLICATIONS)
    trials = Trials(model, teams, runner, cap)
    found = (_of_mix if teams[1:] else _of_one_team)(model, trials, targets, shrinkage, cap)
    if all(team.count for team in teams):
        return found
    said = (
        *found.sentences,
        "A count is on duty all day, in place of the shifts; `schedule` chooses shifts.",
    )
    return evolve(found, message=" ".join(said), sentences=said)


def _of_mix(
    model: Model, trials: Trials, targets: Sequence[Target], shrinkage: float, cap: int
) -> Staffing:
    refuse_asking_for_fewer(targets)
    search, teams, goal = (
        MixSearch(model, trials, targets),
        trials.teams,
        wanted(targets, model),
    )
    reason = impossible(targets, model)
    if reason or not (best := search.cheapest()):
        is_open = not reason and trials.judge(search.ample, targets) == "undecided"
        if not reason:
            result = trials.result(search.ample)
            start = "It is undecided whether" if is_open else "The targets are unreachable: not"
            reason = f"{start} even {servers_of(teams, search.ample)} keep {goal}."
            reason += cause_elsewhere(result, teams) if result else ""
        return Staffing(
            None,
            "undecided" if is_open else "unreachable",
            reason,
            sentences=(reason,),
            teams=tuple(teams),
        )
    result, cost = trials.result(best), search.cost(best)
    assert result
    said = [f"It takes {servers_of(teams, best)} to keep {goal}, at a cost of {cost:,.6g} an hour."]
    if search.undecided:
        said.append(
            f"The cheaper {servers_of(teams, search.undecided[0])} is still too close to call "
            f"after {cap:,} replications."
        )
    positions = sum(positions_for(count, shrinkage) for count in best)
    said += [f"With {percent(shrinkage)} shrinkage, that is {positions} positions."] * bool(
        shrinkage
    )
    said += caveats(result, targets)
    return Staffing(
        sum(best),
        "undecided" if search.undecided else "found",
        " ".join(said),
        {sum(best): Count("meets", result)},
        None,
        positions,
        standings(result, targets),
        dict(zip(names_of(teams), best, strict=True)),
        cost,
        sum(best),
        tuple(said),
        tuple(targets),
        tuple(teams),
    )


def _of_one_team(
    model: Model, trials: Trials, targets: Sequence[Target], shrinkage: float, cap: int
) -> Staffing:
    (team,) = teams = trials.teams
    work = model.team_loads[team.key].work / team.speed / team.at_once
    guess = min(ceil(work) + 1, trials.most)

    found = _fewest(trials, model, targets, guess, cap)
    most = _most(trials, targets, found.servers, guess) if found.servers else None
    answer, said = found.servers, [found.sentence]
    if most and not any(target.needs_more_servers for target in targets):
        answer, said = (
            most,
            [f"At most {servers_of(teams, [most])} can keep {wanted(targets, model)}."],
        )
    elif most:
        said.append(f"At most {most} can keep every target.")
    near = {
        n
        for centre in {*found.centres, answer or 0} - {0}
        for n in counts_near(centre, trials.most)
    }
    counts = {n: Count(trials.judge((n,), targets), trials.result((n,))) for n in sorted(near)}

    positions = positions_for(answer, shrinkage) if answer else None
    result = counts[answer].result if answer else None
    if result:
        if shrinkage:
            said.append(f"With {percent(shrinkage)} shrinkage, that is {positions} positions.")
        if answer == most != found.servers:
            said.append(
                f"The mean wait is then "
                f"{shown('mean_wait', result.metrics['mean_wait'].mean, model)}."
            )
        said += caveats(result, targets)
    return Staffing(
        found.servers,
        found.verdict,
        " ".join(said),
        counts,
        most,
        positions,
        standings(result, targets) if result else (),
        {team.label: answer} if answer else None,
        answer * team.cost if answer else None,
        answer,
        tuple(said),
        tuple(targets),
        (team,),
    )


def _fewest(
    trials: Trials, model: Model, targets: Sequence[Target], guess: int, cap: int
) -> _Found:
    if reason := impossible(targets, model):
        return _Found(None, "unreachable", reason, [guess])
    # Targets that more servers help decide the count. The others can then only rule it out.
    helped = [target for target in targets if target.needs_more_servers]
    may_meet = trials.first(
        lambda n: trials.judge((n,), helped) != "misses", guess if helped else 1, helped
    )
    if may_meet is None or trials.judge((may_meet,), targets) == "misses":
        nearest = may_meet or trials.enough
        reason = _unreachable(trials, nearest, targets, may_meet is not None)
        return _Found(None, "unreachable", reason, [nearest])

    meets = trials.first(lambda n: trials.judge((n,), helped) == "meets", may_meet, helped)
    if meets is not None and trials.judge((meets,), targets) != "meets":
        meets = None
    servers, goal = servers_of(trials.teams, [may_meet]), wanted(targets, model)
    if meets == may_meet:
        return _Found(meets, "found", f"It takes {servers} to keep {goal}.", [may_meet])
    sentence = (
        f"It is undecided whether {servers} can keep {goal}: after {cap:,} replications that is "
        "still too close to call." + f" {meets} servers can." * bool(meets)
    )
    return _Found(meets, "undecided", sentence, [may_meet])


def _most(trials: Trials, targets: Sequence[Target], fewest: int, guess: int) -> int | None:
    if not (hurt := [target for target in targets if not target.needs_more_servers]):
        return None
    too_many = trials.first(
        lambda n: n > fewest and trials.judge((n,), hurt) != "meets",
        min(max(guess, fewest + 1), trials.most),
        hurt,
    )
    return too_many - 1 if too_many else None


def _unreachable(trials: Trials, count: int, targets: Sequence[Target], conflict: bool) -> str:
    missed = " and ".join(str(one) for one in targets if trials.judge((count,), [one]) == "misses")
    start, servers = (
        f"The targets are unreachable: {missed} is missed",
        servers_of(trials.teams, [count]),
    )
    if conflict:
        return (
            f"{start} with {servers}, the fewest that the other targets allow, and more would only "
            "move away from it."
        )
    why = "the most that a scenario may have" if count == trials.most else "and more change nothing"
    result = trials.result((count,))
    return f"{start} even with {servers}, {why}." + (
        cause_elsewhere(result, trials.teams) if result else ""
    )
