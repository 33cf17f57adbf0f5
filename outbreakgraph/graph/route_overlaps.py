"""What is left of stored routes once newer ones have taken their days."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

ROUTE = ["origin", "destination", "key"]
_DAYS_A_ROUTE = 2**23  # more than the calendar has, before or after 1970


def cut_out(stored: pd.DataFrame, newer: pd.DataFrame) -> pd.DataFrame:
    """The stored rows, trimmed, split or dropped where `newer` gives the same route and day."""
    stored_line, newer_line = _on_one_line(stored, newer)
    newer_line = newer_line[np.argsort(newer_line[:, 0])]
    starts, stops = _overlapping(stored_line, newer_line)
    pieces = [
        (row, first, last)
        for row in np.flatnonzero(starts < stops)
        for first, last in _gaps(stored_line[row], newer_line[starts[row] : stops[row]])
    ]
    rows, firsts, lasts = np.array(pieces, int).reshape(-1, 3).T
    trimmed = stored.iloc[rows]
    trimmed = trimmed.assign(
        first=trimmed["first"] + (firsts - stored_line[rows, 0]).astype("timedelta64[D]"),
        last=trimmed["last"] - (stored_line[rows, 1] - lasts).astype("timedelta64[D]"),
    )
    return pd.concat([stored[starts >= stops], trimmed], ignore_index=True)


def overlaps(rows: pd.DataFrame, others: pd.DataFrame) -> np.ndarray:
    """Which rows share a day with one of `others` on the same route."""
    line, others_line = _on_one_line(rows, others)
    starts, stops = _overlapping(line, others_line[np.argsort(others_line[:, 0])])
    return starts < stops


def _on_one_line(left: pd.DataFrame, right: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each row's first and last day, on a line of numbers where each route has its own stretch.

    Rows of different routes then never overlap, so one sorted search serves all routes.
    """
    both = pd.concat([left, right], ignore_index=True)
    route = both.groupby(ROUTE, sort=False).ngroup().to_numpy()
    days = both[["first", "last"]].to_numpy("datetime64[D]").astype(int)
    line = route[:, None] * _DAYS_A_ROUTE + days
    return line[: len(left)], line[len(left) :]


def _overlapping(spans: np.ndarray, ordered: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each span, the start and stop of those in `ordered` that share a day with it."""
    starts = np.searchsorted(ordered[:, 1], spans[:, 0], side="left")
    stops = np.searchsorted(ordered[:, 0], spans[:, 1], side="right")
    return starts, stops


def _gaps(span: np.ndarray, taken: np.ndarray) -> Iterator[tuple[int, int]]:
    """The parts of `span` that the ordered spans of `taken` leave free."""
    free_from, last = span.tolist()
    for taken_first, taken_last in taken.tolist():
        if free_from < taken_first:
            yield free_from, taken_first - 1
        free_from = taken_last + 1
    if free_from <= last:
        yield free_from, last
