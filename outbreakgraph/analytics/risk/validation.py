"""How well an indicator's ranking of countries matches the cases that follow."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

COEFFICIENTS = ["pearson", "spearman", "kendall"]
_OUTLIER_QUANTILE = 0.975
_FEWEST_COUNTRIES = 3
_NO_SPREAD = 1e-9  # as a share of the widest: a direction any narrower is rounding


class _Score(NamedTuple):
    date: pd.Timestamp
    indicator: str
    horizon: int
    pearson: float
    spearman: float
    kendall: float
    countries: int
    outliers: int


def daily_scores(
    days: pd.DatetimeIndex,
    indicators: Sequence[pd.DataFrame],
    totals: pd.DataFrame,
    horizons: Sequence[int],
) -> pd.DataFrame:
    """A row for each day, indicator and horizon that can be scored.

    `indicators` has a table of countries by indicators for each day. `totals` is the total cases, as
    days by countries.
    """
    scores: list[_Score] = []
    for day, of_day in zip(days, indicators, strict=True):
        if day not in totals.index:
            continue
        of_day = of_day[of_day.index.isin(totals.columns)]
        later_cases = pd.DataFrame(index=of_day.index)
        for horizon in horizons:
            later = day + pd.Timedelta(days=horizon)
            if later in totals.index:
                later_cases[horizon] = totals.loc[later].reindex(of_day.index)
        scores += _scores_of_day(day, of_day, later_cases)
    return pd.DataFrame(scores, columns=list(_Score._fields))


def mean_scores(
    daily: pd.DataFrame, indicators: Sequence[str], horizons: Sequence[int]
) -> pd.DataFrame:
    """For every indicator and horizon, the mean coefficients and the days that they rest on."""
    every = pd.MultiIndex.from_product([indicators, horizons], names=["indicator", "horizon"])
    groups = daily.groupby(["indicator", "horizon"])
    means = groups[COEFFICIENTS].mean().reindex(every)
    means["days"] = groups.size().reindex(every, fill_value=0)
    return means


def outliers(values: np.ndarray) -> np.ndarray:
    """The rows whose squared Mahalanobis distance is past the chi-squared quantile of 97.5%.

    Columns that repeat others add no degree of freedom.
    """
    varied = values[:, np.ptp(values, axis=0) > 0]
    if not varied.size:
        return np.zeros(len(values), bool)
    scaled = (varied - varied.mean(axis=0)) / varied.std(axis=0)
    # With scaled = U S Vᵀ, a row's squared distance is (n − 1) times its squared length in U.
    directions, spreads, _ = np.linalg.svd(scaled, full_matrices=False)
    directions = directions[:, spreads > _NO_SPREAD * spreads[0]]
    squared = (len(values) - 1) * (directions**2).sum(axis=1)
    return squared > special.chdtri(directions.shape[1], 1 - _OUTLIER_QUANTILE)


def correlations(indicator: np.ndarray, cases: np.ndarray) -> list[float] | None:
    """Pearson on logs, Spearman and Kendall's τ-b; None if either side is constant."""
    if len(cases) < _FEWEST_COUNTRIES:
        return None
    if not (np.ptp(indicator) > 0 and np.ptp(cases) > 0):
        return None
    # SciPy's functions for these take longer to import than a whole study takes to score.
    first, second = _order_of_pairs(indicator), _order_of_pairs(cases)
    log_indicator, log_cases = _logs(indicator), _logs(cases)
    return [
        _cosine(log_indicator - log_indicator.mean(), log_cases - log_cases.mean()),
        _cosine(first.sum(axis=1), second.sum(axis=1)),  # each sum is twice a centred rank
        _cosine(first.ravel(), second.ravel()),
    ]


def _order_of_pairs(values: np.ndarray) -> np.ndarray:
    """1 where the value of a row is above that of a column, -1 where it is below, and else 0."""
    is_above = values[:, None] > values
    return (is_above.view(np.int8) - is_above.T.view(np.int8)).astype(float)


def _cosine(one: np.ndarray, other: np.ndarray) -> float:
    return float(one @ other / np.sqrt((one @ one) * (other @ other)))


def _scores_of_day(
    day: pd.Timestamp, indicators: pd.DataFrame, later_cases: pd.DataFrame
) -> Iterator[_Score]:
    """Each indicator against the cases at each horizon.

    Both tables have a row a country. One filter serves every indicator, so all are judged on the
    same countries. As in the paper, it looks at the risk and the cases (its Table I).
    """
    if indicators.empty:
        return
    indicators = indicators.dropna(axis=1)
    judged = indicators[["risk"]].join(later_cases)
    kept = ~outliers(judged.to_numpy(float))
    cases_at = {horizon: later_cases[horizon].to_numpy()[kept] for horizon in later_cases}
    for name in indicators:
        indicator = indicators[name].to_numpy()[kept]
        for horizon, cases in cases_at.items():
            coefficients = correlations(indicator, cases)
            if coefficients is None:
                continue
            pearson, spearman, kendall = coefficients
            yield _Score(
                date=day,
                indicator=name,
                horizon=horizon,
                pearson=pearson,
                spearman=spearman,
                kendall=kendall,
                countries=int(kept.sum()),
                outliers=int((~kept).sum()),
            )


def _logs(values: np.ndarray) -> np.ndarray:
    """Adding the smallest positive value keeps zeros in, whatever the unit."""
    return np.log(np.maximum(values, 0) + min(values[values > 0], default=1))
