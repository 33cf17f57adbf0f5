"""What is read off the measured networks: null bands, shares of the scores, and warnings."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.networks.comovement import history, statistics

_NULL_GRAPHS = 10_000
_FEWEST_NULL_GRAPHS = 40
_FULL_NULL_VERTICES = 300


def series(dates: pd.DatetimeIndex, measures: Matrix) -> pd.DataFrame:
    """One form's measures, with a row for each date."""
    table = pd.DataFrame(measures, index=dates.rename("date"), columns=history.MEASURES)
    return table.astype({"vertices": int, "edges": int}).reset_index()


def affordable_null_graphs(vertices: np.ndarray) -> np.ndarray:
    """How many random graphs to draw beside each network.

    Large ones get fewer: the work grows as the cube of the vertices, while the band narrows to nothing.
    """
    share = np.minimum(_FULL_NULL_VERTICES / np.maximum(vertices, 1), 1) ** 2.5
    return np.maximum((_NULL_GRAPHS * share).astype(int), _FEWEST_NULL_GRAPHS)


def null_columns(bands: list[Matrix]) -> pd.DataFrame:
    """Each date's `statistics.null_band`, as one row."""
    columns = [f"{name}_{part}" for name in statistics.NAMES for part in ("null", "low", "high")]
    return pd.DataFrame(np.reshape(bands, (len(bands), -1)), columns=columns)


def shares(parts: Matrix) -> Matrix:
    """Periods by places: each place's part of a score, over the whole. NaN where that is 0."""
    whole = parts.sum(axis=1, keepdims=True)
    return parts / np.where(whole > 0, whole, np.nan)


def by_region(contributions: pd.DataFrame) -> pd.DataFrame:
    """The places' shares, summed. An undefined share stays so."""
    groups = contributions.groupby(["date", "region"], as_index=False)
    return groups[["prs_share", "srs_share"]].sum(min_count=1)


def crossings(series: pd.DataFrame, level: float) -> pd.DataFrame:
    """The dates on which the PRS passes the level, and which way."""
    above = series["prs"] > level
    crossed = above != above.shift(fill_value=False)
    direction = above.map({True: "up", False: "down"})
    if above.iloc[0]:
        direction.iloc[0] = "already above"
    return series[["date", "prs"]].assign(direction=direction)[crossed]
