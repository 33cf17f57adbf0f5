"""What is loaded, and its removal."""

from typing import Any

import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads, route_periods, write_datasets
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.history import past
from outbreakgraph.graph.transactions import View, reading, writing
from outbreakgraph.studies.arguments import dataset
from outbreakgraph.studies.diseases import own_disease
from outbreakgraph.studies.results import described
from outbreakgraph.studies.study import network_airports

_COLUMNS = [
    "kind",
    "name",
    "publisher",
    "first",
    "last",
    "places",
    "rows",
    "left_out",
    "loaded",
    "finished",
    "files",
]
_AIRPORT_COLUMNS = [
    "id",
    "name",
    "city",
    "country",
    "country_name",
    "province",
    "province_name",
    "latitude",
    "longitude",
]


def datasets(graph: Graph) -> pd.DataFrame:
    """A row for each outbreak, air network and kind of look-up table.

    `places` counts airports for a network. `attrs["notes"]` says what each file left out,
    `attrs["dated_networks"]` names those that answer only for the days of their flights,
    `attrs["editions"]` has the days on which each outbreak's reports were published,
    `attrs["diseases"]` the name of its disease if that is known, and
    `attrs["revision"]` changes whenever the data do.
    """

    def read(view: View) -> pd.DataFrame:
        loads = reads.loads(view)
        latest = loads.drop_duplicates(["kind", "name", "source"], keep="last")
        extents = _extents(view)
        with_files = set(zip(latest["kind"], latest["name"], strict=True))
        rows = []
        # An outbreak that has index cases alone has no files of its own.
        for kind, name in sorted(with_files | set(extents), key=_listing_order):
            row = {"kind": kind, "name": name, "first": None, "last": None, "places": None}
            row |= _file_facts(_loads_of(latest, kind, name))
            row |= extents.get((kind, name), {})
            row["finished"] = _loads_of(loads, kind, name)["finished"].all()
            rows.append(row)
        frame = pd.DataFrame(rows, columns=_COLUMNS).astype({"places": "Int64"})
        notes = []
        for source, file_notes in zip(latest["source"], latest["notes"], strict=True):
            notes += [f"{source}: {note}" for note in file_notes]
        if not rows:
            notes = [
                "Nothing is loaded yet. Try `outbreakgraph demo`, or `outbreakgraph load FILE`."
            ]
        networks = reads.networks(view)
        dated = [name for name, network in networks.iterrows() if network["dated"]]
        editions = {
            name: past.editions(view, name).strftime("%Y-%m-%d").tolist()
            for name in reads.outbreaks(view).index
        }
        facts: dict[str, Any] = {
            "revision": view.revision,
            "dated_networks": dated,
            "editions": editions,
        }
        facts["diseases"] = {
            name: _disease_name(view, row) for name, row in reads.outbreaks(view).iterrows()
        }
        return described(frame, "What is loaded", notes, **facts)

    return reading(graph, read)


def remove(graph: Graph, *, outbreak: str | None = None, network: str | None = None) -> int:
    """Delete an outbreak, a network or both, with their history. Return the reports and legs deleted.

    Unlike the command, this does not ask first.
    """
    given = {"outbreak": outbreak, "network": network}
    named = {kind: name for kind, name in given.items() if name is not None}
    if not named:
        raise InputError("Say what to remove, with --outbreak NAME or --network NAME.")
    with writing(graph) as writer:
        for kind, name in named.items():
            dataset(writer, kind, name)  # refuses an unknown name before anything is deleted
        return sum(write_datasets.remove(writer, kind, name) for kind, name in named.items())


def airports(graph: Graph, *, network: str | None = None) -> pd.DataFrame:
    """A network's airports: id, name, city, country, province, latitude and longitude."""

    def read(view: View) -> pd.DataFrame:
        chosen = dataset(view, "network", network)
        frame = network_airports(view, str(chosen.name)).reset_index()
        frame["province"] = frame["place"].where(frame["place"] != frame["country"])
        frame["province_name"] = frame["place_name"].where(frame["province"].notna())
        return described(frame[_AIRPORT_COLUMNS], f"Airports of {chosen.name}", [], chosen)

    return reading(graph, read)


def _disease_name(view: View, outbreak: pd.Series) -> str | None:
    own = own_disease(view, outbreak)
    return None if own is None else own.name


def _extents(view: View) -> dict[tuple[str, str], dict[str, Any]]:
    """The days, places and rows that each outbreak and network holds, by kind and name."""
    extents = {}
    for name, outbreak in reads.outbreaks(view).iterrows():
        extents["outbreak", name] = {
            "first": outbreak["first"],
            "last": outbreak["last"],
            "places": outbreak["places"],
            "rows": outbreak["reports"],
        }
    for name, network in reads.networks(view).iterrows():
        ends = route_periods.closed_ends(reads.periods(view, name))
        days = network["days"] + ends.dt.strftime("%Y-%m-%d").tolist()
        extents["network", name] = {
            "first": min(days, default=None),
            "last": max(days, default=None),
            "places": network["airports"],
            "rows": network["legs"],
        }
    return extents


def _file_facts(files: pd.DataFrame) -> dict[str, Any]:
    """What the latest load of each of a dataset's files says about it."""
    left_out = files["left_out"].sum()
    return {
        "publisher": ", ".join(files["publisher"].dropna().unique()),
        "rows": files["rows"].sum() - left_out,
        "left_out": left_out,
        "loaded": f"{files['at'].max():%Y-%m-%d %H:%M}Z" if len(files) else None,
        "files": ", ".join(files["source"]),
    }


def _loads_of(loads: pd.DataFrame, kind: str, name: str) -> pd.DataFrame:
    return loads[(loads["kind"] == kind) & (loads["name"] == name)]


def _listing_order(kind_and_name: tuple[str, str]) -> tuple[int, str, str]:
    """Outbreaks, then networks, then look-up tables."""
    kind, name = kind_and_name
    return {"outbreak": 0, "network": 1}.get(kind, 2), kind, name
