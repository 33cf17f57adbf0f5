"""One exact transition: a Hamiltonian trajectory, a step that rescales the space, and a Gibbs step."""

import numpy as np
from numba import njit

from outbreakgraph.analytics.networks.space import scales
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.metric import Metric
from outbreakgraph.analytics.networks.space.posterior import (
    Fit,
    Likelihood,
    Point,
    draw_variances,
    log_prior,
    prior_by_logs,
)

_LARGEST_LOG = 25.0


def transition(
    likelihood: Likelihood,
    point: Point,
    fit: Fit,
    curvature: Curvature,
    step: float,
    steps: int,
    random: np.random.Generator,
) -> tuple[Point, Fit, float]:
    """The next point, its fit, and the probability with which the trajectory's end was accepted.

    Inside the trajectory the gradients are rough. It is reversible and keeps volume all the same,
    and the test at its end uses the exact density, so they cannot bias the result.
    """
    metric, masses = Metric.of(curvature.of_positions, point.variances), curvature.of_logs
    momentum, of_logs = metric.momentum(random), random.normal(0, np.sqrt(masses))

    def energy(at: Point, its_fit: Fit) -> float:
        kinetic = metric.kinetic_energy(momentum) + (of_logs**2 / masses).sum() / 2
        return float(kinetic - its_fit.value - log_prior(at))

    gain = energy(point, fit)
    moved, ahead = point.copy(), fit
    for left in range(steps, -1, -1):
        is_end = left in (0, steps)
        kick, time = step / 2 if is_end else step, step if left else 0.0
        gradient = ahead.by_positions.copy() if is_end else ahead.by_positions
        metric.leap(moved.positions, momentum, gradient, kick, time)
        force = ahead.by_logs + prior_by_logs(moved.logs, moved.variances, moved.places)
        if not _leap_logs(moved.logs, of_logs, force, masses, kick, time):
            gain = np.nan
            break
        if left:
            ahead = likelihood(moved, exact=left == 1)
    else:
        gain -= energy(moved, ahead)
    acceptance = float(np.exp(min(gain, 0))) if np.isfinite(gain) else 0.0
    if random.random() < acceptance:
        point, fit = moved, ahead
    point, fit = scales.redraw(likelihood, point, fit, curvature.of_scales, random)
    return Point(point.positions, point.logs, draw_variances(point, random)), fit, acceptance


@njit(cache=True)
def _leap_logs(
    logs: Doubles, momentum: Doubles, force: Doubles, masses: Doubles, kick: float, time: float
) -> bool:
    """As `Metric.leap`. False if the trajectory has blown up."""
    momentum += kick * force
    logs += time * momentum / masses
    return bool((np.abs(logs) < _LARGEST_LOG).all())
