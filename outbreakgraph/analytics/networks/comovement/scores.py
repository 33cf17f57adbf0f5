"""The preparedness and severity risk scores, and each place's part in them."""

import numpy as np

from outbreakgraph.analytics.data.counts import Matrix

TRUSTED_RECOVERY_RATE = 0.7  # the paper's r_R
_REFERENCE_PREVALENCE = 0.001


def active_cases(
    totals: Matrix, deaths: Matrix, recovered: Matrix, recent: Matrix
) -> tuple[Matrix, np.ndarray]:
    """The people infected now, by day and place, and the days that rest on `recent` alone.

    A place that reports fewer than 70% recovered takes the rate of the places that report more
    (the paper's equation 10). Without any such place, reports stand as they are, and a place with
    none has its `recent` cases, those of one infectious period.
    """
    totals = np.nan_to_num(totals)
    recovered_estimate = _recoveries(totals, recovered)
    still_ill = totals - recovered_estimate - np.nan_to_num(deaths)
    active = np.where(np.isnan(recovered_estimate), np.nan_to_num(recent), still_ill)
    none_reported = np.asarray(np.isnan(recovered).all(axis=1))
    return active.clip(0), none_reported


def _recoveries(totals: Matrix, recovered: Matrix) -> Matrix:
    """As reported where the rate is trusted, or where none is; elsewhere at the trusted rate."""
    trusted = (recovered >= TRUSTED_RECOVERY_RATE * totals) & (totals > 0)
    trusted_cases = np.where(trusted, totals, 0).sum(axis=1, keepdims=True)
    trusted_recoveries = np.where(trusted, recovered, 0).sum(axis=1, keepdims=True)
    rate = trusted_recoveries / np.maximum(trusted_cases, 1)
    return np.where(trusted | (trusted_cases == 0), recovered, rate * totals)


def parts(
    reached: np.ndarray, susceptible: np.ndarray, active: np.ndarray, population: np.ndarray
) -> np.ndarray:
    """Two rows, which sum to the standardised PRS = ωᵀAω and SRS = ωᵀAn.

    `reached` is Aω: the susceptible people of a vertex's neighbours. It and the next two are of
    the vertices; `population` is of every place, linked or not.
    """
    contacts = population.sum() ** 2 - (population**2).sum()
    reached = reached / (contacts or np.nan)
    return np.array([susceptible * reached, active * reached / _REFERENCE_PREVALENCE])
