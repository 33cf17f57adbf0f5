"""Which places' cases move together."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Matrix

# Sparse counts often correlate at exactly 0.5, and rounding must not decide whether that is above.
_ROUNDING = 1e-9
_WEEKS_OF_RHYTHM = 4


def changes(totals: Matrix) -> Matrix:
    """Y = √X(t) − √X(t−1), for X the new cases of each period, floored at 0. Two rows shorter."""
    return np.diff(np.sqrt(np.diff(np.nan_to_num(totals), axis=0).clip(0)), axis=0)


def correlations(changes: Matrix, window: int) -> Iterator[tuple[NDArray[np.intp], Matrix]]:
    """For each full window: the places that are vertices, and Pearson's correlations among them.

    A place whose changes are all zero is no vertex. An undefined correlation is 0, as is a place's
    with itself.
    """
    for end in range(window, len(changes) + 1):
        recent = changes[end - window : end]
        vertices = np.flatnonzero(recent.any(axis=0))
        centred = recent[:, vertices] - recent[:, vertices].mean(axis=0)
        length = np.linalg.norm(centred, axis=0)
        scaled = centred / np.where(length > _ROUNDING, length, np.inf)
        matrix = scaled.T @ scaled
        np.fill_diagonal(matrix, 0)
        yield vertices, matrix


def linked(correlation: Matrix, threshold: float) -> NDArray[np.bool_]:
    return correlation > threshold + _ROUNDING


def reports_weekly(totals: Matrix) -> tuple[NDArray[np.bool_], float]:
    """Which places' daily totals rise a week apart for a month on end, and the share of all rises,
    place by place, that came a whole number of weeks after the last."""
    has_rhythm, shares = np.zeros(totals.shape[1], bool), []
    for place, rose in enumerate((np.diff(np.nan_to_num(totals), axis=0) > 0).T):
        if len(gaps := np.diff(np.flatnonzero(rose))) >= 2:
            shares.append(np.mean(gaps % 7 == 0))
            has_rhythm[place] = (
                np.convolve(gaps == 7, np.ones(_WEEKS_OF_RHYTHM)).max() >= _WEEKS_OF_RHYTHM
            )
    return has_rhythm, float(np.mean(shares)) if shares else 0.0
