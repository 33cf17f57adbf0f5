"""An outbreak's size, from the cases that it has exported (Imai et al. 2020)."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

_CONFIDENCE = 0.95


class Size(NamedTuple):
    estimate: float
    low: float
    high: float


def chance_of_export(passengers_a_day: float, population: float, days_to_detection: float) -> float:
    """The chance that a case flies abroad before it is detected; NaN with no population."""
    if not population:
        return np.nan
    return passengers_a_day * days_to_detection / population


def outbreak_size(exported: int, chance: float) -> Size:
    """The cases at the origin, with the 95% likelihood-ratio interval.

    Of N cases, each exported with `chance` p, the number `exported` k is Binomial(N, p). The estimate
    is k / p. The interval holds each N whose log-likelihood is within χ²(1) / 2 of the estimate's.
    """
    estimate = exported / chance
    allowed_drop = stats.chi2.ppf(_CONFIDENCE, df=1) / 2

    def log_likelihood(cases: float) -> float:
        """ln(N! / (N − k)!) + (N − k) ln(1 − p), which leaves out the terms without N."""
        stayed = cases - exported
        return special.gammaln(cases + 1) - special.gammaln(stayed + 1) + stayed * np.log1p(-chance)

    def margin(cases: float) -> float:
        """Above 0 inside the interval, and below 0 outside."""
        return log_likelihood(cases) - log_likelihood(estimate) + allowed_drop

    # There cannot be fewer cases than were exported.
    low = optimize.brentq(margin, exported, estimate) if margin(exported) < 0 else exported
    surely_too_many = 10 * (exported + 1) / chance
    high = optimize.brentq(margin, estimate, surely_too_many)
    return Size(estimate=estimate, low=low, high=high)
