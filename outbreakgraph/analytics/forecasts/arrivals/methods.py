"""Every way of ranking the places not yet reached, from what was known on one day."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts.arrivals import hazard, link_prediction
from outbreakgraph.analytics.forecasts.arrivals.air import Air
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
class World:
    """The places, with their total cases on each day. Nothing later than a forecast's day is used."""

    totals: Matrix
    population: np.ndarray
    apart: Matrix
    """Places by places, in degrees."""
    radius: float
    _pairs: dict[str, Matrix] = field(default_factory=dict)

    @cached_property
    def reached(self) -> NDArray[np.bool_]:
        """Days by places: it has had a case by then."""
        return np.logical_or.accumulate(self.totals > 0)

    @cached_property
    def nearness(self) -> Matrix:
        """Days by places: the root of every place's cases, summed with less weight the further off."""
        closeness = np.nan_to_num(1 / (1 + (self.apart / _NEAR_DEGREES) ** 2))
        return np.nan_to_num(self.totals).clip(0) ** 0.5 @ closeness

    def pair_scores(self, predictor: str, random: np.random.Generator) -> Matrix:
        if predictor == "random":
            return random.random(self.apart.shape)
        if predictor not in self._pairs:
            network = link_prediction.geographic_network(self.apart, self.radius)
            self._pairs[predictor] = link_prediction.pair_scores(network, predictor)
        return self._pairs[predictor]


@dataclass(frozen=True)
class Situation:
    """What is known on the day of a forecast, and how many days ahead it looks."""

    world: World
    air: Air | None
    day: int
    eligible: NDArray[np.bool_]
    horizon: int

    @property
    def reached(self) -> NDArray[np.bool_]:
        return self.world.reached[self.day]

    @property
    def waiting(self) -> NDArray[np.bool_]:
        return self.eligible & ~self.reached

    @property
    def first_day(self) -> int:
        """The first on which any place had a case."""
        return int(self.world.reached[: self.day + 1].any(axis=1).argmax())

    @property
    def arrivals_seen(self) -> int:
        """The places reached since the first day."""
        return int(self.reached.sum() - self.world.reached[self.first_day].sum())


@dataclass(frozen=True)
class Forecast:
    probabilities: np.ndarray
    """By place: of a first case within the horizon."""
    weights: dict[str, float]
    """What each sign of exposure was found to count for."""


def scores(method: str, situation: Situation, random: np.random.Generator) -> np.ndarray:
    """A score for every place. The default's is a probability."""
    reached, air = situation.reached, situation.air
    if method == "default":
        return forecast(situation).probabilities
    if method == "random":
        return random.random(len(reached))
    if method in PREDICTORS:  # a place scores as its best link from a reached one
        return situation.world.pair_scores(method, random)[reached].max(axis=0, initial=0)
    assert air is not None
    if method == "passengers":
        return air.flows.sum(axis=0)
    if method == "risk":
        return air.risk
    if method == "connections":
        return air.connected_risk[situation.day]
    return np.exp(-effective_distance(air.flows, np.flatnonzero(reached)))


def forecast(situation: Situation, only: str | None = None) -> Forecast:
    """The default method, a hazard model. With `only`, the same model on that one sign."""
    days = slice(max(situation.day - _MEMORY_DAYS, situation.first_day), situation.day + 1)
    waiting = ~situation.world.reached[days] & situation.eligible
    exposures = _exposures(situation, days)
    prior = {only: 1.0} if only else {name: SIGNS[name] for name in SIGNS if name in exposures}
    signs = [
        _as_sign(np.broadcast_to(exposures[name], waiting.shape), situation.eligible)
        for name in prior
    ]
    past = hazard.Past(signs=np.stack(signs, axis=2), waiting=waiting)
    prior_weights = np.array(list(prior.values()))
    prior_weights /= min(prior_weights.sum(), 1)  # with signs missing, the rest still count once
    weights = hazard.fitted_weights(past, prior_weights, situation.horizon)
    return Forecast(
        probabilities=hazard.probabilities(past, weights, situation.horizon),
        weights=dict(zip(prior, weights.tolist(), strict=True)),
    )


def effective_distance(flows: Matrix, sources: np.ndarray) -> np.ndarray:
    """From the nearest source, where a leg has length 1 − ln P (Brockmann and Helbing 2013)."""
    if not len(sources):
        return np.full(len(flows), np.inf)
    shares = flows / np.maximum(flows.sum(axis=1, keepdims=True), 1e-300)
    lengths = np.where(flows > 0, 1 - np.log(np.where(flows > 0, shares, 1)), 0)
    return dijkstra(lengths, indices=sources, min_only=True)


def _exposures(situation: Situation, days: slice) -> dict[str, np.ndarray]:
    """Those of `SIGNS` that the data allow: by place, and by day too where they change."""
    world, air = situation.world, situation.air
    exposures = {
        "nearness to cases": world.nearness[days],
        "population": np.nan_to_num(world.population),
    }
    if air:
        exposures["inbound passengers"] = air.flows.sum(axis=0)
        exposures["risk with connections"] = air.connected_risk[days]
        exposures["passengers from reached places"] = world.reached[days] @ air.flows
    return exposures


def _as_sign(exposure: Matrix, eligible: NDArray[np.bool_]) -> Matrix:
    """The log of a place's exposure against the day's mean, so that no unit or total matters."""
    mean = exposure[:, eligible].mean(axis=1, keepdims=True)
    return np.log(exposure / np.where(mean > 0, mean, 1) + _FLOOR)
