"""The paper's sampler, compiled with the same vector arithmetic as the product's kernel.

Given their neighbours in time, all the even days are independent, and so are all the odd ones. So
one place's proposals for sixteen days are judged at once.
"""

from typing import Any

import numpy as np
from numba import njit

from outbreakgraph.analytics.networks.space.lanes import (
    WIDTH,
    exp2,
    inverse_sqrt,
    larger,
    load,
    log2,
    spread,
    store,
    where,
)
from outbreakgraph.analytics.networks.space.posterior import (
    PRIOR_SCALES,
    Likelihood,
    Networks,
    Point,
    walk_squares,
)

LOG2_E = np.log2(np.e)
FACTORS = 32  # this many pairs share one logarithm; float32 holds their product while β < 1.3


@njit(inline="always")
def _log_likelihood(
    work: Any, x: Any, y: Any, masks: Any, place: int, intercept: Any, terms: Any
) -> Any:
    places, value = len(masks), spread(0)
    for j in range(places):
        dx, dy = load(work, j) - x, load(work, places + j) - y
        square = dx * dx + (dy * dy + 1e-20)
        store(terms, j, larger(intercept - square * inverse_sqrt(square), -60))
    store(terms, place, spread(-60))
    for first in range(0, places, FACTORS):
        product = spread(1)
        for j in range(first, min(first + FACTORS, places)):
            value = value + where(masks[j], load(terms, j))
            product = product * (1 + exp2(load(terms, j)))
        value = value - log2(product)
    return value


@njit(nogil=True, error_model="numpy")
def _move_positions(
    z: Any,
    blocks: Any,
    masks: Any,
    beta: float,
    variances: Any,
    steps: Any,
    noise: Any,
    luck: Any,
    accepted: Any,
) -> None:
    days, _, places = z.shape
    scale, intercept = 2 * beta * places * LOG2_E, spread(2 * beta * LOG2_E)
    work, terms = np.zeros((2 * places, WIDTH), np.float32), np.zeros((places, WIDTH), np.float32)
    spare = np.zeros((3, WIDTH), np.float32)
    for block in range(len(blocks)):
        lanes = blocks[block][blocks[block] < days]
        for lane, day in enumerate(lanes):
            for at in range(2 * places):
                work[at, lane] = z[day, at // places, at % places] * scale
        for i in range(places):
            for lane, day in enumerate(lanes):
                for axis in range(2):
                    spare[axis, lane] = (
                        z[day, axis, i] + steps[day, i] * noise[day, axis, i]
                    ) * scale
            new = _log_likelihood(
                work, load(spare, 0), load(spare, 1), masks[block, i], i, intercept, terms
            )
            old = _log_likelihood(
                work, load(work, i), load(work, places + i), masks[block, i], i, intercept, terms
            )
            store(spare, 2, new - old)
            for lane, day in enumerate(lanes):
                gain = spare[2, lane] / LOG2_E
                for axis in range(2):
                    was, move = z[day, axis, i], steps[day, i] * noise[day, axis, i]
                    gain -= (
                        move
                        * (move + 2 * (was - (z[day - 1, axis, i] if day else 0)))
                        / (2 * variances[min(day, 1)])
                    )
                    if day + 1 < days:
                        gain -= move * (move + 2 * (was - z[day + 1, axis, i])) / (2 * variances[1])
                if luck[day, i] > -gain:
                    accepted[day, i] += 1
                    for axis in range(2):
                        z[day, axis, i] += steps[day, i] * noise[day, axis, i]
                        work[axis * places + i, lane] = spare[axis, lane]


class Metropolis:
    """Equal radii, in the paper's coordinates, from a given point of the posterior."""

    def __init__(self, links: np.ndarray, start: Point) -> None:
        days, self.places, _ = links.shape
        self.random, self.likelihood = np.random.default_rng(0), Likelihood(Networks.of(links))
        self.z, self.beta = start.positions / start.stretch, start.intercept / 2
        self.variances = start.variances / start.stretch**2
        self.blocks = np.array(
            [
                np.arange(first, first + 2 * WIDTH, 2)
                for parity in (0, 1)
                for first in range(parity, days, 2 * WIDTH)
            ]
        )
        padded = np.pad(links, [(0, 2 * WIDTH), (0, 0), (0, 0)])[self.blocks].transpose(0, 2, 3, 1)
        self.masks = np.ascontiguousarray(np.packbits(padded, axis=3, bitorder="little")).view(
            "<u2"
        )[..., 0]
        self.steps, self.accepted = (
            np.full((days, self.places), self.variances[1] ** 0.5),
            np.zeros((days, self.places)),
        )
        self.counts = self.places * np.array([1, days - 1])
        self.beta_step, self.beta_accepted = 0.005, 0

    def sweep(self) -> list[float]:
        random, new_beta = self.random, abs(self.beta + self.beta_step * self.random.normal())
        if random.exponential() > self._of_beta(self.beta) - self._of_beta(new_beta):
            self.beta, self.beta_accepted = new_beta, self.beta_accepted + 1
        scales, jump = (
            PRIOR_SCALES / self.places**2 + walk_squares(self.z) / 2,
            random.normal(size=2) * 2.4 / self.counts**0.5,
        )
        gain = -(2 + self.counts) * jump - scales / self.variances * np.expm1(-jump)
        self.variances = self.variances * np.exp(jump * (random.exponential(size=2) > -gain))
        noise, luck = (
            random.standard_normal(self.z.shape, np.float32),
            random.standard_exponential(self.steps.shape, np.float32),
        )
        _move_positions(
            self.z,
            self.blocks,
            self.masks,
            self.beta,
            self.variances,
            self.steps,
            noise,
            luck,
            self.accepted,
        )
        return [self.beta, *self.variances**0.5]

    def tune(self, rounds: int = 12, sweeps: int = 40) -> None:
        for _ in range(rounds):
            self.accepted[:], self.beta_accepted = 0, 0
            for _ in range(sweeps):
                self.sweep()
            self.steps *= np.exp(self.accepted / sweeps - 0.35)
            self.beta_step *= np.exp(self.beta_accepted / sweeps - 0.44)

    def _of_beta(self, beta: float) -> float:
        point = Point(self.z * (2 * beta * self.places), np.log([2 * beta]), self.variances)
        return self.likelihood(point).value - beta**2 / 200
