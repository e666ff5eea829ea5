"""Fitting how long customers are willing to wait.

Only those who gave up show their patience. Of those who were served we know just that it was longer
than their wait, so their waits are right-censored observations.
"""

import warnings
from math import isfinite

import numpy as np
from scipy import stats

from simulator.jit.arrays import Floats
from simulator.logs.fitting.service_fit import AIC_TIE
from simulator.model.distributions import Distribution, Exponential, Lognormal, Weibull
from simulator.scenario.read.quantities import LARGEST

_ENOUGH_FOR_A_SHAPE = 30  # With fewer who gave up, only a mean is fitted.
_MOST_FITTED = 20_000  # More waits than this are thinned out, for speed.


def fit_patience(gave_up: Floats, served: Floats) -> Distribution | None:
    """Return the likeliest patience, from the waits of those who gave up and of those served.

    A wait of 0 says nothing, as that customer never stood in the line.
    """
    gave_up, served = gave_up[gave_up > 0], served[served > 0]
    if not len(gave_up):
        return None
    # The maximum-likelihood mean of a censored exponential is all the waiting over the events.
    mean = float((gave_up.sum() + served.sum()) / len(gave_up))
    if len(gave_up) < _ENOUGH_FOR_A_SHAPE or not np.ptp(gave_up):
        return Exponential(mean)

    stride = (len(gave_up) + len(served)) // _MOST_FITTED + 1
    stride = min(stride, len(gave_up) // _ENOUGH_FOR_A_SHAPE)
    gave_up = np.sort(gave_up)[stride // 2 :: stride]
    served = np.sort(served)[stride // 2 :: stride]
    data = stats.CensoredData(uncensored=gave_up, right=served)

    def aic(curve: stats.rv_continuous, parameters: int) -> float:
        log_likelihood = curve.logpdf(gave_up).sum() + curve.logsf(served).sum()
        return float(2 * parameters - 2 * log_likelihood)

    # The exponential is the simplest, so it wins a near tie.
    scores: dict[Distribution, float] = {
        Exponential(mean): aic(stats.expon(scale=mean), 1) - AIC_TIE
    }
    for family, build in (stats.weibull_min, Weibull), (stats.lognorm, Lognormal):
        with warnings.catch_warnings(action="ignore"):
            curve = family(*family.fit(data, 1.0, floc=0, scale=mean))
            moments = float(curve.mean()), float(curve.std())
            score = aic(curve, 2)
        if isfinite(score) and all(1e-9 < moment < LARGEST for moment in moments):
            scores[build(*moments)] = score
    return min(scores, key=scores.__getitem__)


def patience_of_counts(count: Floats, abandoned: Floats, wait: Floats) -> Distribution | None:
    """Return an exponential patience from each interval's arrivals, abandonments and mean wait.

    Its mean is the mean wait over the share who gave up, as in the Erlang A model.
    """
    is_known = np.isfinite(wait) & np.isfinite(abandoned)
    waited = float(count[is_known] @ wait[is_known])
    gave_up = float(abandoned[is_known].sum())
    return Exponential(waited / gave_up) if waited and gave_up else None
