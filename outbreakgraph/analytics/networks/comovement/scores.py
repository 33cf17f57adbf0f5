"""The preparedness and severity risk scores, and each place's part in them."""

from typing import Any

import numpy as np

from outbreakgraph.analytics.data.counts import Matrix

TRUSTED_RECOVERY_RATE = 0.7  # the paper's r_R
_REFERENCE_PREVALENCE = 0.001


def active_cases(
    totals: Matrix, deaths: Matrix, recovered: Matrix, recent: Matrix
) -> tuple[Matrix, Any]:
    """The people infected now, by day and place, and the days that rest on `recent` alone.

    A place that reports fewer than 70% recovered takes the rate of the places that report more
    (the paper's equation 10). Without any such place, reports stand as they are, and a place with
    none has its `recent` cases, those of one infectious period.
    """
    totals = np.nan_to_num(totals)
    trusted = (recovered >= TRUSTED_RECOVERY_RATE * totals) & (totals > 0)
    counted = np.where(trusted, totals, 0).sum(axis=1, keepdims=True)
    world_rate = np.where(trusted, recovered, 0).sum(axis=1, keepdims=True) / np.maximum(counted, 1)
    imputed = np.where(trusted | (counted == 0), recovered, world_rate * totals)
    active = np.where(
        np.isnan(imputed), np.nan_to_num(recent), totals - imputed - np.nan_to_num(deaths)
    )
    return active.clip(0), np.isnan(recovered).all(axis=1)


def parts(
    links: np.ndarray, susceptible: np.ndarray, active: np.ndarray, population: np.ndarray
) -> np.ndarray:
    """Two rows, which sum to the standardised PRS = ωᵀAω and SRS = ωᵀAn.

    The first three arguments are of the vertices; `population` is of every place, linked or not.
    """
    contacts = population.sum() ** 2 - (population**2).sum()
    reached = links @ susceptible / (contacts or np.nan)
    return np.array([susceptible * reached, active * reached / _REFERENCE_PREVALENCE])
