"""The preconditioner: what HMC takes the posterior's curvature to be.

For each place, that is the random walk's tridiagonal precision plus, on the diagonal, what each
day's links say about its position. So a place with no links for weeks moves along its whole path
at once, and a well-linked one in small steps. Factoring and solving take time linear in the days.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit

from outbreakgraph.analytics.networks.space.kernel import Doubles, Singles


@dataclass(frozen=True)
class Metric:
    """The positions' part is L D Lᵀ, with ones on L's diagonal. Both are days by coordinates."""

    below: Singles
    inverse_pivots: Singles
    precisions: Doubles
    """Of the walk's first positions, and of its steps."""

    @classmethod
    def of(cls, curvature: Doubles, variances: Doubles) -> "Metric":
        """`curvature` is the likelihood's, as days by places."""
        below, inverse_pivots = _factors(np.tile(curvature, 2), 1 / variances)
        return cls(below, inverse_pivots, 1 / variances)

    def momentum(self, random: np.random.Generator) -> Singles:
        noise = random.standard_normal(self.below.shape, np.float32)
        noise /= np.sqrt(self.inverse_pivots)
        noise[1:] += self.below[1:] * noise[:-1]
        return noise

    def kinetic_energy(self, momentum: Singles) -> float:
        return _kinetic_energy(momentum, self.below, self.inverse_pivots)

    def leap(
        self, positions: Doubles, momentum: Singles, gradient: Singles, kick: float, time: float
    ) -> None:
        """Push the momentum for `kick`, and then move the positions for `time`.

        The force is the likelihood's `gradient`, which is used up, plus the pull of the walk.
        """
        flat, force = positions.reshape(momentum.shape), gradient.reshape(momentum.shape)
        _leap(flat, momentum, force, self.below, self.inverse_pivots, self.precisions, kick, time)


@njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _factors(pivots: Doubles, precisions: Doubles) -> tuple[Singles, Singles]:
    first, step = precisions
    below = np.zeros(pivots.shape, np.float32)
    for day in range(len(pivots)):
        of_walk = (step if day else first) + (step if day + 1 < len(pivots) else 0)
        for i in range(pivots.shape[1]):
            share = step / pivots[day - 1, i] if day else 0.0
            below[day, i] = -share
            pivots[day, i] += of_walk - step * share
    return below, (1 / pivots).astype(np.float32)


@njit(cache=True, nogil=True, fastmath=True)
def _kinetic_energy(momentum: Singles, below: Singles, inverse_pivots: Singles) -> float:
    solved, total = np.zeros(momentum.shape[1]), 0.0
    for day in range(len(momentum)):
        for i in range(len(solved)):
            solved[i] = momentum[day, i] - below[day, i] * solved[i]
            total += solved[i] ** 2 * inverse_pivots[day, i]
    return total / 2


@njit(cache=True, nogil=True, fastmath=True)
def _leap(
    positions: Doubles,
    momentum: Singles,
    force: Singles,
    below: Singles,
    inverse_pivots: Singles,
    precisions: Doubles,
    kick: float,
    time: float,
) -> None:
    """One pass forward through the days and one back. `force` holds the solve between them."""
    days, width = momentum.shape
    carried = np.zeros(width)
    for day in range(days):
        before, here, after = (
            positions[max(day - 1, 0)],
            positions[day],
            positions[min(day + 1, days - 1)],
        )
        anchor, stiffness = 0.0 if day else precisions[0], precisions[1]
        for i in range(width):
            pull = stiffness * (before[i] + after[i] - 2 * here[i]) - anchor * here[i]
            momentum[day, i] += kick * (force[day, i] + pull)
        for i in range(width):
            carried[i] = momentum[day, i] - below[day, i] * carried[i]
            force[day, i] = carried[i] * inverse_pivots[day, i]
    carried[:] = 0
    for day in range(days - 1, -1, -1):
        for i in range(width):
            velocity = force[day, i] - carried[i]
            positions[day, i] += time * velocity
            carried[i] = below[day, i] * velocity
