"""Which places' cases move together."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Matrix

# Sparse counts often correlate at exactly 0.5, and rounding must not decide whether that is above.
ROUNDING = 1e-9
_WEEKS_OF_RHYTHM = 4


def changes(totals: Matrix) -> Matrix:
    """Y = √X(t) − √X(t−1), for X the new cases of each period, floored at 0. Two rows shorter."""
    new_cases = np.diff(np.nan_to_num(totals), axis=0).clip(0)
    new_cases = new_cases.round(6)  # a steady rate between two reports must show no change
    return np.diff(np.sqrt(new_cases), axis=0)


def standardised(changes: Matrix) -> tuple[NDArray[np.intp], Matrix]:
    """For one window: the places that are vertices, and columns whose products are their correlations.

    A place whose changes are all zero is no vertex. An undefined correlation is 0.
    """
    vertices = np.flatnonzero(changes.any(axis=0))
    centred = changes[:, vertices] - changes[:, vertices].mean(axis=0)
    length = np.linalg.norm(centred, axis=0)
    return vertices, np.ascontiguousarray(centred / np.where(length > ROUNDING, length, np.inf))


def correlation(changes: Matrix) -> tuple[NDArray[np.intp], Matrix]:
    """The vertices, and Pearson's correlations among them. A place's with itself is 0."""
    vertices, scaled = standardised(changes)
    matrix = scaled.T @ scaled
    np.fill_diagonal(matrix, 0)
    return vertices, matrix


def correlations(changes: Matrix, window: int) -> Iterator[tuple[NDArray[np.intp], Matrix]]:
    """The `correlation` of each full window, in order."""
    for end in range(window, len(changes) + 1):
        yield correlation(changes[end - window : end])


def linked(correlation: Matrix, threshold: float) -> NDArray[np.bool_]:
    return correlation > threshold + ROUNDING


def networks(changes: Matrix, window: int, threshold: float) -> NDArray[np.int8]:
    """Windows by places by places: 1 for a link. Here every place is in every network."""
    windows, places = len(changes) - window + 1, changes.shape[1]
    found = np.zeros((windows, places, places), np.int8)
    for period, (vertices, matrix) in enumerate(correlations(changes, window)):
        found[period][np.ix_(vertices, vertices)] = linked(matrix, threshold)
    return found


def reports_weekly(totals: Matrix) -> tuple[NDArray[np.bool_], float]:
    """Which places' daily totals rise a week apart for a month on end, and the share of all rises,
    place by place, that came a whole number of weeks after the last."""
    rose = np.diff(np.nan_to_num(totals), axis=0) > 0
    has_rhythm = np.zeros(totals.shape[1], bool)
    shares = []
    for place in range(totals.shape[1]):
        gap_days = np.diff(np.flatnonzero(rose[:, place]))
        if len(gap_days) >= 2:
            shares.append(np.mean(gap_days % 7 == 0))
            weekly_gaps_a_month = np.convolve(gap_days == 7, np.ones(_WEEKS_OF_RHYTHM))
            has_rhythm[place] = weekly_gaps_a_month.max() >= _WEEKS_OF_RHYTHM
    weekly_share = float(np.mean(shares)) if shares else 0.0
    return has_rhythm, weekly_share
