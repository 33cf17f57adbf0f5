"""What every table of counts by place and day goes through, whoever published it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reader.dates import dates, is_date
from outbreakgraph.loaders.reader.numbers import numbers
from outbreakgraph.loaders.reader.table import Cells, Header, Table
from outbreakgraph.system.phrases import counted, listed

MEASURES = ("cases", "deaths", "recovered")
TOTALS = [f"total_{measure}" for measure in MEASURES]
_DAYS_AHEAD_ALLOWED = 7  # the report of this week may be dated by its last day


def date_columns(header: Header) -> list[int]:
    """The columns of a wide table that are headed by a day."""
    return [i for i, name in enumerate(header.names) if is_date(name)]


def given_day(options: Options) -> np.datetime64:
    day = Cells(pd.Series([str(options.date)], dtype="str"), lambda _: "--date")
    return dates(day, options.date_order)[0]


def row_days(table: Table, cells: Cells, options: Options, usual: str | None = None) -> np.ndarray:
    days = dates(cells, options.date_order, usual)
    empty = np.isnat(days)
    if empty.any():
        raise InputError(f"{table.where(int(empty.argmax()))}: the date is empty.")
    return days


def counts(cells: Cells, options: Options) -> np.ndarray:
    return numbers(cells, options.decimal, whole=True)


def long_form(
    table: Table,
    placed: pd.DataFrame,
    days: np.ndarray | np.datetime64,
    columns: Mapping[str, str],
    options: Options,
) -> pd.DataFrame:
    """`columns` maps each tidy column, such as total_cases, to the key that the file has for it."""
    values = {
        column: counts(table.cells(key), options)
        for column, key in columns.items()
        if table.header.has(key)
    }
    return placed.assign(date=days, row=table.numbers, **values)


def unstacked(
    table: Table, placed: pd.DataFrame, options: Options, usual: str | None = None
) -> tuple[pd.DataFrame, Cells]:
    """A wide table as one row for each place and day, and the cells that go with those rows."""
    positions = date_columns(table.header)
    names = pd.Series([table.header.names[i] for i in positions], dtype="str")
    days = dates(Cells(names, lambda _: f"{table.source}, header"), options.date_order, usual)
    frame = placed.assign(row=table.numbers).iloc[np.tile(np.arange(len(table)), len(days))]
    frame = frame.assign(date=np.repeat(days, len(table))).reset_index(drop=True)
    return frame, table.stacked(positions)


def finish(tidy: Tidy, frame: pd.DataFrame) -> Tidy:
    """Leave one row for each place and day on which something was reported."""
    values = [column for column in frame if column.startswith(("total_", "new_"))]
    totals = [column for column in values if column in TOTALS]
    negative = int((frame[totals] < 0).sum().sum())
    if negative:
        tidy.notes.append(f"{counted(negative, 'negative total')} read as unknown.")
        frame[totals] = frame[totals].where(frame[totals] >= 0)
    frame = frame.dropna(subset=values, how="all")
    repeated = frame[frame.duplicated(["place", "date"], keep=False)]
    if len(repeated):
        _warn_of_two_spellings(tidy, repeated, values)
    frame = frame.groupby(["place", "date"], as_index=False)[values].max()
    if "total_recovered" in frame:
        frame = _without_abandoned_recoveries(tidy, frame).dropna(subset=values, how="all")
    if len(frame) and frame["date"].max() > pd.Timestamp.now() + pd.Timedelta(
        days=_DAYS_AHEAD_ALLOWED
    ):
        tidy.notes.append(
            f"Warning: it has a report in the future, {frame['date'].max():%Y-%m-%d}."
        )
    tidy.frame = frame
    return tidy


def joined_reports(tables: list[Tidy]) -> pd.DataFrame:
    """Files of one set are joined by place and date. Where two give one count, the later wins."""
    if len(tables) == 1:
        return tables[0].frame
    frame = pd.concat(tidy.frame for tidy in tables)
    return frame.groupby(["place", "date"], as_index=False).last()


def _warn_of_two_spellings(tidy: Tidy, rows: pd.DataFrame, values: list[str]) -> None:
    """A renamed place has zeros or gaps in one row, which is no conflict."""
    rows_with_counts = (rows[values] > 0).groupby([rows["place"], rows["date"]]).sum()
    both = (rows_with_counts > 1).any(axis=1)
    if both.any():
        names = listed(tidy.places[id_].name for id_ in both[both].index.unique("place"))
        tidy.notes.append(
            f"Warning: listed twice on one day: {names}. The larger count is kept, not the sum."
        )


def _without_abandoned_recoveries(tidy: Tidy, frame: pd.DataFrame) -> pd.DataFrame:
    """Sources that stop counting recoveries write 0 from then on."""
    counting = frame["date"].where(frame["total_recovered"] > 0)
    last = counting.groupby(frame["place"]).transform("max").fillna(counting.max())
    given_up = (frame["date"] > last) & (frame["total_recovered"] == 0)
    if given_up.any():
        places = counted(frame.loc[given_up, "place"].nunique(), "place")
        tidy.notes.append(f"recovered counts end in zeros for {places}; those read as unknown.")
    return frame.assign(total_recovered=frame["total_recovered"].mask(given_up))
