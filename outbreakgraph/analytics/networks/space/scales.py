"""Moves of the intercept and of the size of the whole space, together.

A larger space with a higher intercept makes nearly the same links, and trajectories follow that
ridge only slowly. Here the variances grow with the space, so the random walk does not resist.
A jump is the change in log a, and the log of the factor on all positions.
"""

import numpy as np

from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.posterior import (
    OVERRELAXATION,
    PRIOR_SHAPE,
    Fit,
    Likelihood,
    Point,
    log_prior,
    prior_by_logs,
)

_LARGEST_JUMP = 5.0
_WIDE_SPREAD = 0.1  # of log β
_WANDER_SPREADS = 2.4  # the best step for a random walk in one dimension


def newton_jump(point: Point, fit: Fit, curvature: Doubles) -> Doubles:
    by_intercept = fit.by_logs[0] + prior_by_logs(point.logs, point.variances, point.places)[0]
    by_size = (point.positions * fit.by_positions).sum()
    by_size += 2 * (point.prior_scales / point.variances).sum() - 4 * PRIOR_SHAPE
    return np.linalg.solve(curvature, [by_intercept, by_size])


def jumped(point: Point, jump: Doubles) -> Point:
    size = np.exp(jump[1])
    moved = Point(point.positions * size, point.logs.copy(), point.variances * size**2)
    moved.logs[0] += jump[0]
    return moved


def redraw(
    likelihood: Likelihood, point: Point, fit: Fit, curvature: Doubles, random: np.random.Generator
) -> tuple[Point, Fit]:
    """An exact Metropolis-Hastings step. It proposes to overshoot Newton's jump, with some noise."""
    reach, spread = 1 - OVERRELAXATION, np.sqrt(1 - OVERRELAXATION**2)
    noise = np.linalg.solve(np.linalg.cholesky(curvature).T, random.standard_normal(2))
    jump = reach * newton_jump(point, fit, curvature) + spread * noise
    if not np.abs(jump).max() < _LARGEST_JUMP:
        return point, fit
    moved = jumped(point, jump)
    its_fit = likelihood(moved)
    noise_back = (jump + reach * newton_jump(moved, its_fit, curvature)) / spread
    gain = _gain(point, fit, moved, its_fit, jump)
    gain += (noise @ curvature @ noise - noise_back @ curvature @ noise_back) / 2
    return (moved, its_fit) if random.exponential() > -gain else (point, fit)


def wander(
    likelihood: Likelihood, point: Point, fit: Fit, curvature: Doubles, random: np.random.Generator
) -> tuple[Point, Fit]:
    """A plain Metropolis step of β alone, where the links say so little that Newton's jumps fail."""
    spread = 1 / np.sqrt(curvature.sum())
    if spread < _WIDE_SPREAD:
        return point, fit
    jump = np.full(2, random.normal(0, _WANDER_SPREADS * spread))
    moved = jumped(point, jump)
    its_fit = likelihood(moved)
    gain = _gain(point, fit, moved, its_fit, jump)
    return (moved, its_fit) if random.exponential() > -gain else (point, fit)


def _gain(point: Point, fit: Fit, moved: Point, its_fit: Fit, jump: Doubles) -> float:
    """The log of the posterior's ratio over a jump."""
    gain = its_fit.value + log_prior(moved) - fit.value - log_prior(point)
    return float(gain - 4 * PRIOR_SHAPE * jump[1])  # the rest of the variances' priors
