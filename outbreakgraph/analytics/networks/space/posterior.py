"""The model, in the coordinates that the sampler moves in.

The paper has logit P(link) = β (2 − d (1/rᵢ + 1/rⱼ)), with radii that sum to 1, and positions that
start as N(0, τ²) and take daily steps of N(0, σ²). Here the radii are r = g / Σg, and positions are
multiplied by 2β Σg, so that

    logit P(link) = a − distance × (1/gᵢ + 1/gⱼ) / 2,     a = 2β.

It is the same posterior, but β no longer rescales the whole space, which is what made it slow.

The paper does not state its priors. Ours: β half-normal with scale 10; radii flat Dirichlet, that
is, each g exponential; τ² and σ² inverse-gamma of shape 2, with means 1/n² and 0.1/n² for n places.
"""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy import special

from outbreakgraph.analytics.networks.space import kernel
from outbreakgraph.analytics.networks.space.kernel import Doubles, Links, Packed, Singles
from outbreakgraph.analytics.networks.space.lanes import WIDTH

PRIOR_SHAPE = 2.0
PRIOR_SCALES = np.array([1.0, 0.1])
INTERCEPT_PRIOR_SD = 20.0
OVERRELAXATION = -0.85  # a step's correlation with the last, given all else
_FARTHEST_SCORE = 7.0


@dataclass(frozen=True)
class Networks:
    """The data: each day's links, packed for the kernel."""

    links: Packed
    alternate_links: tuple[Packed, Packed]
    """Those of the even days, and of as many odd ones."""
    pair_links: Packed
    """Blocks of sixteen days by places by places, with a bit for each day."""
    degrees: Doubles
    """Days by places: how many links each has."""
    quiet_days: NDArray[np.intp]
    """By place, the days before its first link. 0 for all if some pairs are held out."""
    days: int
    places: int

    @classmethod
    def of(cls, links: Links) -> "Networks":
        upper = np.triu(links == 1, 1)
        degrees = upper.sum(axis=1, dtype=float) + upper.sum(axis=2)
        days, places, _ = links.shape
        paired = np.pad(links, [(0, days % 2), (0, 0), (0, 0)], constant_values=kernel.UNSEEN)
        return cls(
            links=kernel.pack_links(links),
            alternate_links=(kernel.pack_links(paired[::2]), kernel.pack_links(paired[1::2])),
            pair_links=kernel.pack_days(upper | upper.transpose(0, 2, 1)),
            degrees=degrees,
            quiet_days=(degrees.cumsum(axis=0) == 0).sum(axis=0) * (kernel.UNSEEN not in links),
            days=days,
            places=places,
        )

    def links_of_spell(self, first: int, length: int) -> Packed:
        """Places by places, with a bit for each of up to sixteen days."""
        block, offset = divmod(first, WIDTH)
        bits = self.pair_links[block] >> offset
        if offset + length > WIDTH:
            bits |= self.pair_links[block + 1] << (WIDTH - offset)
        return bits & (2**length - 1)


@dataclass
class Point:
    positions: Doubles
    """Days by 2 by places."""
    logs: Doubles
    """log a, and then each log g if the radii are free."""
    variances: Doubles
    """Of the first positions, and of a day's step."""

    def copy(self) -> "Point":
        return Point(self.positions.copy(), self.logs.copy(), self.variances.copy())

    @property
    def places(self) -> int:
        return self.positions.shape[2]

    @property
    def intercept(self) -> float:
        return float(np.exp(self.logs[0]))

    @property
    def weights(self) -> Doubles:
        return np.exp(self.logs[1:]) if len(self.logs) > 1 else np.ones(self.places)

    @property
    def stretch(self) -> float:
        """The positions here, divided by those of the paper."""
        return self.intercept * float(self.weights.sum())

    @property
    def parameters(self) -> Doubles:
        """The paper's β, τ and σ."""
        return np.array([self.intercept / 2, *np.sqrt(self.variances) / self.stretch])

    @property
    def prior_scales(self) -> Doubles:
        return PRIOR_SCALES * (self.stretch / self.places) ** 2


class Fit(NamedTuple):
    """The log likelihood at a point, and its gradients."""

    by_day: Doubles
    by_positions: Singles
    by_logs: Doubles

    @property
    def value(self) -> float:
        return float(self.by_day.sum())


class Likelihood:
    """Called with a point, it gives the `Fit`. Each of the `threads` takes a share of the days."""

    def __init__(self, networks: Networks, pool: Executor | None = None, threads: int = 1) -> None:
        self._networks, self._links, self._pool = networks, networks.links, pool
        blocks = np.arange(len(networks.links))
        self._shares = np.array_split(blocks, min(threads, len(blocks)) if pool else 1)

    @cached_property
    def on_alternate_days(self) -> list["Likelihood"]:
        """That of the even days, and that of the odd. Both take positions for every second day."""
        return [
            Likelihood(replace(self._networks, links=links), self._pool, len(self._shares))
            for links in self._networks.alternate_links
        ]

    def __call__(self, point: Point, exact: bool = True) -> Fit:
        """Unless `exact`, there is no value, and the gradients are good to about 1%."""
        positions, logs = point.positions, point.logs
        by_day, gradient = np.empty(len(positions)), np.empty(positions.shape, np.float32)
        by_logs = np.zeros((len(self._links), len(logs)))
        sweep = kernel.compiled(exact, len(logs) > 1)
        given = self._links, positions, logs, by_day, gradient, by_logs
        others = [self._pool.submit(sweep, *given, part) for part in self._shares[1:] if self._pool]
        sweep(*given, self._shares[0])
        for other in others:
            other.result()
        return Fit(by_day, gradient, by_logs.sum(axis=0))


def log_prior(point: Point) -> float:
    """Of the positions and the logs, given the variances."""
    of_walk = -(walk_squares(point.positions) / point.variances).sum() / 2
    of_logs = (
        point.logs.sum() - (point.intercept / INTERCEPT_PRIOR_SD) ** 2 / 2 - point.weights.sum()
    )
    # The variances' priors are set in the paper's units, so they depend on the stretch.
    of_stretch = (
        4 * PRIOR_SHAPE * np.log(point.stretch) - (point.prior_scales / point.variances).sum()
    )
    return float(of_walk + of_logs + of_stretch)


@njit(cache=True, error_model="numpy")
def prior_by_logs(logs: Doubles, variances: Doubles, places: int) -> Doubles:
    """The gradient of `log_prior`. That by the positions is part of `Metric.leap`, for speed."""
    a, weights = np.exp(logs[0]), np.exp(logs[1:])
    total = weights.sum() if len(weights) else places
    by_stretch = 4 * PRIOR_SHAPE - 2 * (a * total / places) ** 2 * (PRIOR_SCALES / variances).sum()
    gradient = np.full(len(logs), 1 - (a / INTERCEPT_PRIOR_SD) ** 2 + by_stretch)
    gradient[1:] = 1 - weights + by_stretch * weights / total
    return gradient


def walk_squares(positions: Doubles) -> Doubles:
    """The sums of squares of the first positions, and of the steps."""
    return np.array([np.square(positions[0]).sum(), np.square(np.diff(positions, axis=0)).sum()])


def draw_variances(point: Point, random: np.random.Generator) -> Doubles:
    """An exact Gibbs step, from the inverse-gamma conditionals of the paper's Appendix C."""
    shapes, scales = _conditional_of_variances(point)
    return scales / random.gamma(shapes)


def overrelaxed_variances(point: Point, random: np.random.Generator) -> Doubles:
    """The same conditionals, left as they are by a step to their other side.

    The positions follow the variances and the variances the positions, so plain draws only creep.
    This is Adler's (1981) step, on the normal scores of the conditionals.
    """
    shapes, scales = _conditional_of_variances(point)
    score = special.ndtri(special.gammainc(shapes, scales / point.variances))
    if not (np.abs(score) < _FARTHEST_SCORE).all():  # the scores lose their digits out there
        return scales / random.gamma(shapes)
    score = OVERRELAXATION * score + np.sqrt(1 - OVERRELAXATION**2) * random.standard_normal(2)
    return scales / special.gammaincinv(shapes, special.ndtr(score))


def _conditional_of_variances(point: Point) -> tuple[Doubles, Doubles]:
    """Shapes and scales."""
    days, _, places = point.positions.shape
    shapes = PRIOR_SHAPE + places * np.array([1, days - 1])
    return shapes, point.prior_scales + walk_squares(point.positions) / 2
