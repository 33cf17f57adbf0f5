"""Between pandas and the lists that travel fastest over Bolt."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

MEASURES = ("cases", "deaths", "recovered")
COUNTS = [f"{kind}_{measure}" for kind in ("total", "new") for measure in MEASURES]


@dataclass(frozen=True)
class Changes:
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0

    def __add__(self, other: "Changes") -> "Changes":
        return Changes(
            added=self.added + other.added,
            changed=self.changed + other.changed,
            unchanged=self.unchanged + other.unchanged,
            removed=self.removed + other.removed,
        )


def table(answer: list[list[Any]], columns: str, numeric: str = "") -> pd.DataFrame:
    """The answer of a query that returns one collected list of rows."""
    frame = pd.DataFrame(answer[0][0], columns=columns.split())
    for column in numeric.split():  # `astype` would take every column apart
        frame[column] = frame[column].astype(float)
    return frame


def series_table(answer: list[list[Any]], columns: Sequence[str]) -> pd.DataFrame:
    """The answer of a query that returns, for each place, rows that start with a day number."""
    rows = list(chain.from_iterable(place_rows for _, place_rows in answer))
    values = np.array(rows, float).reshape(len(rows), len(columns) + 1)
    places = pd.Series([place for place, _ in answer], dtype="str")
    row_counts = [len(place_rows) for _, place_rows in answer]
    frame = pd.DataFrame(values[:, 1:], columns=list(columns))
    frame.insert(0, "place", places.repeat(row_counts).array)
    frame.insert(1, "date", as_dates(values[:, 0].astype(int)))
    return frame


def as_rows(frame: pd.DataFrame) -> list[list[Any]]:
    """Plain lists, with null for whatever is unknown or empty."""
    cells = frame.to_numpy(object, copy=True)
    cells[(frame.isna() | (frame == "")).to_numpy(bool)] = None
    return cells.tolist()


def differs(left: pd.DataFrame, right: pd.DataFrame) -> np.ndarray:
    """Which rows are not the same in two tables of one shape. Unknown equals unknown."""
    different = np.zeros(len(left), bool)
    for column in left:
        ours, theirs = left[column].to_numpy(), right[column].to_numpy()
        both_unknown = pd.isna(ours) & pd.isna(theirs)
        different |= (ours != theirs) & ~both_unknown
    return different


def as_dates(day_numbers: np.ndarray) -> np.ndarray:
    """From numbers such as 20200222, by arithmetic, which is far faster than parsing them."""
    year, month_and_day = np.divmod(day_numbers, 10_000)
    month, day = np.divmod(month_and_day, 100)
    months_since_1970 = (year - 1970) * 12 + month - 1
    first_of_month = months_since_1970.astype("datetime64[M]").astype("datetime64[D]")
    return (first_of_month + (day - 1)).astype("datetime64[s]")
