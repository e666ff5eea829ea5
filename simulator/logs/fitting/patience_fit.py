"""How long people are willing to wait. Of those served, we know only that it was longer."""

import warnings
from math import isfinite

import numpy as np
from scipy import stats

from simulator.jit.arrays import Floats
from simulator.model.distributions import Distribution, Exponential, Lognormal, Weibull
from simulator.scenario.read.quantities import LARGEST

_ENOUGH_FOR_A_SHAPE = 30
_MOST_FITTED = 20_000
_AIC_TIE = 2


def fit_patience(gave_up: Floats, served: Floats) -> Distribution | None:
    """From the waits of each. A wait of 0 says nothing: that customer never stood in the line."""
    gave_up, served = gave_up[gave_up > 0], served[served > 0]
    if not len(gave_up):
        return None
    mean = float((gave_up.sum() + served.sum()) / len(gave_up))
    if len(gave_up) < _ENOUGH_FOR_A_SHAPE or not np.ptp(gave_up):
        return Exponential(mean)
    stride = (len(gave_up) + len(served)) // _MOST_FITTED + 1
    stride = min(stride, len(gave_up) // _ENOUGH_FOR_A_SHAPE)
    gave_up, served = (
        np.sort(gave_up)[stride // 2 :: stride],
        np.sort(served)[stride // 2 :: stride],
    )
    data = stats.CensoredData(uncensored=gave_up, right=served)

    def aic(curve: stats.rv_continuous, parameters: int) -> float:
        return float(2 * parameters - 2 * (curve.logpdf(gave_up).sum() + curve.logsf(served).sum()))

    scores: dict[Distribution, float] = {
        Exponential(mean): aic(stats.expon(scale=mean), 1) - _AIC_TIE
    }
    for family, kind in (stats.weibull_min, Weibull), (stats.lognorm, Lognormal):
        with warnings.catch_warnings(action="ignore"):
            curve = family(*family.fit(data, 1.0, floc=0, scale=mean))
            moments, score = (float(curve.mean()), float(curve.std())), aic(curve, 2)
        if isfinite(score) and all(1e-9 < moment < LARGEST for moment in moments):
            scores[kind(*moments)] = score
    return min(scores, key=scores.__getitem__)


def patience_of_counts(count: Floats, abandoned: Floats, wait: Floats) -> Distribution | None:
    """With exponential patience, its mean is the mean wait over the share who give up."""
    known = np.isfinite(wait) & np.isfinite(abandoned)
    waited, gave_up = float(count[known] @ wait[known]), float(abandoned[known].sum())
    return Exponential(waited / gave_up) if waited and gave_up else None
