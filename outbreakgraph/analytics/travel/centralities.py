"""The two centralities that GDS gives, for a study that needs them on many small networks.

GDS takes a third of a second for each network, nearly all of it fixed cost. Among a few hundred
countries these take milliseconds. Weights run from row to column.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from outbreakgraph.analytics.data.counts import Matrix

_DAMPING = 0.85
_MOST_ITERATIONS = 20_000
_TOLERANCE = 1e-13
_ROUNDING_SHARE = 1e-8  # a score below this share of the largest is only rounding


def pagerank(weights: Matrix) -> np.ndarray:
    """The scores sum to 1."""
    outflow = weights.sum(axis=1, keepdims=True)
    shares = weights / np.where(outflow > 0, outflow, 1)
    scores = np.linalg.solve(np.eye(len(weights)) - _DAMPING * shares.T, np.ones(len(weights)))
    return scores / scores.sum()


def eigenvector(weights: Matrix) -> np.ndarray:
    """The leading left eigenvector, of length 1. NaN without a cycle, or if two parts tie for it."""
    size = len(weights)
    component_count, _ = connected_components(weights > 0, connection="strong")
    if component_count == size:
        return np.full(size, np.nan)
    scores = np.full(size, size**-0.5)
    for _ in range(_MOST_ITERATIONS):
        fed = scores @ weights
        fed /= np.linalg.norm(fed)
        if np.abs(fed - scores).max() < _TOLERANCE:
            return np.where(fed < _ROUNDING_SHARE * fed.max(), 0, fed)
        scores = (scores + fed) / 2  # a whole step would swing for ever between two sides
    return np.full(size, np.nan)
