"""Every read that an analysis needs, as tables."""

import datetime as dt

import pandas as pd

from outbreakgraph.graph.frames import series_table, table
from outbreakgraph.graph.transactions import View, remembered

_AIRPORT = "id iata icao name city latitude longitude place"
_TOTALS = ["total_cases", "total_deaths", "total_recovered"]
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
    frame = table(view.run("read/outbreaks"), "name publishers first last places reports")
    return frame.set_index("name").sort_index()


@remembered
def networks(view: View) -> pd.DataFrame:
    frame = table(view.run("read/networks"), "name publishers dated days airports legs")
    return frame.set_index("name").sort_index()


@remembered
def loads(view: View) -> pd.DataFrame:
    """Oldest first. `kind` is outbreak, network, or the kind of a look-up table."""
    columns = "kind name source publisher sha256 at rows left_out finished notes"
    frame = table(view.run("read/loads"), columns).astype({"finished": bool})
    frame["at"] = pd.to_datetime(frame["at"], format="ISO8601", utc=True)
    return frame.sort_values(["at", "source"], ignore_index=True)


@remembered
def look_up(view: View, name: str) -> pd.DataFrame:
    """The loaded aircraft, airlines or load_factors."""
    columns, numeric = _LOOK_UPS[name]
    return table(view.run(f"read/{name}"), columns, numeric)


@remembered
def coverage(view: View, outbreak: str) -> pd.DataFrame:
    """The places that report in an outbreak, with their people and their first day of cases."""
    answer = view.run("read/coverage", outbreak=outbreak)
    frame = table(answer, "id population first", numeric="population")
    return frame.assign(first=pd.to_datetime(frame["first"])).set_index("id").sort_index()


@remembered
def reports(view: View, outbreak: str, start: dt.date, end: dt.date) -> pd.DataFrame:
    """The reports of these days, and for a place with no cases on `start`, its last one before."""
    found = series_table(view.run("read/reports", outbreak=outbreak, start=start, end=end), _TOTALS)
    opening = found[(found["date"] == pd.Timestamp(start)) & found["total_cases"].notna()]
    first = coverage(view, outbreak)["first"]
    lacking = first.index[first < pd.Timestamp(start)].difference(opening["place"]).tolist()
    if not lacking:
        return found
    earlier = view.run("read/earlier_reports", outbreak=outbreak, start=start, places=lacking)
    return pd.concat([series_table(earlier, _TOTALS), found], ignore_index=True)


@remembered
def airports(view: View, network: str | None = None) -> pd.DataFrame:
    """The airports of a network, or all that are stored."""
    query = "read/airports" if network else "read/all_airports"
    answer = view.run(query, network=network)
    return table(answer, _AIRPORT, numeric="latitude longitude").set_index("id").sort_index()


@remembered
def legs(view: View, network: str, day: dt.date | None) -> pd.DataFrame:
    """A day's flights, or with no day the routes. The ends are positions in `airports`."""
    answer = view.run("read/flights" if day else "read/routes", network=network, date=day)
    numeric = "seats passengers minutes"
    frame = table(answer, f"origin destination airline {numeric}", numeric)
    ids = airports(view, network).index
    for end in ("origin", "destination"):
        frame[end] = ids.get_indexer(frame[end]).astype("int32")
    frame["airline"] = frame["airline"].fillna("").astype("category")
    # A fixed order makes sums, and so ranks and communities, the same in any store.
    return frame.sort_values(list(frame), ignore_index=True)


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
