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

    @property
    def has_report(self) -> NDArray[np.bool_]:
        """Whether the window holds a report for the place or for any of its parts."""
        return ~np.isnan(self.new)


def count(
    reports: pd.DataFrame, places: pd.DataFrame, days: pd.DatetimeIndex, window_days: int
) -> Counts:
    """`reports` must reach `window_days` before the first day; `places` must hold all parents.

    A series' first total counts as new.
    """
    span = pd.date_range(days[0] - pd.Timedelta(days=window_days), days[-1])
    parents = places.index.get_indexer(places["parent"])
    cases = _stated(reports, "total_cases", places.index, span)
    deaths = _stated(reports, "total_deaths", places.index, span)
    recovered = _stated(reports, "total_recovered", places.index, span)

    reports_itself = _reports_in_window(cases, window_days)
    has_report = _itself_or_any_part(reports_itself, parents)
    totals = _rolled_up(cases, parents, lasts_days=None)
    total, total_before_window = totals[window_days:], totals[:-window_days]
    return Counts(
        days=days,
        places=places,
        total=total,
        new=np.where(has_report, total - np.nan_to_num(total_before_window), np.nan),
        deaths=_rolled_up(deaths, parents, lasts_days=window_days)[window_days:],
        recovered=_rolled_up(recovered, parents, lasts_days=window_days)[window_days:],
        reports_itself=reports_itself,
    )


def with_parents(ids: pd.Index, places: pd.DataFrame) -> pd.DataFrame:
    """The rows of `places` for these ids and for all that hold them."""
    parents = places.index.get_indexer(places["parent"])
    wanted = np.zeros(len(places), bool)
    level = places.index.get_indexer(ids)
    while (level >= 0).any():
        level = level[level >= 0]
        wanted[level] = True
        level = parents[level]
    return places[wanted]


def sum_into(values: Matrix, columns: NDArray[np.intp], width: int) -> Matrix:
    """Add each column of `values` into one of `width` columns. Nothing known gives NaN."""
    sums = pd.DataFrame(values.T).groupby(columns).sum(min_count=1)
    return sums.reindex(range(width)).to_numpy(float).T


def _stated(reports: pd.DataFrame, column: str, places: pd.Index, span: pd.DatetimeIndex) -> Matrix:
    """The totals as reported: a row for each day, under one more for any before them."""
    known = reports.dropna(subset=column).sort_values("date")
    rows = np.maximum((known["date"] - span[0]).dt.days.to_numpy() + 1, 0)
    matrix = np.full((len(span) + 1, len(places)), np.nan)
    matrix[rows, places.get_indexer(known["place"])] = known[column]
    return matrix


def _reports_in_window(stated: Matrix, window_days: int) -> NDArray[np.bool_]:
    """For each day after the first window, whether the window that ends on it holds a figure."""
    reports_so_far = np.cumsum(~np.isnan(stated[1:]), axis=0)
    return reports_so_far[window_days:] > reports_so_far[:-window_days]


def _itself_or_any_part(holds: NDArray[np.bool_], parents: NDArray[np.intp]) -> NDArray[np.bool_]:
    """By day, whether something holds for a place or for any place within it."""
    by_place = holds.copy().T
    for children in _deepest_first(parents):
        np.logical_or.at(by_place, parents[children], by_place[children])
    return by_place.T


def _rolled_up(stated: Matrix, parents: NDArray[np.intp], lasts_days: int | None) -> Matrix:
    """A whole's own figure stands on the days it gives one; otherwise its parts may raise it.

    Sources that moved from counties to states wrote 0 for the state until then. A figure is carried
    forward for `lasts_days`, or with None, until the next. The row of earlier reports is dropped.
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
