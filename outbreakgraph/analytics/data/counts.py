"""Reports as matrices of days by places, with parts added up into their wholes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class Counts:
    """Each matrix has a row for each of `days` and a column for each of `places`.

    A value is NaN until the place or one of its parts has reported.
    """

    days: pd.DatetimeIndex
    places: pd.DataFrame
    total: Matrix
    new: Matrix
    """Reported within the window that ends on the day; NaN if there was no report in it."""
    deaths: Matrix
    recovered: Matrix
    reports_itself: NDArray[np.bool_]
    """Whether the window holds a report for the place itself, not only for its parts."""


def count(
    reports: pd.DataFrame, places: pd.DataFrame, days: pd.DatetimeIndex, window_days: int
) -> Counts:
    """`reports` must reach `window_days` before the first day; `places` must hold all parents.

    A series' first total counts as new.
    """
    span = pd.date_range(days[0] - pd.Timedelta(days=window_days), days[-1])
    parents = places.index.get_indexer(places["parent"])
    stated = {
        measure: _matrix(reports, f"total_{measure}", places.index, span)
        for measure in ("cases", "deaths", "recovered")
    }
    total = _rolled_up(stated["cases"], parents, None)
    on_day = pd.DataFrame(~np.isnan(stated["cases"][1:]))
    reports_itself = on_day.rolling(window_days).max().to_numpy()[window_days:] > 0
    is_current = reports_itself.copy()
    for children in _deepest_first(parents):
        np.logical_or.at(is_current.T, parents[children], is_current.T[children])
    new = total[window_days:] - np.nan_to_num(total[:-window_days])
    deaths, recovered = (
        _rolled_up(stated[measure], parents, window_days)[window_days:]
        for measure in ("deaths", "recovered")
    )
    new = np.where(is_current, new, np.nan)
    return Counts(days, places, total[window_days:], new, deaths, recovered, reports_itself)


def with_parents(ids: pd.Index, places: pd.DataFrame) -> pd.DataFrame:
    """The rows of `places` for these ids and for all that hold them."""
    wanted = places.index.isin(ids)
    while (more := places.index.isin(places.loc[wanted, "parent"]) & ~wanted).any():
        wanted |= more
    return places[wanted]


def sum_into(values: Matrix, columns: NDArray[np.intp], width: int) -> Matrix:
    """Add each column of `values` into one of `width` columns. Nothing known gives NaN."""
    sums = pd.DataFrame(values.T).groupby(columns).sum(min_count=1)
    return sums.reindex(range(width)).to_numpy(float).T


def _matrix(reports: pd.DataFrame, column: str, places: pd.Index, span: pd.DatetimeIndex) -> Matrix:
    """A row for each day, under one more for whatever was reported before them."""
    known = reports.dropna(subset=column).sort_values("date")
    rows = np.maximum((known["date"] - span[0]).dt.days.to_numpy() + 1, 0)
    matrix = np.full((len(span) + 1, len(places)), np.nan)
    matrix[rows, places.get_indexer(known["place"])] = known[column]
    return matrix


def _rolled_up(stated: Matrix, parents: NDArray[np.intp], lasts_days: int | None) -> Matrix:
    """A whole's own figure stands on the days it gives one; otherwise its parts may raise it.

    Sources that moved from counties to states wrote 0 for the state until then.
    """
    totals = pd.DataFrame(stated).ffill(limit=lasts_days).to_numpy(copy=True)
    for children in _deepest_first(parents):
        parts = sum_into(totals[:, children], parents[children], len(parents))
        totals = np.where(stated > 0, stated, np.fmax(totals, parts))
    return totals[1:]


def _deepest_first(parents: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    """The places that have a parent, grouped by how many lie above them."""
    depth = np.zeros(len(parents), int)
    above = parents
    while (above >= 0).any():
        depth += above >= 0
        above = np.where(above >= 0, parents[above], -1)
    return [np.flatnonzero(depth == level) for level in range(depth.max(initial=0), 0, -1)]
