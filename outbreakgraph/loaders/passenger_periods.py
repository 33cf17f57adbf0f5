"""When each row of a passenger table holds, and how many days its figures cover."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import passenger_dates
from outbreakgraph.loaders.columns import key_of, spellings
from outbreakgraph.loaders.layout import Options
from outbreakgraph.loaders.reader.spans import FREQUENCY, spans
from outbreakgraph.loaders.reader.table import Cells, Table
from outbreakgraph.system.phrases import quoted

_MEAN_DAYS = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}
_POSSIBLE_DAYS = {"week": (7, 7), "month": (28, 31), "quarter": (89, 92), "year": (365, 366)}
_MONTHS_THAT_MAKE_A_SERIES = 3


@dataclass(frozen=True)
class Timing:
    columns: pd.DataFrame
    """`date` for dated flights, `first` and `last` for periods, or neither."""
    days_covered: np.ndarray | float = 1
    """What passengers and seats are divided by, to give a day's."""
    notes: list[str] = field(default_factory=list)


def read_timing(table: Table, options: Options, routes: pd.DataFrame) -> Timing:
    """`routes` has the origin, destination and airline of each row."""
    per = _stated_per(table, options)
    day_cells = passenger_dates.days(table)
    bounds = passenger_dates.first_and_last(table)
    if bounds and (day_cells is None or options.per):
        return _within(table, _bounded(*bounds, options), per)
    names = day_cells or passenger_dates.period_names(table)
    if names is None:
        return _within(table, pd.DataFrame(index=routes.index), per or "day")

    named = spans(names, options.date_order)
    if named["first"].isna().any():
        raise InputError(f"{table.where(int(named['first'].isna().argmax()))}: the date is empty.")
    if per in FREQUENCY:
        periods = _widened(table, named, per)
        _refuse_finer_rows(table, routes, named, periods, per)
        return _within(table, periods, per)
    if (named["first"] < named["last"]).any():
        return _within(table, named, per)
    if day_cells is None or per == "period":
        raise InputError(
            f"{names.where(0)}: {quoted(names.values.iloc[0])} does not say how long the row's "
            "period is. Say so with --per week, month, quarter or year, or give first and last."
        )
    notes = [] if per else _doubt_monthly_dates(table, named["first"])
    return Timing(pd.DataFrame({"date": named["first"]}), notes=notes)


def _stated_per(table: Table, options: Options) -> str | None:
    """What --per says, or a heading such as `passengers_per_day`."""
    key = key_of(table.header, "passengers") or key_of(table.header, "seats")
    if key is None or key not in spellings("daily_figure"):
        return options.per
    if options.per not in (None, "day"):
        raise InputError(
            f"{table.source}: the column {quoted(table.header.name_of(key))} is a day's figure, "
            f"but --per says {options.per}. Leave out --per, or rename the column."
        )
    return "day"


def _bounded(first: Cells, last: Cells, options: Options) -> pd.DataFrame:
    """The two columns are read as one, so that a clear date in either settles both."""
    size = len(first.values)

    def where(position: int) -> str:
        return first.where(position) if position < size else last.where(position - size)

    values = pd.concat([first.values, last.values], ignore_index=True)
    both = spans(Cells(values, where), options.date_order)
    periods = pd.DataFrame({"first": both["first"].array[:size], "last": both["last"].array[size:]})
    last.refuse(periods["last"] < periods["first"], "is before the row's first day.")
    return periods


def _widened(table: Table, named: pd.DataFrame, per: str) -> pd.DataFrame:
    """The calendar's periods that hold what each row names. A date begins its week, or ends it."""
    first, last = named["first"], named["last"]
    if per != "week":
        first = first.dt.to_period(FREQUENCY[per]).dt.start_time
        last = last.dt.to_period(FREQUENCY[per]).dt.end_time.dt.normalize()
    elif key_of(table.header, "week_ending") and not key_of(table.header, "flight_date"):
        first = first.mask(first == last, last - pd.Timedelta(days=6))
    else:
        last = last.mask(first == last, first + pd.Timedelta(days=6))
    return pd.DataFrame({"first": first, "last": last}).astype("datetime64[s]")


def _refuse_finer_rows(
    table: Table, routes: pd.DataFrame, named: pd.DataFrame, periods: pd.DataFrame, per: str
) -> None:
    """Two dates of a route within one period show that the rows cover less than that."""
    rows = routes.assign(period=periods["first"])
    is_second = rows.duplicated() & ~rows.assign(named=named["first"]).duplicated()
    if is_second.any():
        raise InputError(
            f"{table.where(int(is_second.argmax()))}: an earlier row gives this route another "
            f"date in the same {per}, so it cannot be the {per}'s total. Choose a shorter --per."
        )


def _within(table: Table, periods: pd.DataFrame, per: str | None) -> Timing:
    """The timing of rows that hold for `periods`, and whose figures are those of one `per`."""
    ends = periods.reindex(columns=["first", "last"]).astype("datetime64[s]")
    lengths = ((ends["last"] - ends["first"]).dt.days + 1).to_numpy(float)
    if per is None and not (lengths == 1).all():
        whole = next((unit for unit in _POSSIBLE_DAYS if _is_one(unit, lengths).all()), "period")
        raise InputError(
            f"{table.source}: its rows hold for periods, so a figure could be a day's or the "
            f"whole {whole}'s. Say which with --per day or --per {whole}."
        )
    if per is None or per == "day":
        return Timing(periods)
    if per == "period":
        if np.isnan(lengths).any():
            raise InputError(
                f"{table.where(int(np.isnan(lengths).argmax()))}: --per period needs the row's "
                "first and last day."
            )
        days_covered = lengths
    else:
        days_covered = np.where(_is_one(per, lengths), lengths, _MEAN_DAYS[per])
    return Timing(periods, days_covered, [f"each figure is a {per}'s total, divided by its days."])


def _is_one(unit: str, lengths: np.ndarray) -> np.ndarray:
    shortest, longest = _POSSIBLE_DAYS[unit]
    return (shortest <= lengths) & (lengths <= longest)


def _doubt_monthly_dates(table: Table, dates: pd.Series) -> list[str]:
    """Monthly statistics are often dated by the month's first or last day."""
    days = pd.DatetimeIndex(dates.unique())
    if len(days) == 1 or not (days.is_month_start.all() or days.is_month_end.all()):
        return []
    doubt = "every date begins or ends a month, so a figure could be a longer period's total."
    if len(days) < _MONTHS_THAT_MAKE_A_SERIES:
        return [f"Warning: {doubt} If so, load it with --per month, quarter or year."]
    raise InputError(f"{table.source}: {doubt} Say which with --per day, month, quarter or year.")
