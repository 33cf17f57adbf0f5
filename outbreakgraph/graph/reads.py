"""Every read that an analysis needs, as tables."""

import datetime as dt
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.graph import route_periods
from outbreakgraph.graph.frames import series_table, table
from outbreakgraph.graph.history import past
from outbreakgraph.graph.transactions import View, remembered
from outbreakgraph.system.parallel import cores, run_parts

_MANY_REPORTS = 100_000
_AIRPORT = "id iata icao name city latitude longitude place"
_TOTALS = ["total_cases", "total_deaths", "total_recovered"]
_LEG_NUMBERS = ["seats", "passengers", "minutes"]
_LEG = ["origin", "destination", "airline", *_LEG_NUMBERS]
_LOOK_UPS = {  # the columns of each, and those of them that are numbers
    "aircraft": ("id icao seats", "seats"),
    "airlines": ("id iata name", ""),
    "load_factors": ("id market month value", "value"),
}


@remembered
def places(view: View) -> pd.DataFrame:
    columns = "id name kind country parent population latitude longitude market"
    frame = table(view.run("read/places"), columns, numeric="population latitude longitude")
    return frame.set_index("id").sort_index()


@remembered
def outbreaks(view: View) -> pd.DataFrame:
    frame = table(view.run("read/outbreaks"), "name publishers first last places reports disease")
    return frame.set_index("name").sort_index()


@remembered
def networks(view: View) -> pd.DataFrame:
    frame = table(view.run("read/networks"), "name publishers dated days airports legs")
    return frame.set_index("name").sort_index()


@remembered
def loads(view: View) -> pd.DataFrame:
    """Oldest first. `kind` is outbreak, network, or the kind of a look-up table."""
    columns = (
        "kind name source publisher sha256 at rows left_out finished notes header flags diseases"
    )
    frame = table(view.run("read/loads"), columns).astype({"finished": bool})
    frame["at"] = pd.to_datetime(frame["at"], format="ISO8601", utc=True)
    return frame.sort_values(["at", "source"], ignore_index=True)


@remembered
def look_up(view: View, name: str) -> pd.DataFrame:
    """The loaded aircraft, airlines or load_factors."""
    columns, numeric = _LOOK_UPS[name]
    return table(view.run(f"read/{name}"), columns, numeric)


def coverage(view: View, outbreak: str) -> pd.DataFrame:
    """The places that report in an outbreak, with their people and their days of cases.

    Where a file said so, `first_new` of the first total were new, in `first_days` days.
    """
    current = _current_coverage(view, outbreak)
    if view.as_of is None:
        return current
    stood = _as_they_stood(view, outbreak)
    with_cases = stood.dropna(subset="total_cases").sort_values("date")
    firsts = with_cases.drop_duplicates("place").set_index("place")
    then = current[current.index.isin(stood["place"].unique())]
    then = then.assign(first=firsts["date"], last=with_cases.groupby("place")["date"].max())
    has_same_start = then["first"] == current["first"].reindex(then.index)
    return then.assign(
        first_new=firsts["new_cases"]
        .reindex(then.index)
        .fillna(then["first_new"].where(has_same_start)),
        first_days=then["first_days"].where(has_same_start),
    )


def reports(view: View, outbreak: str, start: dt.date, end: dt.date) -> pd.DataFrame:
    """The reports of these days, and at least those on either side that a place's rates rest on."""
    if view.as_of is None:
        return _current_reports(view, outbreak, start, end)
    return _as_they_stood(view, outbreak)[["place", "date", *_TOTALS]]


def _as_they_stood(view: View, outbreak: str) -> pd.DataFrame:
    assert view.as_of is not None and view.reads_since is not None
    reporting = tuple(_current_coverage(view, outbreak).index)
    return past.standing(past.versions(view, outbreak, reporting, view.reads_since), view.as_of)


@remembered
def _current_coverage(view: View, outbreak: str) -> pd.DataFrame:
    answer = view.run("read/coverage", outbreak=outbreak)
    columns = "id population first last first_new first_days"
    frame = table(answer, columns, numeric="population first_new first_days")
    for end in ("first", "last"):
        frame[end] = pd.to_datetime(frame[end])
    return frame.set_index("id").sort_index()


@remembered
def _current_reports(view: View, outbreak: str, start: dt.date, end: dt.date) -> pd.DataFrame:
    covered = _current_coverage(view, outbreak)
    found = series_table(_reports_between(view, outbreak, covered, start, end), _TOTALS)
    first_day, last_day = pd.Timestamp(start), pd.Timestamp(end)

    def reports_on(day: pd.Timestamp) -> np.ndarray:
        has_cases = (found["date"] == day) & found["total_cases"].notna()
        return covered.index.isin(found.loc[has_cases, "place"])

    opens_daily = reports_on(first_day) & reports_on(first_day + pd.Timedelta(days=1))
    closes_with_a_rate = reports_on(last_day) & (covered["first"] < last_day)
    is_under_way = (covered["first"] <= last_day) & (covered["last"] > last_day)
    lacking = {
        "read/earlier_reports": covered.index[(covered["first"] < first_day) & ~opens_daily],
        "read/later_reports": covered.index[is_under_way & ~closes_with_a_rate],
    }
    beside = [
        series_table(
            view.run(query, outbreak=outbreak, start=start, end=end, places=ids.tolist()), _TOTALS
        )
        for query, ids in lacking.items()
        if len(ids)
    ]
    return pd.concat([*beside, found], ignore_index=True) if beside else found


def _reports_between(
    view: View, outbreak: str, covered: pd.DataFrame, start: dt.date, end: dt.date
) -> list[list[Any]]:
    """Most of a large outbreak is read by place, on every core."""
    span = {"outbreak": outbreak, "start": start, "end": end}
    first, last = covered["first"], covered["last"]
    overlap = last.clip(upper=pd.Timestamp(end)) - first.clip(lower=pd.Timestamp(start))
    days_wanted, days_stored = overlap.dt.days.clip(lower=0).sum(), (last - first).dt.days.sum()
    if days_wanted < max(_MANY_REPORTS, days_stored / 2):
        return view.run("read/reports", **span)

    def of_places(ids: np.ndarray) -> list[list[Any]]:
        return view.run("read/reports_of_places", places=ids.tolist(), **span)

    parts = [(ids,) for ids in np.array_split(covered.index.to_numpy(), 2 * cores())]
    return list(chain.from_iterable(run_parts(of_places, parts)))


def all_reports(view: View, outbreak: str, places: list[str]) -> pd.DataFrame:
    """All that is stored for some places, with the counts that were loaded as new."""
    answer = view.run("write/stored_reports", outbreak=outbreak, places=places)
    return series_table(answer, [*_TOTALS, "new_cases", "new_deaths", "new_recovered"])


@remembered
def airports(view: View, network: str | None = None) -> pd.DataFrame:
    """The airports of a network, or all that are stored."""
    query = "read/airports" if network else "read/all_airports"
    answer = view.run(query, network=network)
    return table(answer, _AIRPORT, numeric="latitude longitude").set_index("id").sort_index()


@remembered
def flights(view: View, network: str, day: dt.date) -> pd.DataFrame:
    """A day's flights. The ends are positions in `airports`."""
    answer = view.run("read/flights", network=network, date=day)
    frame = table(answer, " ".join(_LEG), numeric=" ".join(_LEG_NUMBERS))
    ids = airports(view, network).index
    for end in ("origin", "destination"):
        frame[end] = ids.get_indexer(frame[end]).astype("int32")
    frame["airline"] = frame["airline"].fillna("").astype("category")
    return _in_fixed_order(frame)


@remembered
def periods(view: View, network: str) -> pd.DataFrame:
    """The periods of a network's routes: carried_from, first, last, and the number of routes."""
    rows = view.run("read/periods", network=network)
    if not rows:  # it is from format 1, where every route always holds, or it has no routes
        rows = [[None, None, None, networks(view).at[network, "legs"]]]
    return route_periods.from_graph(rows).assign(routes=[row[3] for row in rows])


@remembered
def routes(view: View, network: str, positions: tuple[int, ...]) -> pd.DataFrame:
    """The routes of some of `periods`, with the columns of `flights`.

    The column `period` says which each is of, by its place in `positions`.
    """
    answer = _route_columns(view, network, positions)
    values = {
        name: list(chain.from_iterable(columns[number] for _, columns in answer))
        for number, name in enumerate(_LEG)
    }
    nodes = table(view.run("read/airport_nodes", network=network), "id node").set_index("id")
    node_of_airport = pd.Index(nodes["node"].reindex(airports(view, network).index))
    frame = pd.DataFrame()
    for end in ("origin", "destination"):
        frame[end] = node_of_airport.get_indexer(np.array(values[end], int)).astype("int32")
    frame["airline"] = pd.Series(values["airline"], dtype="str").astype("category")
    for name in _LEG_NUMBERS:
        numbers = np.array(values[name], float)
        frame[name] = np.where(numbers < 0, np.nan, numbers)
    route_counts = [len(columns[0]) for _, columns in answer]
    frame["period"] = np.repeat([position for position, _ in answer], route_counts)
    return _in_fixed_order(frame)


@remembered
def index_cases(view: View, outbreak: str) -> pd.DataFrame:
    frame = table(
        view.run("read/index_cases", outbreak=outbreak), "source target date nationality cases"
    )
    frame = frame.astype(
        {
            "source": "str",
            "target": "str",
            "date": "datetime64[s]",
            "nationality": "str",
            "cases": int,
        }
    )
    return frame.sort_values(["date", "source", "target", "nationality"], ignore_index=True)


@remembered
def stringency(view: View, start: dt.date, end: dt.date) -> pd.DataFrame:
    return series_table(view.run("read/stringency", start=start, end=end), ["value"])


def _route_columns(view: View, network: str, positions: tuple[int, ...]) -> list[list[Any]]:
    """For each of these periods, its place among them and a list of its routes' columns."""
    every = periods(view, network)
    closed, open_ended = [], []
    for position, period in enumerate(route_periods.as_properties(every.iloc[list(positions)])):
        if period["first"] and period["last"]:
            closed.append(period | {"position": position})
        else:
            open_ended.append(period | {"position": position})
    # Each flag spares the server a look at properties that cannot rule any route out.
    answer = []
    if closed:
        all_are_own = bool((every["carried_from"] == "").all())
        answer += view.run("read/routes", network=network, periods=closed, all_are_own=all_are_own)
    if open_ended:
        answer += view.run(
            "read/open_routes", network=network, periods=open_ended, is_only_period=len(every) == 1
        )
    return answer


def _in_fixed_order(legs: pd.DataFrame) -> pd.DataFrame:
    """A fixed order makes sums, and so ranks and communities, the same in any store."""
    keys = [legs["origin"], legs["destination"], legs["airline"].cat.codes]
    if legs.duplicated(["origin", "destination", "airline"]).any():
        keys += [legs[name] for name in _LEG_NUMBERS]
    return legs.take(np.lexsort(keys[::-1])).reset_index(drop=True)
