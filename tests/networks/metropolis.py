"""The sampler of Chu et al. (2021), written plainly in the paper's own coordinates, as a reference."""

import math

import numpy as np
from numba import njit


@njit
def log_posterior(links, z, beta, tau2, sigma2, radii):
    days, places, _ = z.shape
    total = -(beta**2) / 200
    for variance, scale in ((tau2, 1 / places**2), (sigma2, 0.1 / places**2)):
        total -= 3 * math.log(variance) + scale / variance
    for t in range(days):
        for i in range(places):
            variance = sigma2 if t else tau2
            for axis in range(2):
                step = z[t, i, axis] - (z[t - 1, i, axis] if t else 0)
                total -= step**2 / (2 * variance) + math.log(variance) / 2
            for j in range(i):
                distance = math.hypot(z[t, i, 0] - z[t, j, 0], z[t, i, 1] - z[t, j, 1])
                logit = beta * (2 - distance * (1 / radii[i] + 1 / radii[j]))
                total += links[t, i, j] * logit - math.log1p(math.exp(logit))
    return total


@njit
def log_dirichlet(x, concentration):
    total = 0.0
    for i in range(len(x)):
        total += (concentration[i] - 1) * math.log(x[i]) - math.lgamma(concentration[i])
    return total


@njit
def sample(links, free_radii, sweeps):
    """Rows of β, τ, σ, the first radius, and the first two places' distance on the last day."""
    np.random.seed(0)
    days, places, _ = links.shape
    z, radii = np.random.normal(0, 0.1, (days, places, 2)), np.full(places, 1 / places)
    values = np.array([1.0, 0.02, 0.005])  # β, τ², σ²
    now = log_posterior(links, z, values[0], values[1], values[2], radii)
    draws = np.empty((sweeps, 5))
    for sweep in range(sweeps):
        for k in range(3):
            new, jump = values.copy(), np.random.normal(0, 0.5)
            new[k] *= math.exp(jump)
            then = log_posterior(links, z, new[0], new[1], new[2], radii)
            if math.log(np.random.random()) < then - now + jump:
                values, now = new, then
        if free_radii:
            other = np.random.dirichlet(40 * radii + 1)
            then = log_posterior(links, z, values[0], values[1], values[2], other)
            balance = log_dirichlet(radii, 40 * other + 1) - log_dirichlet(other, 40 * radii + 1)
            if math.log(np.random.random()) < then - now + balance:
                radii, now = other, then
        for t in range(days):
            for i in range(places):
                old = z[t, i].copy()
                z[t, i] += np.random.normal(0, 0.06, 2)
                then = log_posterior(links, z, values[0], values[1], values[2], radii)
                if math.log(np.random.random()) < then - now:
                    now = then
                else:
                    z[t, i] = old
        gap = math.hypot(z[-1, 0, 0] - z[-1, 1, 0], z[-1, 0, 1] - z[-1, 1, 1])
        draws[sweep] = values[0], math.sqrt(values[1]), math.sqrt(values[2]), radii[0], gap
    return draws
