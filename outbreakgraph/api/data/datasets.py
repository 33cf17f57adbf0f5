"""What is loaded, and its removal."""

import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads, write_datasets
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading, writing
from outbreakgraph.studies.arguments import dataset
from outbreakgraph.studies.results import described
from outbreakgraph.studies.study import network_airports
from outbreakgraph.system import progress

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
]


def datasets(graph: Graph) -> pd.DataFrame:
    """A row for each outbreak, air network and kind of look-up table.

    `places` counts airports for a network. `attrs["notes"]` says what each file left out, and
    `attrs["revision"]` changes whenever the data do.
    """

    def read(view: View) -> pd.DataFrame:
        loads = reads.loads(view)
        latest = loads.drop_duplicates(["kind", "name", "source"], keep="last")
        facts = {
            ("outbreak", name): (row["first"], row["last"], row["places"], row["reports"])
            for name, row in reads.outbreaks(view).iterrows()
        } | {
            ("network", name): (min(days, default=None), max(days, default=None), airports, legs)
            for name, days, airports, legs in reads.networks(view)[
                ["days", "airports", "legs"]
            ].itertuples()
        }
        rows = []
        for key in sorted({*facts, *zip(latest["kind"], latest["name"], strict=True)}):
            # An outbreak that has index cases alone has no files of its own.
            files = latest[(latest["kind"] == key[0]) & (latest["name"] == key[1])]
            left_out = files["left_out"].sum()
            size = facts.get(key, (None, None, None, files["rows"].sum() - left_out))
            finished = loads.loc[
                (loads["kind"] == key[0]) & (loads["name"] == key[1]), "finished"
            ].all()
            publisher = ", ".join(files["publisher"].dropna().unique())
            loaded = f"{files['at'].max():%Y-%m-%d %H:%M}Z" if len(files) else None
            rows.append(
                (*key, publisher, *size, left_out, loaded, finished, ", ".join(files["source"]))
            )
        rows.sort(key=lambda row: (row[0] != "outbreak", row[0] != "network"))
        frame = pd.DataFrame(rows, columns=[*_COLUMNS, "files"]).astype({"places": "Int64"})
        notes = [
            f"{s}: {note}" for s, notes in latest[["source", "notes"]].to_numpy() for note in notes
        ]
        empty = ["Nothing is loaded yet. Try `outbreakgraph demo`, or `outbreakgraph load FILE`."]
        return described(frame, "What is loaded", notes if rows else empty, revision=view.revision)

    return reading(graph, read)


def remove(graph: Graph, *, outbreak: str | None = None, network: str | None = None) -> int:
    """Delete an outbreak, a network or both, and return the number of reports and legs deleted.

    Unlike the command, this does not ask first.
    """
    named = {
        k: name for k, name in (("outbreak", outbreak), ("network", network)) if name is not None
    }
    if not named:
        raise InputError("Say what to remove, with --outbreak NAME or --network NAME.")
    with writing(graph) as writer:
        for kind, name in named.items():
            dataset(writer, kind, name)
        with progress.task("Removing"):
            return sum(write_datasets.remove(writer, kind, name) for kind, name in named.items())


def airports(graph: Graph, *, network: str | None = None) -> pd.DataFrame:
    """A network's airports: id, name, city, country, province, latitude and longitude."""

    def read(view: View) -> pd.DataFrame:
        chosen = dataset(view, "network", network)
        frame = network_airports(view, str(chosen.name)).reset_index()
        frame["province"] = frame["place"].where(frame["place"] != frame["country"])
        frame["province_name"] = frame["place_name"].where(frame["province"].notna())
        columns = [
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
        return described(frame[columns], f"Airports of {chosen.name}", [], chosen)

    return reading(graph, read)
