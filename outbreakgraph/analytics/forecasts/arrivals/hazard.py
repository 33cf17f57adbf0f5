"""The chance of a first case: a proportional-hazards model that starts from a prior and learns.

With no arrivals seen, the weights are the prior's, which say only that each sign of exposure
counts for something. Each arrival then moves them, by Cox's partial likelihood, towards whatever
has been foretelling this outbreak: flights for one, borders for another. The level comes from the
recent rate of arrivals. Everything is fitted on the days up to the forecast's own.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_PRIOR_SD = 0.25
_WEIGHTS_HALF_LIFE_DAYS = 45
_LEVEL_HALF_LIFE_DAYS = 7
_PRIOR_DAYS_PER_ARRIVAL = 7
_DISPERSION = 2.0  # the shape of a gamma on the level, which is itself uncertain
_NEWTON_STEPS = 25


@dataclass(frozen=True)
class Past:
    """What was known on each day, up to and including that of the forecast."""

    signs: NDArray[np.float64]
    """Days by places by signs of exposure, as logs."""
    waiting: NDArray[np.bool_]
    """Days by places: not yet reached."""


def fitted_weights(past: Past, prior: np.ndarray, horizon: int) -> np.ndarray:
    """The posterior mode. An arrival is explained by the signs of up to `horizon` days before it."""
    arrived = past.waiting[:-1] & ~past.waiting[1:]
    days = np.flatnonzero(arrived.any(axis=1))
    lags = np.unique([0, horizon // 2, horizon - 1])
    recency = np.tile(
        0.5 ** ((len(arrived) - 1 - days) / _WEIGHTS_HALF_LIFE_DAYS), len(lags)
    ) / len(lags)
    signs = past.signs[np.maximum(days - lags[:, None], 0).ravel()]
    at_risk, events = (np.tile(table[days], (len(lags), 1)) for table in (past.waiting, arrived))
    observed = np.einsum("d,dp,dpk->k", recency, events, signs)
    counts = recency * events.sum(axis=1)
    weights = prior.astype(float)
    for _ in range(_NEWTON_STEPS if len(days) else 0):
        scores = np.where(at_risk, signs @ weights, -np.inf)
        chances = np.exp(scores - scores.max(axis=1, keepdims=True))
        chances /= chances.sum(axis=1, keepdims=True)
        means = np.einsum("dp,dpk->dk", chances, signs)
        centred = (signs - means[:, None]).reshape(-1, len(prior))
        information = (centred.T * (counts[:, None] * chances).ravel()) @ centred + np.eye(
            len(prior)
        ) / _PRIOR_SD**2
        step = np.linalg.solve(
            information, observed - counts @ means - (weights - prior) / _PRIOR_SD**2
        )
        weights += step / max(1, 4 * np.abs(step).max())
        if np.abs(step).max() < 1e-9:
            break
    return weights.clip(0)  # more exposure never protects


def probabilities(past: Past, weights: np.ndarray, horizon: int) -> np.ndarray:
    """For each place still waiting, the chance of a first case within `horizon` days."""
    scores = past.signs @ weights
    hazards = np.where(past.waiting, np.exp(scores - scores.max()), 0)
    recency = 0.5 ** (np.arange(len(hazards) - 1)[::-1] / _LEVEL_HALF_LIFE_DAYS)
    arrivals = recency @ (past.waiting[:-1] & ~past.waiting[1:]).sum(axis=1)
    # The prior is half an arrival, in the time that it would take at today's exposure.
    exposure = recency @ hazards[:-1].sum(axis=1) + _PRIOR_DAYS_PER_ARRIVAL / 2 * hazards[-1].sum()
    expected = horizon * hazards[-1] * (arrivals + 0.5) / (exposure or 1)
    return -np.expm1(-_DISPERSION * np.log1p(expected / _DISPERSION))
