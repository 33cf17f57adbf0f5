"""Refuse rows of one load that give a route two figures for one day."""

import datetime as dt

import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.layout import Tidy

_ROUTE = ["origin", "destination", "key"]
_CALENDAR = {"first": pd.Timestamp(dt.date.min), "last": pd.Timestamp(dt.date.max)}


def refuse_overlaps(tables: list[Tidy]) -> None:
    """Rows of the very same period pass, since those are merged. One with no period always holds."""
    if not any("first" in tidy.frame for tidy in tables):
        return
    rows = pd.concat([_periods(tidy) for tidy in tables], ignore_index=True)
    rows["route"] = rows.groupby(_ROUTE, sort=False, observed=True).ngroup()
    rows = rows.drop_duplicates(["route", "first", "last"]).sort_values(["route", "first"])
    previous = rows[["route", "last"]].shift()
    overlaps = (rows["route"] == previous["route"]) & (rows["first"] <= previous["last"])
    if not overlaps.any():
        return
    position = int(overlaps.argmax())
    one, other = rows.iloc[position - 1], rows.iloc[position]
    route = f"{one['origin']} to {one['destination']}"
    if one["key"]:
        route += f" by {one['key']}"
    raise InputError(
        f"{_where(one, other)}: the periods of {route} overlap ({_period(one)}, and "
        f"{_period(other)}). Give each day one figure, or load them one after the other, so that "
        "the later wins."
    )


def _periods(tidy: Tidy) -> pd.DataFrame:
    frame = tidy.frame
    days = frame.reindex(columns=["first", "last"]).astype("datetime64[s]").fillna(_CALENDAR)
    row = frame["row"] if "row" in frame else range(1, len(frame) + 1)
    return frame[_ROUTE].assign(**days, row=row, source=tidy.source)


def _where(one: pd.Series, other: pd.Series) -> str:
    if one["source"] == other["source"]:
        earlier, later = sorted([one["row"], other["row"]])
        return f"{one['source']}, rows {earlier} and {later}"
    return f"{one['source']}, row {one['row']} and {other['source']}, row {other['row']}"


def _period(row: pd.Series) -> str:
    first, last = row["first"].date(), row["last"].date()
    if first == dt.date.min:
        return "every day" if last == dt.date.max else f"up to {last}"
    return f"from {first}" if last == dt.date.max else f"{first} to {last}"
