"""How fast risk grows, and so how long a cut in it lasts."""

import numpy as np

_NONE_LEFT = 1e-12  # a smaller share of the risk is rounding


def growth_per_day(daily_risk: np.ndarray) -> float:
    """The exponential rate r from the first day to the last; NaN if either has no risk."""
    first, last = daily_risk[0], daily_risk[-1]
    if not (first > 0 and last > 0):
        return np.nan
    days = len(daily_risk) - 1
    return float(np.log(last / first) / days)


def delay_days(share_removed: np.ndarray, rate_per_day: float) -> np.ndarray:
    """The days until growth makes good the risk removed: −ln(1 − share) / r.

    NaN if the risk is not growing, or none is left.
    """
    if not rate_per_day > 0:
        return np.full(len(share_removed), np.nan)
    share_left = np.where(share_removed < 1 - _NONE_LEFT, 1 - share_removed, np.nan)
    return -np.log(share_left) / rate_per_day + 0.0  # adding 0 turns −0 into 0
