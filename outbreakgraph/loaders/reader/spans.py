"""Months, quarters, years and ISO weeks, in their usual spellings, as first and last days."""

import re

import numpy as np
import pandas as pd

from outbreakgraph.loaders.reader.dates import MONTHS, YEARS, dates, is_date
from outbreakgraph.loaders.reader.table import Cells
from outbreakgraph.places.names import words

FREQUENCY = {"week": "W", "month": "M", "quarter": "Q", "year": "Y"}


def is_span(text: str) -> bool:
    """Whether the text names a day or a longer period."""
    return _period(text) is not None or is_date(text)


def spans(cells: Cells, order: str | None = None) -> pd.DataFrame:
    """The `first` and `last` day of what each cell names; NaT where it is empty."""
    codes, distinct = pd.factorize(cells.values)
    ends = np.full((len(distinct), 2), np.datetime64("NaT"), "datetime64[D]")
    for i, text in enumerate(distinct):
        if period := _period(text):
            ends[i] = period.start_time.date(), period.end_time.date()
    first, last = ends[codes].T
    is_day = np.isnat(first)
    days = dates(Cells(cells.values.where(is_day, ""), cells.where), order)
    frame = pd.DataFrame(
        {"first": np.where(is_day, days, first), "last": np.where(is_day, days, last)}
    )
    return frame.astype("datetime64[s]")


def _period(text: str) -> pd.Period | None:
    """2024, 2024-01, 202401, 2024M01, 01/2024, Jan 2024, Jan-24, 2024-Q1, Q1 2024, 2024-W05."""
    text = re.sub(r"^(\d{4})(\d\d)$", r"\1 \2", text[:60])
    parts = words(re.sub(r"(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", text).replace(".", " "))
    if len(parts) == 2 and parts[0] in MONTHS and re.fullmatch(r"\d\d", parts[1]):
        parts[1] = "20" + parts[1]
    years = [part for part in parts if re.fullmatch(r"\d{4}", part) and int(part) in YEARS]
    if len(years) != 1:
        return None
    parts.remove(years[0])
    return _part_of_year(int(years[0]), " ".join(parts))


def _part_of_year(year: int, part: str) -> pd.Period | None:
    if not part:
        return pd.Period(year=year, freq="Y")
    if part in MONTHS:
        return pd.Period(year=year, month=MONTHS[part], freq="M")
    if month := re.fullmatch(r"(?:m )?(0?[1-9]|1[0-2])", part):
        return pd.Period(year=year, month=int(month[1]), freq="M")
    if quarter := re.fullmatch(r"q ([1-4])", part):
        return pd.Period(year=year, quarter=int(quarter[1]), freq="Q")
    if week := re.fullmatch(r"w (\d\d?)", part):
        try:
            return pd.Period(pd.Timestamp.fromisocalendar(year, int(week[1]), 1), freq="W")
        except ValueError:
            return None
    return None
