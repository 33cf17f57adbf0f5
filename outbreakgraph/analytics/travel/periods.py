"""Which of a network's periods stand for a day.

Periods are a table with `first` and `last`, both inclusive. They may overlap, since each route has
its own.
"""

import numpy as np
import pandas as pd


def nearest_days(
    periods: pd.DataFrame, days: np.ndarray, *, prefer_past: bool = False
) -> np.ndarray:
    """Each day itself if a period holds it, else the nearest that one does; of two, the earlier.

    With `prefer_past`, a later day is taken only where there is no earlier one.
    """
    first, last = _bounds(periods)
    wanted = days.astype("datetime64[D]")[:, None]
    candidates = np.minimum(np.maximum(wanted, first), last)
    days_ahead = (candidates - wanted).astype(int)
    is_later = days_ahead > 0
    distance = np.abs(days_ahead)
    sort_keys = (distance, is_later) if prefer_past else (is_later, distance)  # the last key leads
    order = np.lexsort(sort_keys)
    return candidates[np.arange(len(days)), order[:, 0]]


def holding(periods: pd.DataFrame, days: np.ndarray) -> np.ndarray:
    """Days by periods: whether the period holds the day."""
    first, last = _bounds(periods)
    column = days.astype("datetime64[D]")[:, None]
    return (first <= column) & (column <= last)


def _bounds(periods: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    return periods["first"].to_numpy("datetime64[D]"), periods["last"].to_numpy("datetime64[D]")
