"""How sharply the posterior falls away from a point: the Fisher information that sizes each move."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.posterior import PRIOR_SHAPE, Point

_OF_PRIORS = 8 * PRIOR_SHAPE  # of the log stretch, through the priors of the two variances


@dataclass
class Curvature:
    of_positions: Doubles
    """Days by places: that of the links alone, along either axis."""
    of_logs: Doubles
    of_scales: Doubles
    """Two by two: of log a, and of the log of a factor on all positions."""

    @classmethod
    def at(cls, point: Point) -> "Curvature":
        a = point.intercept
        of_positions, by_weight, moments = _information(point.positions, a, 1 / point.weights)
        of_links = np.array([[a * a * moments[0], -a * moments[1]], [-a * moments[1], moments[2]]])
        of_priors = _OF_PRIORS * np.array([[1, -1], [-1, 1]]) + np.eye(2)
        of_scales = of_links + of_priors
        of_weights = by_weight + point.weights + 1
        of_logs = np.array([of_scales[0, 0], *of_weights])[: len(point.logs)]
        return cls(of_positions=of_positions, of_logs=of_logs, of_scales=of_scales)

    def blend(self, other: "Curvature", weight: float) -> None:
        for name, own in vars(self).items():
            own += weight * (getattr(other, name) - own)


@njit(cache=True, nogil=True, fastmath=True)
def _information(
    positions: Doubles, intercept: float, slopes: Doubles
) -> tuple[Doubles, Doubles, Doubles]:
    """By place and day; by radius; and the sums of p (1 − p) times powers 0 to 2 of a − logit."""
    days, _, places = positions.shape
    found, by_weight, moments = np.zeros((days, places)), np.zeros(places), np.zeros(3)
    for day in range(days):
        x, y = positions[day]
        for i in range(places):
            for j in range(i):
                distance = np.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2)
                steepness = (slopes[i] + slopes[j]) / 2
                against = steepness * distance
                odds = np.exp(min(intercept - against, 30.0))
                variance = odds / (1 + odds) ** 2
                moments[0] += variance
                moments[1] += variance * against
                moments[2] += variance * against**2
                for end in (i, j):
                    found[day, end] += variance * steepness**2 / 2  # half for each axis
                    by_weight[end] += variance * (distance * slopes[end] / 2) ** 2
    return found, by_weight, moments
