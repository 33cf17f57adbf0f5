"""Running sums over draws, so that memory does not grow with their number.

A draw may be turned, mirrored or shifted on any day without changing the likelihood, so each day
is aligned by Procrustes before positions are added up. Distances need no such care.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray

from outbreakgraph.analytics.networks.space.kernel import Doubles, Links
from outbreakgraph.analytics.networks.space.posterior import Networks, Point

DISTANCE, SQUARED_DISTANCE, PROBABILITY = range(3)  # the layers of `Tallies.pairs`


@dataclass
class Tallies:
    """Sums, or after `pooled`, means. All are in the paper's units."""

    count: int
    positions: Doubles
    squared_lengths: Doubles
    radii: Doubles
    """The radii, and their squares."""
    pairs: NDArray[np.float32]
    """Distance, its square and the link's probability, each as days by pairs i < j."""


def by_pair(links: Links) -> Links:
    """From days by places by places, to days by pairs i < j, in the order of `Tallies.pairs`."""
    rows, columns = np.triu_indices(links.shape[1], 1)
    return links[:, rows, columns]


def empty(networks: Networks) -> Tallies:
    days, places = networks.days, networks.places
    return Tallies(
        count=0,
        positions=np.zeros((days, 2, places)),
        squared_lengths=np.zeros((days, places)),
        radii=np.zeros((2, places)),
        pairs=np.zeros((3, days, places * (places - 1) // 2), np.float32),
    )


def add(tallies: Tallies, point: Point) -> None:
    positions = (point.positions - point.positions.mean(axis=2, keepdims=True)) / point.stretch
    tallies.positions += aligned(positions, tallies.positions) if tallies.count else positions
    tallies.squared_lengths += np.square(positions).sum(axis=1)
    tallies.radii += (point.weights / point.weights.sum()) ** [[1], [2]]
    odds = _add_distances(
        point.positions, point.intercept, 1 / point.weights, point.stretch, tallies.pairs
    )
    np.exp(odds, out=odds)  # NumPy's is many times quicker than Numba's
    odds += 1
    tallies.pairs[PROBABILITY] += np.reciprocal(odds, out=odds)
    tallies.count += 1


def pooled(chains: list[Tallies]) -> Tallies:
    """The means over all chains, with each day turned to follow the one before most closely."""
    count = sum(chain.count for chain in chains)
    turned = [aligned(chain.positions, chains[0].positions) for chain in chains]
    positions = np.sum(turned, axis=0) / count
    for day in range(1, len(positions)):
        positions[day] = aligned(positions[day], positions[day - 1])
    return Tallies(
        count=count,
        positions=positions,
        squared_lengths=np.mean([chain.squared_lengths / chain.count for chain in chains], axis=0),
        radii=np.mean([chain.radii / chain.count for chain in chains], axis=0),
        pairs=np.mean([chain.pairs / chain.count for chain in chains], axis=0),
    )


def r_hats(chains: list[Tallies]) -> Doubles:
    """Days by places: the median R-hat of a place's distances to the others. NaN for one chain."""
    days, places = chains[0].squared_lengths.shape
    found = np.full((days, places), np.nan)
    if len(chains) < 2:
        return found
    rows, columns = np.triu_indices(places, 1)
    between_places = np.zeros((places, places))
    for day in range(days):
        means = np.array([chain.pairs[:, day] / chain.count for chain in chains], float)
        within = (means[:, SQUARED_DISTANCE] - means[:, DISTANCE] ** 2).mean(axis=0)
        apart = means[:, DISTANCE].var(axis=0, ddof=1)
        of_pairs = np.sqrt(1 + apart / within.clip(np.finfo(np.float32).tiny))
        between_places[rows, columns] = between_places[columns, rows] = of_pairs
        found[day] = np.median(np.sort(between_places)[:, 1:], axis=1)  # all but its own 0
    return found


def aligned(positions: Doubles, reference: Doubles) -> Doubles:
    """Centred positions, turned or mirrored to lie closest to the reference, day by day."""
    left, _, right = np.linalg.svd(reference @ positions.swapaxes(-1, -2))
    return left @ right @ positions


@njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _add_distances(
    positions: Doubles, intercept: float, slopes: Doubles, stretch: float, sums: NDArray[np.float32]
) -> NDArray[np.float32]:
    """Return the log of the odds against each link."""
    against = np.empty(sums.shape[1:], np.float32)
    for day in range(len(positions)):
        x, y = positions[day, 0], positions[day, 1]
        first = 0
        for i in range(len(x)):
            later_x, later_y, later_slopes = x[i + 1 :], y[i + 1 :], slopes[i + 1 :]
            distances, squares = sums[DISTANCE, day, first:], sums[SQUARED_DISTANCE, day, first:]
            logs = against[day, first:]
            for j in range(len(later_x)):
                distance = np.sqrt((x[i] - later_x[j]) ** 2 + (y[i] - later_y[j]) ** 2)
                distances[j] += distance / stretch
                squares[j] += (distance / stretch) ** 2
                logs[j] = min(distance * (slopes[i] + later_slopes[j]) / 2 - intercept, 50.0)
            first += len(later_x)
    return against
