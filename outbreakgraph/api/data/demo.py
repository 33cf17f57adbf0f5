"""The data of a first run: COVID-19 on OpenFlights' routes, or else a simulation."""

import tempfile
from pathlib import Path

import pandas as pd

from outbreakgraph.analytics.data import invented
from outbreakgraph.api.data import store_tables
from outbreakgraph.errors import DownloadError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.loaders import sample
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.places import countries, gazetteer
from outbreakgraph.places.airports import airports_with_iata_codes
from outbreakgraph.places.names import slug
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import check_seed
from outbreakgraph.studies.results import SIMULATED
from outbreakgraph.system import progress

_SIMULATED_AIRPORTS = 400
_SIMULATED_DAYS = ("2020-01-22", "2020-03-31")
_SIMULATED_SOURCE = "ITA"


def demo(
    graph: Graph, *, data: StrPath | None = None, simulated: bool = False, seed: int = 0
) -> pd.DataFrame:
    """Load the sample, and return the summary of the load.

    The files come from `data` or OUTBREAKGRAPH_DATA, else from their publishers. If they cannot be
    fetched, a simulated outbreak and network are loaded, both called `simulated`. The names used
    are in `attrs["outbreak"]` and `attrs["network"]`.
    """
    check_seed(seed)
    if not simulated:
        try:
            files = sample.obtain(sample.COVID_19 + sample.NETWORK, data)
        except DownloadError as error:
            progress.say(f"{error} Running a simulated outbreak on real airports instead.")
            simulated = True
    with progress.task("Simulating" if simulated else "Reading the sample"):
        tables = _simulated_tables(seed) if simulated else read_files(files, Options())
    outbreak, network = ("simulated", "simulated") if simulated else ("covid-19", "openflights")
    summary = store_tables.store(graph, tables, Options(), outbreak, network)
    summary.attrs |= {"outbreak": outbreak, "network": network}
    return summary


def _simulated_tables(seed: int) -> list[Tidy]:
    airports = _city_airports()
    routes = invented.gravity_network(airports)
    ends = [routes[end].map(airports["country"]) for end in ("origin", "destination")]
    flow = routes.groupby(ends)["passengers"].sum().unstack()
    people = pd.Series({id_: countries.population(id_) for id_ in flow.index})
    reports = invented.outbreak(
        flow, people, _SIMULATED_SOURCE, pd.date_range(*_SIMULATED_DAYS), seed
    )
    with tempfile.TemporaryDirectory() as folder:
        reports.to_csv(Path(folder, "simulated-cases.csv"), index=False)
        routes.to_csv(Path(folder, "simulated-passengers.csv"), index=False)
        tables = read_files([Path(folder)], Options())
    for tidy in tables:
        tidy.publisher = SIMULATED
    return tables


def _city_airports() -> pd.DataFrame:
    """An international airport for each of the largest cities, and for each country's largest."""
    people = {
        (country, city["slug"]): city["population"]
        for country, cities in gazetteer.cities().items()
        for city in sorted(cities, key=lambda city: city["population"])
    }
    frame = pd.DataFrame(airports_with_iata_codes()).rename(
        columns={"lat": "latitude", "lon": "longitude"}
    )
    frame["country"] = frame["country"].map(countries.by_alpha_2())
    frame["people"] = [
        people.get((c, slug(city)), 0) for c, city in frame[["country", "city"]].to_numpy()
    ]
    frame["international"] = frame["name"].str.contains("International")
    frame = frame.sort_values(["people", "international", "iata"], ascending=[False, False, True])
    frame = frame[frame["people"] > 100_000].drop_duplicates(["country", "city"]).set_index("iata")
    frame = frame.groupby("country").head(8)
    return frame[(pd.RangeIndex(len(frame)) < _SIMULATED_AIRPORTS) | ~frame["country"].duplicated()]
