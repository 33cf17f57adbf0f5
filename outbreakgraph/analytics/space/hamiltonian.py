"""One exact transition: a Hamiltonian trajectory, a step that rescales the space, and a Gibbs step."""

import numpy as np

from outbreakgraph.analytics.space.curvature import Curvature
from outbreakgraph.analytics.space.kernel import Doubles
from outbreakgraph.analytics.space.metric import Metric
from outbreakgraph.analytics.space.posterior import (
    PRIOR_SHAPE,
    Fit,
    Likelihood,
    Point,
    draw_variances,
    log_prior,
    prior_by_logs,
)

_LARGEST_LOG = 25.0  # a trajectory that gets this far has blown up
_LARGEST_JUMP = 5.0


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
        of_logs += kick * (ahead.by_logs + prior_by_logs(moved))
        moved.logs += time * of_logs / masses
        if not np.abs(moved.logs).max() < _LARGEST_LOG:
            gain = np.nan
            break
        if left:
            ahead = likelihood(moved, exact=left == 1)
    else:
        gain -= energy(moved, ahead)
    acceptance = float(np.exp(min(gain, 0))) if np.isfinite(gain) else 0.0
    if random.random() < acceptance:
        point, fit = moved, ahead
    point, fit = _rescaled(likelihood, point, fit, curvature.of_scales, random)
    return Point(point.positions, point.logs, draw_variances(point, random)), fit, acceptance


def _rescaled(
    likelihood: Likelihood, point: Point, fit: Fit, curvature: Doubles, random: np.random.Generator
) -> tuple[Point, Fit]:
    """Draw the intercept and the size of the whole space together, by a Newton step with noise.

    A larger space with a higher intercept makes nearly the same links, and trajectories follow
    that ridge only slowly. The variances grow with the space, so the walk does not resist.
    """

    def newton(at: Point, its_fit: Fit) -> Doubles:
        by_intercept = its_fit.by_logs[0] + prior_by_logs(at)[0]
        by_size = (at.positions * its_fit.by_positions).sum()
        by_size += 2 * (at.prior_scales / at.variances).sum() - 4 * PRIOR_SHAPE
        return np.linalg.solve(curvature, [by_intercept, by_size])

    noise = np.linalg.solve(np.linalg.cholesky(curvature).T, random.standard_normal(2))
    jump = newton(point, fit) + noise
    if not np.abs(jump).max() < _LARGEST_JUMP:
        return point, fit
    size = np.exp(jump[1])
    moved = Point(point.positions * size, point.logs.copy(), point.variances * size**2)
    moved.logs[0] += jump[0]
    its_fit = likelihood(moved)
    noise_back = jump + newton(moved, its_fit)
    gain = its_fit.value + log_prior(moved) - fit.value - log_prior(point)
    gain -= 4 * PRIOR_SHAPE * jump[1]  # the rest of the variances' priors
    gain += (noise @ curvature @ noise - noise_back @ curvature @ noise_back) / 2
    return (moved, its_fit) if random.exponential() > -gain else (point, fit)
