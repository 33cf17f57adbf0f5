"""Store values by place and day: an outbreak's reports, and the stringency index."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.graph.frames import Changes, as_rows, differs, series_table
from outbreakgraph.graph.transactions import Writer
from outbreakgraph.system.progress import Advance

_MEASURES = ("cases", "deaths", "recovered")
_COUNTS = [f"{kind}_{measure}" for kind in ("total", "new") for measure in _MEASURES]
_KEY = ["place", "date"]
_BATCH_ROWS = 50_000
_BATCH_PLACES = 300


def merge_reports(stored: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """The stored reports with the given ones laid over them, both indexed by place and date.

    A count that was given as new is kept beside its total. So a file of new counts continues the
    stored series, in whatever order the files arrive, and a revised day moves the totals after it.
    """
    stored, given = stored.align(given.reindex(columns=_COUNTS))
    stored, given = stored.sort_index(), given.sort_index()
    merged = given.fillna(stored)[_COUNTS]
    places = merged.index.codes[0]
    for measure in _MEASURES:
        total, new = f"total_{measure}", f"new_{measure}"
        merged[new] = merged[new].mask(given[total].notna())  # a given total overrules it
        if merged[new].notna().any():
            merged[total] = _running_totals(merged[total], merged[new], places)
    return merged


def openings(merged: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """The places whose very first count of cases is a given one, with its new cases and its days."""
    first_reports = merged["total_cases"].dropna().groupby("place").head(1).index
    firsts = given[given.index.isin(first_reports)]
    firsts = firsts.reindex(columns=["total_cases", "new_cases", "days"]).astype(float)
    firsts = firsts.dropna(subset=["total_cases", "new_cases"], how="all")
    return firsts.reset_index()[["place", "new_cases", "days"]]


def update_reports(
    writer: Writer,
    outbreak: str,
    reports: pd.DataFrame,
    populations: Mapping[str, float],
    advance: Advance,
) -> Changes:
    changes = Changes()
    for given in _batches(reports):
        places = given.index.unique("place").tolist()
        answer = writer.run("write/stored_reports", outbreak=outbreak, places=places)
        stored = series_table(answer, _COUNTS).set_index(_KEY)
        merged = merge_reports(stored, given)
        batch = _write(
            writer, "reports", stored=stored, merged=merged, given=given, outbreak=outbreak
        )
        if batch.added or batch.changed:
            writer.run("write/coverage", outbreak=outbreak, rows=_spans(merged))
        writer.run("write/openings", outbreak=outbreak, rows=as_rows(openings(merged, given)))
        writer.wrote(batch.added + batch.changed)
        changes += batch
        advance(len(given))
    rows = [list(pair) for pair in populations.items()]
    writer.run("write/covered_populations", outbreak=outbreak, rows=rows)
    return changes


def update_stringency(writer: Writer, values: pd.DataFrame, advance: Advance) -> Changes:
    changes = Changes()
    for given in _batches(values):
        answer = writer.run("write/stored_stringency", places=given.index.unique("place").tolist())
        stored = series_table(answer, ["value"]).set_index(_KEY)
        batch = _write(writer, "stringency", stored=stored, merged=given, given=given)
        writer.wrote(batch.added + batch.changed)
        changes += batch
        advance(len(given))
    return changes


def _running_totals(total: pd.Series, new: pd.Series, places: np.ndarray) -> pd.Series:
    """On a day with a new count, the place's last stated total plus the new counts since then."""
    stated = total.mask(new.notna())
    last_stated = stated.groupby(places).ffill().fillna(0)
    stretch = stated.notna().cumsum().to_numpy()  # each stated total starts another
    new_since = new.groupby([places, stretch]).cumsum()
    return stated.fillna(last_stated + new_since)


def _batches(frame: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Whole places at a time, indexed by place and date."""
    frame = frame.astype({"place": "str", "date": "datetime64[s]"}).sort_values(_KEY)
    place_starts = np.flatnonzero(frame["place"] != frame["place"].shift())
    # The number goes up whenever enough rows, or enough places, have gone by.
    batch_of_place = place_starts // _BATCH_ROWS + np.arange(len(place_starts)) // _BATCH_PLACES
    _, first_places = np.unique(batch_of_place, return_index=True)
    edges = [*place_starts[first_places], len(frame)]
    for start, end in pairwise(edges):
        yield frame.iloc[start:end].set_index(_KEY)


def _write(
    writer: Writer,
    name: str,
    *,
    stored: pd.DataFrame,
    merged: pd.DataFrame,
    given: pd.DataFrame,
    **parameters: str,
) -> Changes:
    """Write the rows of `merged` that are not as `stored`. Only `given` rows count as unchanged."""
    whole = name == "reports"  # counts are stored as integers
    is_new = ~merged.index.isin(stored.index)
    is_changed = ~is_new & differs(merged, stored.reindex(merged.index))
    if is_new.any():
        days, by_place = _by_place(merged[is_new], whole=whole)
        writer.run(f"write/add_{name}", days=days, places=by_place, **parameters)
    if is_changed.any():
        days, by_place = _by_place(merged[is_changed], whole=whole)
        by_day = [[place, {str(days[row[0]]): row for row in rows}] for place, rows in by_place]
        writer.run(f"write/change_{name}", places=by_day, **parameters)
    same = merged.index.isin(given.index) & ~is_new & ~is_changed
    return Changes(
        added=int(is_new.sum()), changed=int(is_changed.sum()), unchanged=int(same.sum())
    )


def _by_place(frame: pd.DataFrame, *, whole: bool) -> tuple[list[Any], list[list[Any]]]:
    """The distinct days, and each place's rows, which start with a position among those days."""
    positions, days = pd.factorize(frame.index.get_level_values("date"))
    values = frame.to_numpy()
    cells = (np.nan_to_num(values).astype(np.int64) if whole else values).astype(object)
    cells[np.isnan(values)] = None
    rows = np.column_stack([positions.astype(object), cells])
    groups = frame.groupby("place").indices
    return list(days.date), [[place, rows[at].tolist()] for place, at in groups.items()]


def _spans(reports: pd.DataFrame) -> list[list[Any]]:
    """Each place's first and last day of cases, and its number of reports."""
    flat = reports.reset_index()
    days = flat["date"].where(flat["total_cases"].notna()).groupby(flat["place"])
    spans = pd.DataFrame(
        {
            "first": days.min().dt.strftime("%Y-%m-%d"),
            "last": days.max().dt.strftime("%Y-%m-%d"),
            "reports": days.size(),
        }
    )
    return as_rows(spans.reset_index())
