"""The steps of the search for the cheapest rota.

A surrogate leads, and simulation has the last word. The search optimises against a model of the
service, evaluates the result properly, corrects the model, and repeats. That is in the spirit of
Ingolfsson, Campello, Wu and Cabral (2010), and of Atlason, Epelman and Henderson (2008).

``schedule`` takes these steps, usually in this order:

1. ``start_generously`` gets a valid rota in hand.
2. ``descend`` finds the cheapest rota that the surrogate accepts, and has it confirmed.
3. ``try_cover`` does the same for Erlang C's head counts, where that formula applies.
4. ``come_closest`` finds the rota with the least shortfall, if none has been confirmed. A search
   that is ``widened`` beyond the limits on people then finds how many more it takes.
5. ``remove_people`` tries the best rota without each person who might be spare.
6. ``move_fewer`` looks for a rota as cheap that leaves more listed people as they are.

Every simulated rota passes through one place, which holds on to the cheapest that was confirmed.
So the search may be stopped at any time, and no later step can make its answer worse.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from simulator.jit.arrays import Counts, Floats
from simulator.messages.message import Message
from simulator.network.limits import Deadlock
from simulator.replication.sample import Sample
from simulator.rota.confirmation import (
    FOR_AN_EASY_CASE,
    ONE_LOOK,
    TO_CONFIRM,
    Confirmer,
    RotaTrial,
    Shares,
)
from simulator.rota.optimise.cover import cheapest_cover
from simulator.rota.optimise.optimiser import Optimiser
from simulator.rota.optimise.solver import least_saving
from simulator.rota.shifts.candidates import Candidates, Rota
from simulator.rota.shifts.placing import nearest_to_present
from simulator.rota.surrogate.approximation import Approximation
from simulator.rota.surrogate.calibration import Calibration
from simulator.rota.surrogate.chain import Chain, chain_suits
from simulator.rota.surrogate.constraints import Constraints
from simulator.rota.surrogate.linearisation import Surrogate
from simulator.rota.surrogate.short_runs import ShortRuns
from simulator.stats.confidence import WHOLE
from simulator.study.targets.target import Target
from simulator.workers.runner import Runner

_GENEROUS_MARGIN = 0.6  # In scores. For a target of 80%, it aims at 88%.
_GENEROUS_ATTEMPTS = 3
_FIRST_SAFETY_FACTOR = 1.0  # For the square-root staffing rule.
# Multiples of the local search's usual work.
_TOKEN_EFFORT, _ROUGH_EFFORT, _EFFORT_TO_MEND = 0.02, 0.1, 0.5
_ATTEMPTS = 6
_AMPLE_CAUTION = 2
_BOLD_ATTEMPTS = 3  # After these, each attempt leaves more room to spare than the one before.
_WORTH_CONFIRMING = 0.003  # The least saving, as a share of the cost.
_CLEARLY_BETTER = 0.98  # A service is so if its poorness is less than this share of another's.
_SETTLED = 0.05  # The calibration has settled if it moves the allowed scores by less.
_LEAST_CHANCE = 0.2  # Of being confirmed, for a doubtful rota to be simulated.
_SLIGHT_SAVING = 0.015  # As a share of the cost.
_REMOVALS_JUDGED = 12
_MOST_FAILED_REMOVALS = 2
_LINEARISATION_ERROR = 0.5  # It may overstate the effect of one person by this share.


class _Progress:
    """Tells the runner what the search is doing. That is also when a front can stop the search."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self.label = str(Message("rota.looking_for_first"))

    def check_in(self) -> None:
        """Report that the work goes on."""
        self._runner.progress(self.label, None)


class _Knowledge(NamedTuple):
    """The parts of a search that depend only on the model, its periods and the targets."""

    approximation: Approximation
    calibration: Calibration
    confirmer: Confirmer
    loads: Floats  # The mean number of busy people when nobody has to wait, by team and period.
    progress: _Progress


def search_for(
    candidates: Candidates, targets: Sequence[Target], pilot: Sample, runner: Runner
) -> "RotaSearch":
    """Return a search that is ready for its first step. The ``pilot`` had ample servers."""
    model, progress = candidates.model, _Progress(runner)
    constraints = Constraints(model, targets, pilot)
    confirmer = Confirmer(model, constraints, runner)
    surrogate: Surrogate
    if chain_suits(candidates, constraints):
        surrogate = Chain(candidates, constraints)
    else:
        surrogate = ShortRuns(
            candidates, constraints, runner, confirmer.most, lambda: progress.label
        )
    knowledge = _Knowledge(
        Approximation(candidates, constraints, surrogate, progress.check_in),
        Calibration(constraints, confirmer.most),
        confirmer,
        _loads(candidates, pilot),
        progress,
    )
    return RotaSearch(candidates, knowledge)


def _loads(candidates: Candidates, pilot: Sample) -> Floats:
    """Return how many of each team are busy in each period, if they share the work evenly.

    With absence, it is the number who must be planned for so many to be there on average.
    """
    model, by_team = candidates.model, []
    for team in candidates.teams:
        busy = np.zeros(model.interval_count)
        for station in team.serves:
            sums = pilot.rows[:, model.cells.of[None, station], :WHOLE]
            servers = (sums["busy"] + sums["held"]).sum(axis=0) / sums["time"].sum(axis=0)
            busy += servers / len(model.teams_at(station))
        by_team.append(candidates.periods.most_within(busy / team.at_once / (1 - team.absence)))
    return np.array(by_team)


class RotaSearch:
    """One search among some candidates. ``best`` is the cheapest rota that has been confirmed.

    ``latest`` is the rota from which the next step starts. It need not meet the targets.
    """

    def __init__(self, candidates: Candidates, knowledge: _Knowledge, start: Rota = ()) -> None:
        self.candidates = candidates
        self.best: RotaTrial | None = None
        self.latest = start
        self._knowledge = knowledge
        self._constraints = knowledge.approximation.constraints
        self._calibration = knowledge.calibration
        self._confirmer = knowledge.confirmer
        self._check_in = knowledge.progress.check_in
        self._optimiser = Optimiser(candidates, knowledge.approximation, self._check_in)
        self._has_quick_surrogate = knowledge.approximation.surrogate.is_quick
        self._tried: set[Rota] = set()  # Those that more replications would not confirm.
        self._narrower: RotaSearch | None = None  # The search that this one widens.

    def widened(self, candidates: Candidates, start: Rota) -> "RotaSearch":
        """Return a search among candidates that begin with this one's, and have the same periods.

        It offers this search any rota that it confirms. Its calibration starts afresh, since the
        bias at an overloaded desk says nothing of the bias near the targets.
        """
        calibration = Calibration(self._constraints, self._confirmer.most)
        wider = RotaSearch(candidates, self._knowledge._replace(calibration=calibration), start)
        wider._narrower = self
        self.announce(Message("rota.counting_more_people"))
        return wider

    def announce(self, message: Message) -> None:
        """Show a message in the report of progress."""
        self._knowledge.progress.label = str(message)
        self._check_in()

    def try_present(self, rota: Rota) -> None:
        """Try the rota that the listed people work now, unless the surrogate gives it no hope."""
        if self._optimiser.accepts(rota, self._constraints.limit_scores + _GENEROUS_MARGIN):
            self._is_confirmed(rota, TO_CONFIRM)

    def start_generously(self) -> None:
        """Find a rota with plenty to spare, which few replications confirm, to have one in hand."""
        self._find_a_start()
        for _ in range(_GENEROUS_ATTEMPTS):
            allowed = self._calibration.allowed(caution=0) - _GENEROUS_MARGIN
            rota = None
            if not self._has_quick_surrogate:  # Its linearisation would take too long.
                rota = self._optimiser.by_square_root_rule(self._knowledge.loads, allowed)
            if rota is None:
                rota = self._optimiser.cheapest(self.latest, allowed, _TOKEN_EFFORT)
            if rota is None or self._is_confirmed(rota, FOR_AN_EASY_CASE):
                return

    def descend(self) -> None:
        """Optimise against the surrogate, simulate the result, correct the surrogate, and repeat.

        It ends when a rota is confirmed and the correction has settled, or nothing cheaper is left.
        """
        optimiser, calibration = self._optimiser, self._calibration
        rough = self._roughly(calibration.allowed())
        if rough is not None:
            self._is_confirmed(rough, ONE_LOOK)  # The surrogate is best corrected near the limits.
        for attempt in range(_ATTEMPTS):
            allowed = calibration.allowed(caution=1 + max(attempt + 1 - _BOLD_ATTEMPTS, 0) / 2)
            rota = self._mended(allowed) if attempt else self._thoroughly(allowed)
            if rota is None:
                break
            rota = self._polished(rota, allowed)
            if not self._is_worth_confirming(rota):
                break
            is_confirmed = self._is_confirmed(rota, TO_CONFIRM)
            if is_confirmed and np.median(calibration.allowed() - allowed) < _SETTLED:
                break
        if rough is not None and rough not in self._tried and self._is_worth_confirming(rough):
            # One look left it undecided, and nothing as cheap has been confirmed since.
            chance = calibration.chance_of_confirming(optimiser.scores(rough))
            if chance >= _LEAST_CHANCE:
                self._is_confirmed(rough, TO_CONFIRM)

    def come_closest(self) -> RotaTrial | None:
        """Return the trial of the rota with the least shortfall, which may turn out to have none.

        It is None if there are too few people even to keep the rules.
        """
        self._find_a_start()
        trial = None
        for shares in ONE_LOOK, TO_CONFIRM:  # The first round corrects the surrogate.
            allowed = self._calibration.allowed(caution=0)
            rota = self._optimiser.closest(self.latest, allowed)
            if not self.candidates.keeps_rules(rota):
                return None
            if shares == TO_CONFIRM and not self._optimiser.accepts(rota, allowed):
                rota = self._optimiser.with_fewest_moves(rota, allowed)
            trial = self.try_out(rota, shares)
        return trial

    def try_cover(self, head_counts: Counts) -> RotaTrial | None:
        """Return the trial of the cheapest cover of some head counts, unless the limits allow none.

        If it may well be the best rota, it has as many replications as it takes to tell.
        """
        rota = cheapest_cover(self.candidates, head_counts, self._check_in)
        if rota is None:
            return None
        is_promising = (
            not self.best or self._expected_saving(rota, self.best.rota, least_chance=0) > 0
        )
        return self.try_out(rota, TO_CONFIRM if is_promising else ONE_LOOK)

    def remove_people(self) -> None:
        """Take people off the best rota one by one, for as long as the rest are confirmed.

        On a large desk, dozens of removals may each be too close to call. So it gives up once two
        of the likeliest have failed, or one that would have saved little.
        """
        failures = 0
        while self.best and failures < _MOST_FAILED_REMOVALS:
            rota = self._likeliest_removal(self.best.rota)
            if rota is None:
                return
            is_slight = self.candidates.cost(rota) > (1 - _SLIGHT_SAVING) * self.best.cost
            if not self._is_confirmed(rota, TO_CONFIRM):
                failures = _MOST_FAILED_REMOVALS if is_slight else failures + 1

    def move_fewer(self) -> None:
        """Look for a rota that costs no more than the best, and is nearer to the present one."""
        for caution in 1, _AMPLE_CAUTION:
            if not self.best or not self.candidates.move_count(self.best.rota):
                return
            # The best rota is confirmed, so whatever the surrogate gives it must be allowed.
            held = self.best.rota
            allowed = np.maximum(self._calibration.allowed(caution), self._optimiser.scores(held))
            rota = self._optimiser.with_fewest_moves(held, allowed)
            if rota == held or rota in self._tried or self._is_confirmed(rota, TO_CONFIRM):
                return

    def try_out(self, rota: Rota, shares: Shares = TO_CONFIRM) -> RotaTrial:
        """Simulate a rota, hold it if it is the best, and correct the surrogate by it."""
        asked, rota = rota, nearest_to_present(self.candidates, rota)
        self.latest = rota
        label = self._knowledge.progress.label  # A wider search's costs are not real ones.
        if not self._narrower:
            label = str(Message("rota.checking", cost=self.candidates.cost(rota)))
        trial = self._confirmer.trial(self.candidates, rota, shares, label)
        if shares == TO_CONFIRM or trial.verdict == "misses":
            self._tried.update((asked, rota))
        self.hold(trial)
        self._calibration.learn(self._optimiser.scores(rota), trial.sample)
        return trial

    def hold(self, trial: RotaTrial) -> None:
        """Make a rota the best, if it is confirmed and cheaper, or serves better for as much."""
        if self._narrower:
            self._narrower.hold(trial)
        is_on_offer = all(person.tour < len(self.candidates.tours) for person in trial.rota)
        if (
            trial.verdict != "meets"
            or not is_on_offer
            or not self.candidates.keeps_rules(trial.rota)
        ):
            return
        if not self.best or self._rank(trial) < self._rank(self.best):
            self.best = trial
            if not self._narrower:
                cheaper = Message("rota.looking_for_cheaper", cost=trial.cost)
                self._knowledge.progress.label = str(cheaper)

    def shortfall(self, trial: RotaTrial) -> float:
        """Return the root mean square, over customers, of how far a trial falls short of the
        targets.
        """
        figures, _ = self._constraints.measured(trial.sample)
        return self._constraints.shortfall(figures, self._constraints.limits)

    def _is_confirmed(self, rota: Rota, shares: Shares) -> bool:
        """Try a rota out, and say whether it meets the targets. One that deadlocks does not."""
        try:
            return self.try_out(rota, shares).verdict == "meets"
        except Deadlock:
            self._tried.add(rota)
            return False

    def _find_a_start(self) -> None:
        """Cover the head counts of the square-root staffing rule, if there is no rota yet."""
        if not self.latest:
            loads = self._knowledge.loads
            self.latest = self._optimiser.square_root_cover(loads, _FIRST_SAFETY_FACTOR)

    def _rank(self, trial: RotaTrial) -> tuple[float, float, float]:
        """Order rotas by cost, then by their distance from the present one, and then by service."""
        figures, _ = self._constraints.measured(trial.sample)
        distance = sum(self.candidates.distances[person.tour] for person in trial.rota)
        return trial.cost, distance, self._constraints.poorness(figures)

    def _roughly(self, allowed: Floats) -> Rota | None:
        """Return an acceptable rota that is near the limits, for little work.

        The slopes of short runs are noisy, and mislead where work may wait. So with those it first
        takes the plain way, of covering head counts and then removing people.
        """
        optimiser, loads = self._optimiser, self._knowledge.loads
        if not self._has_quick_surrogate and (
            cover := optimiser.by_square_root_rule(loads, allowed)
        ):
            return optimiser.pruned(cover, allowed, loads)
        rota = optimiser.cheapest(self.latest, allowed, _ROUGH_EFFORT)
        return None if rota is None else optimiser.best_service(rota, allowed)

    def _thoroughly(self, allowed: Floats) -> Rota | None:
        """Return what several searches find, from a fresh start or from the latest rota."""
        optimiser = self._optimiser
        start = optimiser.fresh_start(self.latest, allowed, self._knowledge.loads)
        found = [
            optimiser.cheapest(one, allowed, _ROUGH_EFFORT)
            for one in dict.fromkeys([start, self.latest])
        ]
        acceptable = [rota for rota in found if rota is not None]
        start = min(acceptable, key=self.candidates.cost, default=start)
        best = optimiser.cheapest_with_restarts(start, allowed)
        if best is None or len(self.candidates.teams) == 1:
            return best
        # Where teams share work, the slopes are poor at telling which of them should do it.
        best = optimiser.in_cheaper_teams(best, allowed)
        return optimiser.pruned(best, allowed, self._knowledge.loads)

    def _mended(self, allowed: Floats) -> Rota | None:
        """Return what is found from the latest rota, now that the surrogate has been corrected."""
        below = self.best.cost if self.best else np.inf
        rota = self._optimiser.cheapest(self.latest, allowed, _EFFORT_TO_MEND, below)
        if rota is None or self.candidates.cost(rota) > below * (1 - _WORTH_CONFIRMING):
            return None
        return rota

    def _polished(self, rota: Rota, allowed: Floats) -> Rota:
        """Return the best service that is found at a rota's cost, with more room to spare if it
        can.

        Twice the room takes a quarter of the replications to confirm.
        """
        optimiser, ample = self._optimiser, self._calibration.allowed(caution=_AMPLE_CAUTION)
        no_dearer = self.candidates.cost(rota) + 2 * least_saving(self.candidates)
        roomier = optimiser.cheapest(rota, ample, _ROUGH_EFFORT, below=no_dearer)
        if roomier is None:
            return optimiser.best_service(rota, allowed)
        return optimiser.best_service(roomier, np.minimum(allowed, ample))

    def _is_worth_confirming(self, rota: Rota) -> bool:
        """Say whether a rota is cheaper than the best or serves clearly better for as much."""
        cost, poorness = self.candidates.cost(rota), self._optimiser.poorness
        if not self.best or cost < self.best.cost:
            return True
        return cost == self.best.cost and poorness(rota) < _CLEARLY_BETTER * poorness(
            self.best.rota
        )

    def _likeliest_removal(self, rota: Rota) -> Rota | None:
        """Return the untried rota with one person fewer that saves most on average, if any might
        hold.

        The linearisation picks out a few, and the surrogate itself judges those.
        """
        chance_of, before = self._calibration.chance_of_confirming, self._optimiser.scores(rota)
        hopes = {
            fewer: chance_of(before + change * (1 - _LINEARISATION_ERROR))
            for fewer, change in self._optimiser.changes_without(rota).items()
            if fewer not in self._tried and self.candidates.keeps_rules(fewer)
        }
        likeliest = sorted(hopes, key=hopes.__getitem__, reverse=True)[:_REMOVALS_JUDGED]
        savings = {
            fewer: self._expected_saving(fewer, rota, _LEAST_CHANCE)
            for fewer in likeliest
            if hopes[fewer] >= _LEAST_CHANCE
        }
        return max(filter(savings.get, savings), key=savings.__getitem__, default=None)

    def _expected_saving(self, rota: Rota, held: Rota, least_chance: float) -> float:
        """Return a rota's saving as a share of the cost, times its chance of being confirmed.

        It is 0 if the rota is too doubtful to simulate. A slight saving needs an even chance, as a
        rota that is too close to call takes the most replications of all.
        """
        saving = 1 - self.candidates.cost(rota) / self.candidates.cost(held)
        chance = max(self._calibration.chance_of_confirming(self._optimiser.scores(rota)), 1e-9)
        if saving <= 0 or chance < (least_chance if saving > _SLIGHT_SAVING else 0.5):
            return 0.0
        return chance * saving
