"""Whether a load would change much of a dataset by much, judged on a sample before it writes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from outbreakgraph.graph import reads, write_routes
from outbreakgraph.graph.frames import MEASURES, table
from outbreakgraph.graph.merging import merge_reports
from outbreakgraph.graph.route_overlaps import ROUTE
from outbreakgraph.graph.transactions import View

_PLACES_COMPARED = 30
_ROUTES_COMPARED = 2_000
_DAYS_COMPARED = 3
_FAR_APART = 1.5  # times
_LEAST_DIFFERENCE = 10  # people
_LARGE_PART = 0.1  # of the dataset's rows
_MOST_OF_THE_FILE = 0.5  # of the stored rows that the load speaks of
_MANY_ROWS = 20


class Surprise(NamedTuple):
    """About `rows` of the dataset's `of` would change by much. The rest is the largest such change."""

    rows: int
    of: int
    what: str
    before: float
    after: float


def in_reports(view: View, outbreak: str, given: pd.DataFrame) -> Surprise | None:
    known = reads.outbreaks(view)
    if outbreak not in known.index:
        return None
    shared = reads.coverage(view, outbreak).index.intersection(given["place"].unique())
    places = _spread(shared.sort_values(), _PLACES_COMPARED).tolist()
    stored = reads.all_reports(view, outbreak, places).set_index(["place", "date"])
    given = given[given["place"].isin(places)].astype({"place": "str", "date": "datetime64[s]"})
    given = given.set_index(["place", "date"])
    if stored.empty:
        return None
    after = merge_reports(stored, given).reindex(stored.index)
    is_moved = (after.fillna(-1) != stored.fillna(-1)).any(axis=1)
    spoken_of = stored.index.isin(given.index) | is_moved
    totals = [f"total_{measure}" for measure in MEASURES]
    before, after = stored.loc[spoken_of, totals], after.loc[spoken_of, totals]
    found = _judged(before, after, len(shared) / len(places), known.loc[outbreak]["reports"])
    if found is None:
        return None
    rows, (row, column) = found
    place, day = before.index[row]
    what = f"the {MEASURES[column]} of {reads.places(view).at[place, 'name']} on {day:%Y-%m-%d}"
    return Surprise(
        rows=rows,
        of=known.loc[outbreak]["reports"],
        what=what,
        before=before.to_numpy()[row, column],
        after=after.to_numpy()[row, column],
    )


def in_legs(view: View, network: str, given: pd.DataFrame) -> Surprise | None:
    known = reads.networks(view)
    if network not in known.index:
        return None
    if "date" in given:
        both, scale = _paired_flights(view, network, given, known.loc[network]["days"])
    else:
        both, scale = _paired_routes(view, network, given)
    figures = ["passengers", "seats"]
    before = both.reindex(columns=[f"{name}_stored" for name in figures]).astype(float)
    after = both.reindex(columns=figures).astype(float)
    found = _judged(before, after, scale, known.loc[network]["legs"])
    if found is None:
        return None
    rows, (row, column) = found
    origin, destination = both[["origin", "destination"]].iloc[row]
    return Surprise(
        rows=rows,
        of=known.loc[network]["legs"],
        what=f"a day's {figures[column]} from {origin} to {destination}",
        before=before.to_numpy()[row, column],
        after=after.to_numpy()[row, column],
    )


def _paired_routes(view: View, network: str, given: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """Some given routes beside the stored ones whose days they take, and how many each stands for."""
    routes = write_routes.with_periods(given)
    sample = routes.loc[_spread(routes.index, _ROUTES_COMPARED)]
    stored = write_routes.stored_routes(view, network, beside=sample)
    both = sample.merge(stored[stored["carried_from"] == ""], on=ROUTE, suffixes=("", "_stored"))
    overlap = (both["first"] <= both["last_stored"]) & (both["first_stored"] <= both["last"])
    return both[overlap].drop_duplicates("element"), len(routes) / len(sample)


def _paired_flights(
    view: View, network: str, given: pd.DataFrame, stored_days: list[str]
) -> tuple[pd.DataFrame, float]:
    shared = pd.DatetimeIndex(stored_days).intersection(given["date"].unique())
    days = _spread(shared, _DAYS_COMPARED)
    pairs = [pd.DataFrame()]
    for day in days:
        answer = view.run("write/stored_flights", network=network, date=day.date())
        columns = "origin destination key airline aircraft seats passengers minutes element"
        of_day = given[given["date"] == day].astype(dict.fromkeys(ROUTE, "str"))
        pairs.append(of_day.merge(table(answer, columns), on=ROUTE, suffixes=("", "_stored")))
    return pd.concat(pairs), len(shared) / max(len(days), 1)


def _spread(values: pd.Index, most: int) -> pd.Index:
    return values[:: len(values) // (most + 1) + 1]


def _judged(
    before: pd.DataFrame, after: pd.DataFrame, scale: float, dataset_rows: int
) -> tuple[int, tuple[int, int]] | None:
    """If the change is large: its rows, and the row and column of the widest gap.

    Each row that is compared stands for `scale` rows.
    """
    old, new = before.to_numpy(), after.to_numpy()
    gap = np.nan_to_num(np.abs(new - old))
    is_far = (gap >= _LEAST_DIFFERENCE) & (np.fmax(old, new) >= _FAR_APART * np.fmin(old, new))
    far_rows = is_far.any(axis=1).sum()
    rows = min(round(far_rows * scale), dataset_rows)
    is_most_of_the_file = far_rows >= _MOST_OF_THE_FILE * len(old) and rows >= _MANY_ROWS
    if not far_rows or not (rows >= _LARGE_PART * dataset_rows or is_most_of_the_file):
        return None
    row, column = divmod(int((gap * is_far).argmax()), old.shape[1])
    return rows, (row, column)
