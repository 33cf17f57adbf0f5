"""Every way of ranking the places not yet reached, from what was known on one day."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import dijkstra

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts.arrivals import hazard, link_prediction
from outbreakgraph.analytics.forecasts.arrivals.air import Air
from outbreakgraph.analytics.forecasts.arrivals.level import Level, chances
from outbreakgraph.analytics.forecasts.arrivals.link_prediction import PREDICTORS
from outbreakgraph.analytics.forecasts.weekly import growth

BY_AIR = ("passengers", "risk", "connections", "effective-distance")
METHODS = ("default", *BY_AIR, *PREDICTORS, "random")

# The prior weight of each sign of exposure. They were set by reasoning and not fitted: exposure
# should count about once in all, most of it through journeys from where the cases are.
SIGNS = {
    "inbound travellers": 0.35,
    "risk with connections": 0.1,
    "journeys from cases": 0.2,
    "journeys from places long reached": 0.2,
    "nearness to cases": 0.25,
    "cases across a land border": 0.15,
    "population": 0.05,
}
FINDS_SOONER, _FINDS_SOONER_PRIOR = "high income", 0.3  # not of exposure, but of detection
_ESTABLISHED_DAYS = 30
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
    by_land: NDArray[np.bool_]
    """Places by places: they are in one country, or in two that share a border."""
    radius: float
    is_high_income: NDArray[np.bool_]
    final_totals: Matrix
    """By today's figures, where `totals` are as they were known. They only score a backtest."""
    _pairs: dict[str, Matrix] = field(default_factory=dict)

    @cached_property
    def reached(self) -> NDArray[np.bool_]:
        """Days by places: it has had a case by then."""
        return np.logical_or.accumulate(self.totals > 0)

    @cached_property
    def reached_in_the_end(self) -> NDArray[np.bool_]:
        return np.logical_or.accumulate(self.final_totals > 0)

    @cached_property
    def seeding(self) -> Matrix:
        """Days by places: the root of its cases a head, since reports differ more than epidemics do."""
        return np.nan_to_num(self.totals / self.population).clip(0) ** 0.5

    @cached_property
    def nearness(self) -> Matrix:
        """Days by places: the root of every place's cases, summed with less weight the further off."""
        closeness = np.nan_to_num(1 / (1 + (self.apart / _NEAR_DEGREES) ** 2))
        return self._root_of_cases @ closeness

    @cached_property
    def next_door(self) -> Matrix:
        """Days by places: the same, summed over those that can be reached by land."""
        return self._root_of_cases @ self.by_land

    @property
    def _root_of_cases(self) -> Matrix:
        return np.nan_to_num(self.totals).clip(0) ** 0.5

    def pair_scores(self, predictor: str, random: np.random.Generator) -> Matrix:
        if predictor == "random":
            return random.random(self.apart.shape)
        self.score_pairs([predictor])
        return self._pairs[predictor]

    def score_pairs(self, predictors: Iterable[str]) -> None:
        """Keep their scores, which hold on every day. Else each thread or worker works them out."""
        for predictor in set(predictors) - set(self._pairs):
            network = link_prediction.geographic_network(self.apart, self.radius)
            self._pairs[predictor] = link_prediction.pair_scores(network, predictor)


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
    past: hazard.Past
    weights: dict[str, float]
    """What each sign was found to count for."""
    growth_per_day: float
    """Of the sources."""
    horizon: int

    def probabilities(self, level: Level | None = None) -> np.ndarray:
        """By place: of a first case within the horizon."""
        hazards = hazard.hazards(self.past, np.array(list(self.weights.values())))
        arrivals = self.past.arrived.sum(axis=1)
        return chances(hazards, arrivals, self.growth_per_day, self.horizon, level or Level())


def scores(method: str, situation: Situation, random: np.random.Generator) -> np.ndarray:
    """A score for every place. The default's is a probability."""
    reached, air = situation.reached, situation.air
    if method == "default":
        return forecast(situation).probabilities()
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


def forecast(situation: Situation) -> Forecast:
    """The default method, a hazard model."""
    days = _remembered_days(situation)
    exposures = _exposures(situation, days)
    prior = np.array([SIGNS[name] for name in exposures])
    prior /= min(prior.sum(), 1)  # with signs missing, the rest still count once
    signs = {name: _as_sign(exposure, situation, days) for name, exposure in exposures.items()}
    signs[FINDS_SOONER] = np.broadcast_to(situation.world.is_high_income, signs["population"].shape)
    past = _past(situation, days, list(signs.values()))
    weights = hazard.fitted_weights(past, np.append(prior, _FINDS_SOONER_PRIOR), situation.horizon)
    return Forecast(
        past=past,
        weights=dict(zip(signs, weights.tolist(), strict=True)),
        growth_per_day=_growth_of_sources(situation),
        horizon=situation.horizon,
    )


def baseline_probabilities(situation: Situation) -> np.ndarray:
    """The same hazard on inbound passengers alone, with arrivals going on at their recent rate."""
    assert situation.air is not None
    days = _remembered_days(situation)
    past = _past(situation, days, [_as_sign(situation.air.flows.sum(axis=0), situation, days)])
    weights = hazard.fitted_weights(past, np.ones(1), situation.horizon)
    return hazard.probabilities(past, weights, situation.horizon)


def effective_distance(flows: Matrix, sources: np.ndarray) -> np.ndarray:
    """From the nearest source, where a leg has length 1 − ln P (Brockmann and Helbing 2013)."""
    if not len(sources):
        return np.full(len(flows), np.inf)
    shares = flows / np.maximum(flows.sum(axis=1, keepdims=True), 1e-300)
    lengths = np.where(flows > 0, 1 - np.log(np.where(flows > 0, shares, 1)), 0)
    return dijkstra(lengths, indices=sources, min_only=True)


def _remembered_days(situation: Situation) -> slice:
    return slice(max(situation.day - _MEMORY_DAYS, situation.first_day), situation.day + 1)


def _past(situation: Situation, days: slice, signs: list[Matrix]) -> hazard.Past:
    waiting = ~situation.world.reached[days] & situation.eligible
    return hazard.Past(signs=np.stack(signs, axis=2), waiting=waiting)


def _exposures(situation: Situation, days: slice) -> dict[str, np.ndarray]:
    """Those of `SIGNS` that the data allow: by place, and by day too where they change."""
    world, air = situation.world, situation.air
    exposures = {}
    if air:
        days_reached = world.reached[: days.stop].cumsum(axis=0)[days]
        exposures = {
            "inbound travellers": air.journeys.sum(axis=0),
            "risk with connections": air.connected_risk[days],
            "journeys from cases": world.seeding[days] @ air.journeys,
            "journeys from places long reached": days_reached.clip(0, _ESTABLISHED_DAYS)
            @ air.journeys,
        }
    return exposures | {
        "nearness to cases": world.nearness[days],
        "cases across a land border": world.next_door[days],
        "population": np.nan_to_num(world.population),
    }


def _growth_of_sources(situation: Situation) -> float:
    """Each place's, weighted by the root of last week's cases a head, times its travellers."""
    world = situation.world
    week_ends = np.arange(situation.day, -1, -7)[: growth.WEEKS_READ + 1][::-1]
    weekly = np.diff(world.totals[week_ends], axis=0)
    if not len(weekly):
        return 0.0
    weekly = np.where(weekly >= 0, weekly, np.nan)
    travellers = situation.air.journeys.sum(axis=1) if situation.air else world.population
    weights = np.nan_to_num((weekly[-1] / world.population) ** 0.5 * travellers)
    return float(growth.growth_of(weekly).per_day @ weights / (weights.sum() or 1))


def _as_sign(exposure: np.ndarray, situation: Situation, days: slice) -> Matrix:
    """The log of a place's exposure against the day's mean, so that no unit or total matters."""
    by_day = np.broadcast_to(exposure, situation.world.reached[days].shape)
    mean = by_day[:, situation.eligible].mean(axis=1, keepdims=True)
    return np.log(by_day / np.where(mean > 0, mean, 1) + _FLOOR)
