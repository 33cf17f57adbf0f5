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


@njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _information(
    positions: Doubles, intercept: float, slopes: Doubles
) -> tuple[Doubles, Doubles, Doubles]:
    """By place and day; by radius; and the sums of p (1 − p) times powers 0 to 2 of a − logit."""
    days, _, places = positions.shape
    found, by_weight, moments = np.zeros((days, places)), np.zeros(places), np.zeros(3)
    for day in range(days):
        x, y, of_day = positions[day, 0], positions[day, 1], found[day]
        for i in range(places):
            own = own_weight = count = first = second = 0.0
            for j in range(i):
                distance = np.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2)
                steepness = (slopes[i] + slopes[j]) / 2
                against = steepness * distance
                variance = _link_variance(intercept - against)
                count += variance
                first += variance * against
                second += variance * against**2
                of_axis = variance * steepness**2 / 2  # half for each
                own += of_axis
                of_day[j] += of_axis
                own_weight += variance * (distance * slopes[i] / 2) ** 2
                by_weight[j] += variance * (distance * slopes[j] / 2) ** 2
            of_day[i] += own
            by_weight[i] += own_weight
            moments[0] += count
            moments[1] += first
            moments[2] += second
    return found, by_weight, moments


@njit(fastmath=True, error_model="numpy")
def _link_variance(logit: float) -> float:
    """p (1 − p). Numba has no vector exp, so this takes a short series to the 32nd power."""
    x = min(abs(logit), 30.0) / 32
    odds = (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x / 24)))) ** 32
    return odds / (1 + odds) ** 2
