"""One exact transition: a Hamiltonian trajectory, a step that rescales the space, and a Gibbs step."""

import numpy as np
from numba import njit

from outbreakgraph.analytics.networks.space import scales
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.kernel import Doubles, Singles
from outbreakgraph.analytics.networks.space.metric import Metric
from outbreakgraph.analytics.networks.space.posterior import (
    Fit,
    Likelihood,
    Point,
    log_prior,
    overrelaxed_variances,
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
    metric = Metric.of(curvature.of_positions, point.variances)
    masses = curvature.of_logs
    momentum = metric.momentum(random)
    momentum_of_logs = random.normal(0, np.sqrt(masses))

    def energy(at: Point, its_fit: Fit) -> float:
        kinetic = metric.kinetic_energy(momentum) + (momentum_of_logs**2 / masses).sum() / 2
        return float(kinetic - its_fit.value - log_prior(at))

    def leap(at: Point, its_fit: Fit, gradient: Singles, kick: float, time: float) -> bool:
        """Change the momenta and `at` in place, and use up `gradient`. False if they blow up."""
        metric.leap(at.positions, momentum, gradient, kick, time)
        force = its_fit.by_logs + prior_by_logs(at.logs, at.variances, at.places)
        return _leap_logs(at.logs, momentum_of_logs, force, masses, kick, time)

    def trajectory() -> tuple[Point, Fit] | None:
        """Leapfrog: half a kick, whole ones between the moves, and half a kick to end."""
        at = point.copy()
        # The fits at the two ends may be kept, so their gradients are copied.
        if not leap(at, fit, fit.by_positions.copy(), kick=step / 2, time=step):
            return None
        for _ in range(steps - 1):
            rough = likelihood(at, exact=False)
            if not leap(at, rough, rough.by_positions, kick=step, time=step):
                return None
        last = likelihood(at)
        if not leap(at, last, last.by_positions.copy(), kick=step / 2, time=0.0):
            return None
        return at, last

    first_energy = energy(point, fit)
    end = trajectory()
    acceptance = 0.0
    if end is not None:
        gain = first_energy - energy(*end)
        if np.isfinite(gain):
            acceptance = float(np.exp(min(gain, 0)))
    if random.random() < acceptance and end is not None:
        point, fit = end
    point, fit = scales.redraw(likelihood, point, fit, curvature.of_scales, random)
    point, fit = scales.wander(likelihood, point, fit, curvature.of_scales, random)
    return Point(point.positions, point.logs, overrelaxed_variances(point, random)), fit, acceptance


@njit(cache=True)
def _leap_logs(
    logs: Doubles, momentum: Doubles, force: Doubles, masses: Doubles, kick: float, time: float
) -> bool:
    """As `Metric.leap`. False if the trajectory has blown up."""
    momentum += kick * force
    logs += time * momentum / masses
    return bool((np.abs(logs) < _LARGEST_LOG).all())
