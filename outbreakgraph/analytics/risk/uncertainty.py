"""How many infections may be imported, from chance and from what is not known of the inputs."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special, stats

from outbreakgraph.errors import InputError

_DRAWS = 256
_TAILS = (0.025, 0.975)
_ROWS_AT_ONCE = 4096


@dataclass(frozen=True)
class Ranges:
    """Factors on the expected number: under-reporting is log-uniform, and occupancy uniform."""

    under_reporting: tuple[float, float]
    occupancy: tuple[float, float]

    def __post_init__(self) -> None:
        for name, (low, high) in vars(self).items():
            if not 0 < low <= high < np.inf:
                raise InputError(
                    f"--{name.replace('_', '-')}-range must be two numbers above 0, the lower first."
                )

    def factors(self, seed: int) -> np.ndarray:
        """A Latin hypercube. One set serves every row, a scenario and its baseline alike."""
        random = np.random.default_rng(seed)
        first, second = (
            (random.permutation(_DRAWS) + random.random(_DRAWS)) / _DRAWS for _ in range(2)
        )
        (low, high), (least, most) = self.under_reporting, self.occupancy
        return low * (high / low) ** first * (least + (most - least) * second)


def importations(expected: np.ndarray, factors: np.ndarray) -> dict[str, np.ndarray]:
    """The chance of at least one, and the central 95% of their number.

    The number is Poisson for each factor. That part is computed exactly, not drawn.
    """
    chance, bounds = np.zeros(len(expected)), np.zeros((2, len(expected)), np.int64)
    for start in range(0, len(expected), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        means = expected[rows, None] * factors
        chance[rows] = -np.expm1(-means).mean(axis=1)
        for bound, tail in zip(bounds, _TAILS, strict=True):
            above_none = 1 - chance[rows] < tail
            bound[rows][above_none] = _quantile(means[above_none], tail)
    return {"probability": chance, "low": bounds[0], "high": bounds[1]}


def outbreak_size(exported: int, chance_of_export: float) -> tuple[float, float, float]:
    """The cases at the origin, with the 95% likelihood-ratio interval (Imai et al. 2020)."""
    k, p = exported, chance_of_export

    def log_likelihood(cases: float) -> float:
        return (
            special.gammaln(cases + 1) - special.gammaln(cases - k + 1) + (cases - k) * np.log1p(-p)
        )

    def margin(cases: float) -> float:
        return log_likelihood(cases) - log_likelihood(k / p) + stats.chi2.ppf(0.95, 1) / 2

    low = optimize.brentq(margin, k, k / p) if margin(k) < 0 else k
    return k / p, low, optimize.brentq(margin, k / p, (10 * k + 10) / p)


def _quantile(means: np.ndarray, tail: float) -> np.ndarray:
    """By bisection: the least count at which each row's mixture of Poissons reaches `tail`."""
    largest = means.max(axis=1, initial=0)
    low, high = (
        np.zeros(len(means), np.int64),
        (largest + 3 * np.sqrt(largest) + 3).astype(np.int64),
    )
    while len(open_ := np.flatnonzero(low < high)):
        middle = (low[open_] + high[open_]) // 2
        enough = special.pdtr(middle[:, None], means[open_]).mean(axis=1) >= tail
        high[open_[enough]], low[open_[~enough]] = middle[enough], middle[~enough] + 1
    return low
