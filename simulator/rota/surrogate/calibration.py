"""Correcting a surrogate by what simulation finds, and choosing how much room a rota needs.

The *bias* of a constraint is its simulated score less the surrogate's. Each measurement of it is
noisy, and most constraints have much the same bias. So each is drawn towards the mean of all, as in
a random-effects model (DerSimonian and Laird, 1986).
"""

import numpy as np
from scipy.special import ndtr

from simulator.jit.arrays import Floats
from simulator.replication.sample import Sample
from simulator.rota.surrogate.constraints import Constraints

ERRORS_TO_CONFIRM = 2.6  # A 99% confidence interval reaches so many standard errors.

# A rota is planned to have more than that to spare, so that all its intervals are likely to be
# confirmed at once. The worst of n errors is about sqrt(2 ln n), and it allows for this share of
# it.
_SHARE_OF_THE_WORST = 0.6
_BIAS_ERRORS_TO_SPARE = 2.0  # It also leaves room for so many standard errors of the bias.
_ERRORS_BEYOND_DOUBT = 3.0
_DRIFT_OF_BIAS = 0.3  # From one rota to the next, a bias changes by about this share of its size.
_NEAR_THE_LIMIT = 0.7  # As a difference of scores.
_LEAST_ERROR = 1e-4


class Calibration:
    """What simulation has shown of a surrogate's bias and of its own noise, by constraint."""

    def __init__(self, constraints: Constraints, most_replications: int) -> None:
        self._constraints = constraints
        self._most_replications = most_replications
        count = len(constraints.limits)
        worst = np.sqrt(2 * np.log(count))
        self._errors_to_spare = ERRORS_TO_CONFIRM + max(_SHARE_OF_THE_WORST * worst, 1)
        self._biases = np.zeros(count)
        self._precisions = np.zeros(count)  # One over the variance of each bias.
        self._noise = np.zeros(count)  # The standard error of a score after the most replications.
        # The greatest bias that was beyond doubt when a rota surely missed.
        self._biases_at_misses = np.full(count, -np.inf)

    def learn(self, predicted: Floats, sample: Sample) -> None:
        """Take in a rota's sample, beside the scores that the surrogate predicted for it."""
        constraints, scale = self._constraints, self._constraints.scale
        figures, figure_errors = constraints.measured(sample)
        scores = scale.score(figures)
        errors = np.maximum(figure_errors * scale.slope(figures), _LEAST_ERROR)

        # As in a Kalman filter, what was known grows less certain and is then pooled with this.
        changed = _DRIFT_OF_BIAS**2 * (self._estimates()[0] ** 2 + self._spread() ** 2)
        kept = 1 / (1 / np.maximum(self._precisions, 1e-12) + changed)
        self._precisions = kept + 1 / errors**2
        self._biases = (kept * self._biases + (scores - predicted) / errors**2) / self._precisions

        # The error of a figure that is far from its limit says little of what it would be there.
        is_near = scores > constraints.limit_scores - _NEAR_THE_LIMIT
        noise = errors * (sample.replications / self._most_replications) ** 0.5
        usual = np.median(noise[is_near] if is_near.any() else noise)
        self._noise = np.where(is_near, noise, np.minimum(noise, usual))

        # A surrogate may be out one way near a limit, and the other way where there is room to
        # spare. If only the latest rotas counted, the search would swing between two that miss.
        at_least = figures - _ERRORS_BEYOND_DOUBT * figure_errors
        sure_biases = np.where(
            at_least > constraints.limits, scale.score(at_least) - predicted, -np.inf
        )
        self._biases_at_misses = np.maximum(self._biases_at_misses, sure_biases)

    def allowed(self, caution: float = 1.0) -> Floats:
        """Return the highest scores that the surrogate may give a rota that is to be confirmed.

        With a ``caution`` of 0 there is no room to spare, and the rota would just meet the targets.
        """
        biases, errors = self._estimates()
        biases = np.maximum(biases, self._biases_at_misses)
        margins = np.hypot(self._errors_to_spare * self._noise, _BIAS_ERRORS_TO_SPARE * errors)
        return np.asarray(self._constraints.limit_scores - biases - caution * margins)

    def chance_of_confirming(self, predicted: Floats) -> float:
        """Return about how likely a rota with these predicted scores is to be confirmed."""
        room = self.allowed(caution=0) - predicted - ERRORS_TO_CONFIRM * self._noise
        errors = np.hypot(self._noise, self._estimates()[1])
        return float(ndtr(room / np.maximum(errors, _LEAST_ERROR)).prod())

    def _spread(self) -> float:
        """Return the standard deviation of the biases, less what noise explains."""
        if not self._precisions.any():
            return 0.0
        weights = np.minimum(self._precisions, np.median(self._precisions))
        squares = (self._biases - np.average(self._biases, weights=weights)) ** 2
        return float(max(np.average(squares - 1 / self._precisions, weights=weights), 0) ** 0.5)

    def _estimates(self) -> tuple[Floats, Floats]:
        """Return each bias as drawn towards the mean of all, and its standard error."""
        if not self._precisions.any():
            return self._biases, self._biases
        variances, spread = 1 / self._precisions, self._spread()
        weights = 1 / (variances + spread**2)
        mean = np.average(self._biases, weights=weights)
        # A bias that is far beyond what noise could give is trusted, whatever the others are.
        squares = np.maximum((self._biases - mean) ** 2, 1e-300)
        trust = np.maximum(spread**2 * weights, 1 - _ERRORS_BEYOND_DOUBT**2 * variances / squares)
        return mean + trust * (self._biases - mean), np.sqrt(trust * variances)
