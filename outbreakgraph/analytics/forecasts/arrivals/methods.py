"""Every way of ranking the places not yet reached, from what was known on one day."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts.arrivals import hazard, link_prediction
from outbreakgraph.analytics.forecasts.arrivals.link_prediction import PREDICTORS

BY_AIR = ("passengers", "risk", "connections", "effective-distance")
METHODS = ("default", *BY_AIR, *PREDICTORS, "random")

# The prior weight of each sign of exposure. They were set by reasoning and not fitted: exposure
# should count about once in all, most of it through flights from where the cases are.
SIGNS = {
    "inbound passengers": 0.35,
    "risk with connections": 0.35,
    "passengers from reached places": 0.15,
    "nearness to cases": 0.25,
    "population": 0.05,
}
_MEMORY_DAYS = 180
_FLOOR = 0.02  # of the mean: no place is wholly out of reach
_NEAR_DEGREES = 4.0


@dataclass(frozen=True)
class Air:
    """One day's traffic between the places, and the risk that it would carry on each day so far."""

    flows: Matrix
    risk: np.ndarray
    connected_risk: Matrix
    """Days by places."""


@dataclass(frozen=True)
class World:
    """The places, with their total cases on each day. Nothing later than a forecast's day is used."""

    totals: Matrix
    population: np.ndarray
    apart: Matrix
    radius: float
    _pairs: dict[str, Matrix] = field(default_factory=dict)

    @cached_property
    def reached(self) -> NDArray[np.bool_]:
        return np.logical_or.accumulate(self.totals > 0)

    @cached_property
    def nearness(self) -> Matrix:
        closeness = np.nan_to_num(1 / (1 + (self.apart / _NEAR_DEGREES) ** 2))
        return np.nan_to_num(self.totals).clip(0) ** 0.5 @ closeness

    def pair_scores(self, predictor: str, random: np.random.Generator) -> Matrix:
        if predictor == "random":
            return random.random(self.apart.shape)
        if predictor not in self._pairs:
            network = link_prediction.geographic_network(self.apart, self.radius)
            self._pairs[predictor] = link_prediction.pair_scores(network, predictor)
        return self._pairs[predictor]


def scores(
    method: str,
    world: World,
    air: Air | None,
    day: int,
    eligible: NDArray[np.bool_],
    horizon: int,
    random: np.random.Generator,
) -> np.ndarray:
    """A score for every place. The default's is a probability."""
    reached = world.reached[day]
    if method == "default":
        return forecast(world, air, day, eligible, horizon)[0]
    if method == "random":
        return random.random(len(reached))
    if method in PREDICTORS:
        return world.pair_scores(method, random)[reached].max(axis=0, initial=0)
    assert air is not None
    if method == "effective-distance":
        return np.exp(-effective_distance(air.flows, np.flatnonzero(reached)))
    return {
        "passengers": air.flows.sum(axis=0),
        "risk": air.risk,
        "connections": air.connected_risk[day],
    }[method]


def forecast(
    world: World,
    air: Air | None,
    day: int,
    eligible: NDArray[np.bool_],
    horizon: int,
    only: str | None = None,
) -> tuple[np.ndarray, dict[str, float]]:
    """Probabilities, and the weights learned. With `only`, the same model on that one sign."""
    days = slice(
        max(day - _MEMORY_DAYS, int(world.reached[: day + 1].any(axis=1).argmax())), day + 1
    )
    reached = world.reached[days]
    exposures = {
        "nearness to cases": world.nearness[days],
        "population": np.nan_to_num(world.population),
    }
    if air:
        exposures |= {
            "inbound passengers": air.flows.sum(axis=0),
            "risk with connections": air.connected_risk[days],
            "passengers from reached places": reached @ air.flows,
        }
    prior = {only: 1.0} if only else {name: SIGNS[name] for name in SIGNS if name in exposures}
    signs = np.stack(
        [_as_sign(np.broadcast_to(exposures[name], reached.shape), eligible) for name in prior],
        axis=2,
    )
    past = hazard.Past(signs, ~reached & eligible)
    start = np.array(list(prior.values()))
    weights = hazard.fitted_weights(past, start / min(start.sum(), 1), horizon)
    return hazard.probabilities(past, weights, horizon), dict(
        zip(prior, weights.tolist(), strict=True)
    )


def effective_distance(flows: Matrix, sources: np.ndarray) -> np.ndarray:
    """From the nearest source, where a leg has length 1 − ln P (Brockmann and Helbing 2013)."""
    if not len(sources):
        return np.full(len(flows), np.inf)
    shares = flows / np.maximum(flows.sum(axis=1, keepdims=True), 1e-300)
    lengths = np.where(flows > 0, 1 - np.log(np.where(flows > 0, shares, 1)), 0)
    return dijkstra(lengths, indices=sources, min_only=True)


def top_links(
    pairs: Matrix, reached: NDArray[np.bool_], waiting: NDArray[np.bool_]
) -> tuple[np.ndarray, np.ndarray]:
    """The paper's protocol: each link from a reached place to a waiting one, and its target."""
    return pairs[np.ix_(reached, waiting)].ravel(), np.tile(np.flatnonzero(waiting), reached.sum())


def _as_sign(exposure: Matrix, eligible: NDArray[np.bool_]) -> Matrix:
    """The log of a place's exposure against the day's mean, so that no unit or total matters."""
    mean = exposure[:, eligible].mean(axis=1, keepdims=True)
    return np.log(exposure / np.where(mean > 0, mean, 1) + _FLOOR)
