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
NO_CASES, TOO_YOUNG, UNKNOWN_START, NO_NEIGHBOUR, TOO_OLD = (
    "it has no cases",
    "its first case is less than a week old",
    "it had cases when the reports begin, so its age is unknown",
    "no older outbreak has grown like it",
    "the outbreaks like it are not old enough to show that week",
)

_FEWEST_ERRORS, _ERRORS_USED = 20, 80
_RADIUS_QUANTILE = 0.08
_CLIP_QUANTILES = (0.25, 0.75)


@dataclass(frozen=True)
class Model:
    """The defaults are the paper's. `radius` fixes what is otherwise a quantile of each week's rates."""

    communities: str = "walktrap"
    radius: float | None = None
    clip: bool = True


def growth_rates(totals: Matrix) -> Matrix:
    """From periods by places to age by places: the relative growth in each period since the first case."""
    rates = np.full((max(len(totals) - 1, 0), totals.shape[1]), np.nan)
    for place, series in enumerate(totals.T):
        lived = series[np.flatnonzero(~(series > 0)).max(initial=-1) + 1 :]
        rates[: max(len(lived) - 1, 0), place] = np.diff(lived) / lived[:-1]
    return rates


def shared_communities(rates: Matrix, model: Model) -> Matrix:
    """How often the place of a row shared a community with the older place of a column."""
    shared = np.zeros((rates.shape[1],) * 2)
    for week in rates:
        if len(alive := np.flatnonzero(~np.isnan(week))) > 1:
            member = _communities(week[alive], model)
            shared[np.ix_(alive, alive)] += member[:, None] == member
    age = (~np.isnan(rates)).sum(axis=0)
    return shared * (age > age[:, None])


def forecast(
    totals: Matrix, known_start: np.ndarray, weeks: int, model: Model
) -> tuple[Matrix, np.ndarray]:
    """Totals for the coming weeks by place, and where that is NaN, the reason."""
    rates = growth_rates(np.where(known_start, totals, np.nan))
    shared, age = shared_communities(rates, model), (~np.isnan(rates)).sum(axis=0)
    for week in rates if model.clip else ():
        if not np.isnan(week).all():
            week[:] = week.clip(*np.nanquantile(week, _CLIP_QUANTILES))
    rates = np.vstack([rates, np.full((weeks, rates.shape[1]), np.nan)])
    ahead, level = [], totals[-1]
    for week in range(weeks):
        theirs = rates[
            age + week
        ]  # each row: every place's growth at the age that this place will be
        weights = shared * ~np.isnan(theirs)
        total = weights.sum(axis=1)
        growth = (weights * np.nan_to_num(theirs)).sum(axis=1) / np.where(total > 0, total, np.nan)
        ahead.append(level := level * (1 + growth.clip(0)))
    causes = [~(totals[-1] > 0), ~known_start, age == 0, ~shared.any(axis=1)]
    reason = np.select(causes, [NO_CASES, UNKNOWN_START, TOO_YOUNG, NO_NEIGHBOUR], TOO_OLD)
    return np.array(ahead), np.where(np.isnan(ahead), reason, "")


def with_baselines(
    totals: Matrix, known_start: np.ndarray, weeks: int, model: Model
) -> tuple[np.ndarray, np.ndarray]:
    """`METHODS` by weeks by places, and the reasons. Baselines stand only beside a forecast."""
    network, reasons = forecast(totals, known_start, weeks, model)
    now, before = totals[-1], totals[max(len(totals) - 2, 0)]
    factor = (now / np.where(before > 0, before, np.nan)).clip(1)
    steps = np.arange(1, weeks + 1)[:, None]
    return np.where(
        np.isnan(network), np.nan, [network, now * steps**0, now * factor**steps]
    ), reasons


def errors(predicted: np.ndarray, actual: np.ndarray) -> np.ndarray:
    """The log of the actual total over the predicted one."""
    return np.log(np.maximum(actual, 1) / predicted)


def quantiles(now: np.ndarray, predicted: np.ndarray, past: Matrix, levels: np.ndarray) -> Matrix:
    """Levels by places: the forecast moved by past errors. NaN while too few of those are known.

    `past` has a row of totals and a row of the errors made from them. Small outbreaks err far more
    than large ones, so each place takes the errors of those nearest it in size.
    """
    sizes, known = past[:, ~np.isnan(past[1])]
    if len(known) < _FEWEST_ERRORS:
        return np.full((len(levels), len(now)), np.nan)
    apart = np.abs(np.log1p(np.nan_to_num(now).clip(0))[:, None] - np.log1p(sizes))
    alike = known[np.argsort(apart, axis=1, kind="stable")[:, :_ERRORS_USED]]
    return np.maximum(now, predicted * np.exp(np.quantile(alike, levels, axis=1, method="weibull")))


def _communities(rates: np.ndarray, model: Model) -> np.ndarray:
    radius = max(np.quantile(rates, _RADIUS_QUANTILE), 0) if model.radius is None else model.radius
    linked = np.triu(np.abs(rates[:, None] - rates) <= radius + 1e-12, 1)
    if not linked.any():
        return np.arange(len(rates))
    network = igraph.Graph(len(rates), np.argwhere(linked).tolist())
    tree = (
        network.community_walktrap()
        if model.communities == "walktrap"
        else network.community_fastgreedy()
    )
    return np.array(tree.as_clustering().membership)
