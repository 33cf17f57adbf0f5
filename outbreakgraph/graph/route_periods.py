"""The periods of routes, as tables hold them and as the graph does.

In a table every route has a `first` and a `last` day, and an open end is the calendar's own. In the
graph, a route has no property for an open end.
"""

import datetime as dt
from typing import Any

import numpy as np
import pandas as pd

OPEN_START = pd.Timestamp(dt.date.min).as_unit("s")
OPEN_END = pd.Timestamp(dt.date.max).as_unit("s")
PERIOD = ["carried_from", "first", "last"]
"""The routes of a period share these. `carried_from` is empty for a network's own."""


def is_undated(periods: pd.DataFrame) -> pd.Series:
    return (periods["first"] == OPEN_START) & (periods["last"] == OPEN_END)


def closed_ends(periods: pd.DataFrame) -> pd.Series:
    """Every day on which one of these periods begins or ends."""
    ends = pd.concat([periods["first"], periods["last"]])
    return ends[~ends.isin([OPEN_START, OPEN_END])]


def from_graph(rows: list[list[Any]]) -> pd.DataFrame:
    """From rows that start with `carried_from`, `first` and `last` as text, or null."""
    return pd.DataFrame(
        {
            "carried_from": pd.Series([row[0] or "" for row in rows], dtype="str"),
            "first": np.array([row[1] or dt.date.min for row in rows], "datetime64[s]"),
            "last": np.array([row[2] or dt.date.max for row in rows], "datetime64[s]"),
        }
    )


def as_properties(periods: pd.DataFrame) -> list[dict[str, Any]]:
    """What the routes of each period have in the graph."""
    return [
        {
            "carried_from": carried_from or None,
            "first": None if first == OPEN_START else first.date(),
            "last": None if last == OPEN_END else last.date(),
        }
        for carried_from, first, last in periods[PERIOD].itertuples(index=False)
    ]
