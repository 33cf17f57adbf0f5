"""How well an indicator's ranking of countries matches the cases that follow."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import stats

COEFFICIENTS = ["pearson", "spearman", "kendall"]
_OUTLIER_QUANTILE = 0.975
_FEWEST_COUNTRIES = 3


def outliers(values: np.ndarray) -> np.ndarray:
    """The rows whose squared Mahalanobis distance is past the chi-squared quantile of 97.5%.

    Columns that repeat others add no degree of freedom.
    """
    varied = values[:, np.ptp(values, axis=0) > 0]
    if not varied.size:
        return np.zeros(len(values), bool)
    scaled = (varied - varied.mean(axis=0)) / varied.std(axis=0)
    directions, spreads, _ = np.linalg.svd(scaled, full_matrices=False)
    directions = directions[:, spreads > 1e-9 * spreads[0]]
    squared = (len(values) - 1) * (directions**2).sum(axis=1)
    return squared > stats.chi2.ppf(_OUTLIER_QUANTILE, directions.shape[1])


def correlations(indicator: np.ndarray, cases: np.ndarray) -> list[float] | None:
    """Pearson on logs, Spearman and Kendall's τ-b; None if either side is constant."""
    if len(cases) < _FEWEST_COUNTRIES or not (np.ptp(indicator) > 0 and np.ptp(cases) > 0):
        return None
    pearson = np.corrcoef(_logs(indicator), _logs(cases))[0, 1]
    return [
        pearson,
        stats.spearmanr(indicator, cases).statistic,
        stats.kendalltau(indicator, cases).statistic,
    ]


def one_day(indicators: pd.DataFrame, later_cases: pd.DataFrame) -> Iterator[list[object]]:
    """Rows of indicator, horizon, the coefficients, and the countries kept and filtered.

    Both tables have a row a country. One filter serves every indicator, so all are judged on the
    same countries. As in the paper, it looks at the risk and the cases (its Table I).
    """
    if indicators.empty:
        return
    indicators = indicators.dropna(axis=1)
    judged = indicators[["risk"]].join(later_cases)
    kept = ~outliers(judged.to_numpy(float))
    for name in indicators:
        for horizon in later_cases:
            pair = indicators[name].to_numpy()[kept], later_cases[horizon].to_numpy()[kept]
            if found := correlations(*pair):
                yield [name, horizon, *found, int(kept.sum()), int((~kept).sum())]


def _logs(values: np.ndarray) -> np.ndarray:
    """Adding the smallest positive value keeps zeros in, whatever the unit."""
    return np.log(np.maximum(values, 0) + min(values[values > 0], default=1))
