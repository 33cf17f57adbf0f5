"""The first and last days of periods as surveillance tables write them, weeks above all."""

import datetime as dt
import re

import numpy as np
import pandas as pd

from outbreakgraph.loaders.reader.dates import YEARS, dates, is_date
from outbreakgraph.loaders.reader.spans import is_span, spans
from outbreakgraph.loaders.reader.table import Cells

_WEEK_WORD = r"(?:w|wk|week|ew|epi ?week|se?|kw|semana|semaine)"
_YEAR_FIRST = re.compile(rf"(?i)(\d{{4}})[-_/ .]*({_WEEK_WORD})?[-_ .]*(\d\d?)")
_WEEK_FIRST = re.compile(rf"(?i)({_WEEK_WORD})?[-_ .]*(\d\d?)[-_/ ,.]+(\d{{4}})")
_RANGE = re.compile(r"(.{6,}?)(?:\s+(?:to|au|al|[-–—])\s+|(?<=\d{4}-\d\d-\d\d)/)(.{6,})")
_SATURDAY = 5


def names_a_time(text: str) -> bool:
    return bool(week_of(text, is_week=False) or _range(text)) or is_span(text)


def week_of(text: str, *, is_week: bool) -> tuple[int, int] | None:
    """The year and number of 2025-W05 or "W5 2025", and of 202505 if it `is_week` for certain."""
    if found := _YEAR_FIRST.fullmatch(text):
        year, word, number = found.groups()
    elif found := _WEEK_FIRST.fullmatch(text):
        word, number, year = found.groups()
    else:
        return None
    is_semester = (word or "").lower() == "s"
    if int(year) not in YEARS or not (is_week or (word and not is_semester)):
        return None
    return int(year), int(number)


def week_end(year: int, number: int, *, mmwr: bool) -> dt.date | None:
    """ISO weeks end on Sunday and MMWR weeks on Saturday. In both, week 1 holds 4 January."""

    def end_of_first(year: int) -> dt.date:
        fourth = dt.date(year, 1, 4)
        last_weekday = _SATURDAY if mmwr else _SATURDAY + 1
        return fourth + dt.timedelta((last_weekday - fourth.weekday()) % 7)

    end = end_of_first(year) + dt.timedelta(weeks=number - 1)
    return end if number >= 1 and end < end_of_first(year + 1) else None


def periods(
    cells: Cells, order: str | None, *, is_week: bool = False, mmwr: bool = False
) -> tuple[pd.DataFrame, str | None]:
    """The `first` and `last` day of each cell, and the kind of week, if there are any.

    Weeks are ISO's, unless there is a week 53 that only MMWR's calendar has.
    """
    codes, distinct = pd.factorize(cells.values)
    texts = distinct.tolist()
    first_rows = np.unique(codes, return_index=True)[1]

    def as_cells(values: list[str]) -> Cells:
        return Cells(pd.Series(values, dtype="str"), lambda i: cells.where(first_rows[i]))

    if not is_week and all(is_date(text) and "w" not in text.lower() for text in texts if text):
        days = dates(as_cells(texts), order)[codes]
        return pd.DataFrame({"first": days, "last": days}), None
    is_week = is_week or any(re.fullmatch(r"\d{4}-?(1[3-9]|[2-5]\d)", text) for text in texts)
    weeks = {i: week for i, text in enumerate(texts) if (week := week_of(text, is_week=is_week))}
    mmwr = mmwr or any(not week_end(*week, mmwr=False) for week in weeks.values())
    pairs = [("", "") if i in weeks else _range(t) or (t, t) for i, t in enumerate(texts)]
    both = [start for start, _ in pairs] + [end for _, end in pairs]
    first_rows = np.tile(first_rows, 2)  # read together, so that one order of dates holds for both
    ends = spans(as_cells(both), order)
    first = ends["first"].to_numpy()[: len(texts)].copy()
    last = ends["last"].to_numpy()[len(texts) :].copy()
    for i, (year, number) in weeks.items():
        end = week_end(year, number, mmwr=mmwr)
        if end is None:
            raise cells.error(first_rows[i], f"is no week: {year} has no week {number}.")
        first[i], last[i] = end - dt.timedelta(6), end
    frame = pd.DataFrame({"first": first[codes], "last": last[codes]})
    if not weeks:
        return frame, None
    return frame, "MMWR" if mmwr else "ISO"


def _range(text: str) -> tuple[str, str] | None:
    found = _RANGE.fullmatch(text[:80])
    if found and is_date(found[1]) and is_date(found[2]):
        return found[1], found[2]
    return None
