"""Each place's coming weeks, from older outbreaks that grew as it has (Colliri and Zhao 2020).

Series are aligned at their first case. In each week of age, places with similar growth are linked
and the network is split into communities. A place's future growth is then that of the older places
with which it has shared a community, weighted by how often.
"""

from dataclasses import dataclass

import igraph
import numpy as np

from outbreakgraph.analytics.data.counts import Matrix

METHODS = ("network", "no growth", "last week's growth")

NO_CASES = "it has no cases"
TOO_YOUNG = "its first case is less than a week old"
UNKNOWN_START = "it had cases when the reports begin, so its age is unknown"
NO_NEIGHBOUR = "no older outbreak has grown like it"
TOO_OLD = "the outbreaks like it are not old enough to show that week"

_RADIUS_QUANTILE = 0.08
_CLIP_QUANTILES = (0.25, 0.75)
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Model:
    """The defaults are the paper's. `radius` fixes what is otherwise a quantile of each week's rates."""

    communities: str = "walktrap"
    radius: float | None = None
    clip: bool = True


@dataclass(frozen=True)
class Forecast:
    totals: dict[str, Matrix]
    """For each of `METHODS`: the coming weeks by places."""
    reasons: np.ndarray
    """Weeks by places: why there is no forecast, or an empty string."""


def growth_rates(totals: Matrix) -> Matrix:
    """From periods by places to age by places: the relative growth in each period since the first case."""
    rates = np.full((max(len(totals) - 1, 0), totals.shape[1]), np.nan)
    for place, series in enumerate(totals.T):
        last_without_cases = np.flatnonzero(~(series > 0)).max(initial=-1)
        with_cases = series[last_without_cases + 1 :]
        growth = np.diff(with_cases) / with_cases[:-1]
        rates[: len(growth), place] = growth
    return rates


def shared_communities(rates: Matrix, model: Model) -> Matrix:
    """How often the place of a row shared a community with the older place of a column."""
    places = rates.shape[1]
    shared = np.zeros((places, places))
    for week in rates:
        old_enough = np.flatnonzero(~np.isnan(week))
        if len(old_enough) > 1:
            community = _communities(week[old_enough], model)
            shared[np.ix_(old_enough, old_enough)] += community[:, None] == community
    age = _age(rates)
    is_older = age > age[:, None]
    return shared * is_older


def forecast(
    totals: Matrix, known_start: np.ndarray, weeks: int, model: Model
) -> tuple[Matrix, np.ndarray]:
    """Totals for the coming weeks by place, and where that is NaN, the reason."""
    rates = growth_rates(np.where(known_start, totals, np.nan))
    shared = shared_communities(rates, model)
    age = _age(rates)
    if model.clip:
        rates = _clipped(rates)
    rates = np.vstack([rates, np.full((weeks, len(age)), np.nan)])  # ages that none has reached
    level = totals[-1]
    ahead = np.empty((weeks, len(age)))
    for week in range(weeks):
        growth = _growth_of_neighbours(rates[age + week], shared)
        level = level * (1 + growth.clip(0))
        ahead[week] = level
    causes = {
        NO_CASES: ~(totals[-1] > 0),
        UNKNOWN_START: ~known_start,
        TOO_YOUNG: age == 0,
        NO_NEIGHBOUR: ~shared.any(axis=1),
    }
    first_cause = np.select(list(causes.values()), list(causes), default=TOO_OLD)
    return ahead, np.where(np.isnan(ahead), first_cause, "")


def with_baselines(totals: Matrix, known_start: np.ndarray, weeks: int, model: Model) -> Forecast:
    """The forecast of each of `METHODS`. Baselines stand only beside one of the network's."""
    network, reasons = forecast(totals, known_start, weeks, model)
    now = totals[-1]
    week_before = totals[max(len(totals) - 2, 0)]
    factor = (now / np.where(week_before > 0, week_before, np.nan)).clip(1)
    weeks_ahead = np.arange(1, weeks + 1)[:, None]
    by_method = {
        "network": network,
        "no growth": np.where(np.isnan(network), np.nan, now),
        "last week's growth": np.where(np.isnan(network), np.nan, now * factor**weeks_ahead),
    }
    return Forecast(totals=by_method, reasons=reasons)


def _age(rates: Matrix) -> np.ndarray:
    """By place: the weeks of growth that it has had."""
    return (~np.isnan(rates)).sum(axis=0)


def _clipped(rates: Matrix) -> Matrix:
    """The rates of each week of age, held between that week's quartiles."""
    clipped = rates.copy()
    for age, week in enumerate(rates):
        if not np.isnan(week).all():
            clipped[age] = week.clip(*np.nanquantile(week, _CLIP_QUANTILES))
    return clipped


def _growth_of_neighbours(rates: Matrix, shared: Matrix) -> np.ndarray:
    """By place: the mean growth of older places, weighted by the communities shared with them.

    A row of `rates` holds every place's growth at the age that the row's own place will be.
    """
    weights = np.where(np.isnan(rates), 0, shared)
    total = weights.sum(axis=1)
    return (weights * np.nan_to_num(rates)).sum(axis=1) / np.where(total > 0, total, np.nan)


def _communities(rates: np.ndarray, model: Model) -> np.ndarray:
    """Each place's community, where places are linked if their rates are within the radius."""
    radius = model.radius
    if radius is None:
        radius = max(np.quantile(rates, _RADIUS_QUANTILE), 0)
    linked = np.triu(np.abs(rates[:, None] - rates) <= radius + _ROUNDING, 1)
    if not linked.any():
        return np.arange(len(rates))
    network = igraph.Graph(len(rates), np.argwhere(linked).tolist())
    if model.communities == "walktrap":
        return np.array(network.community_walktrap().as_clustering().membership)
    return np.array(network.community_fastgreedy().as_clustering().membership)
