"""The geographic network of Colliri and Zhao (2020), and its link predictors, as matrix algebra."""

import numpy as np

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.places.distance import kilometres

PREDICTORS = ("common-neighbours", "adamic-adar", "rooted-pagerank", "simrank")
KM_PER_DEGREE = 111.195

_DAMPING = 0.85
_SIMRANK_DECAY = 0.8
_SIMRANK_ROUNDS = 32  # the error is under 0.8³², or 0.001


def degrees_apart(
    latitude: np.ndarray, longitude: np.ndarray, distance: str = "great-circle"
) -> Matrix:
    """In degrees of arc, or as the paper has it, in plain degrees, which break at the date line."""
    if distance == "degrees":
        return np.hypot(latitude[:, None] - latitude, longitude[:, None] - longitude)
    return kilometres(latitude[:, None], longitude[:, None], latitude, longitude) / KM_PER_DEGREE


def geographic_network(apart: Matrix, radius: float) -> Matrix:
    """Each place is linked to all within the radius, or else to its nearest neighbour."""
    apart = np.where(np.eye(len(apart), dtype=bool) | np.isnan(apart), np.inf, apart)
    linked = apart <= radius
    lonely = np.flatnonzero(~linked.any(axis=1) & np.isfinite(apart).any(axis=1))
    linked[lonely, apart[lonely].argmin(axis=1)] = True
    return (linked | linked.T).astype(float)


def pair_scores(network: Matrix, predictor: str) -> Matrix:
    """How likely each missing link is. Existing links, and a place with itself, score 0."""
    degree = network.sum(axis=1)
    identity = np.eye(len(network))
    step = network / np.maximum(degree, 1)[:, None]
    if predictor == "common-neighbours":
        scores = network @ network
    elif predictor == "adamic-adar":
        scores = network / np.log(np.maximum(degree, 2)) @ network
    elif predictor == "rooted-pagerank":
        rooted = (1 - _DAMPING) * np.linalg.inv(identity - _DAMPING * step)
        scores = rooted + rooted.T
    else:
        scores = identity
        for _ in range(_SIMRANK_ROUNDS):
            scores = _SIMRANK_DECAY * (step @ scores @ step.T)
            np.fill_diagonal(scores, 1)
    return np.where(network + identity > 0, 0, scores.round(12))
