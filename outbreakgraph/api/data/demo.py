"""The data of a first run: COVID-19 on the default networks, or else a simulation."""

import tempfile
from pathlib import Path

import pandas as pd

from outbreakgraph.analytics.data import invented
from outbreakgraph.api.data import store_tables
from outbreakgraph.api.data.default_network import store_with_defaults
from outbreakgraph.errors import DownloadError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.loaders import sample
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.loaders.world import OPENFLIGHTS
from outbreakgraph.places import air_cities, countries
from outbreakgraph.places.airports import airports_with_iata_codes
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import check_seed
from outbreakgraph.studies.results import SIMULATED
from outbreakgraph.system import progress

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
    if simulated:
        outbreak, network = "simulated", "simulated"
        with progress.task("Simulating"):
            tables = _simulated_tables(seed)
        summary = store_tables.store(graph, tables, Options(), outbreak=outbreak, network=network)
    else:
        outbreak = "covid-19"
        with progress.task("Reading the sample"):
            tables = read_files(files[: len(sample.COVID_19)], Options())
        summary, network = store_with_defaults(
            graph,
            tables,
            Options(),
            data,
            outbreak=outbreak,
            network=OPENFLIGHTS,
            run=store_tables.Run(),
        )
    summary.attrs |= {"outbreak": outbreak, "network": network}
    return summary


def _simulated_tables(seed: int) -> list[Tidy]:
    airports = _busy_airports()
    routes = invented.gravity_network(airports)
    from_country = routes["origin"].map(airports["country"])
    to_country = routes["destination"].map(airports["country"])
    flow = routes.groupby([from_country, to_country])["passengers"].sum().unstack()
    people = pd.Series({id_: countries.population(id_) for id_ in flow.index})
    days = pd.date_range(*_SIMULATED_DAYS)
    reports = invented.outbreak(flow, people, source=_SIMULATED_SOURCE, days=days, seed=seed)
    with tempfile.TemporaryDirectory() as folder:
        reports.to_csv(Path(folder, "simulated-cases.csv"), index=False)
        routes.to_csv(Path(folder, "simulated-passengers.csv"), index=False)
        tables = read_files([Path(folder)], Options())
    for tidy in tables:
        tidy.publisher = SIMULATED
    return tables


def _busy_airports() -> pd.DataFrame:
    """Those whose rough size is known."""
    frame = pd.DataFrame(airports_with_iata_codes()).set_index("iata")
    frame = frame.rename(columns={"lat": "latitude", "lon": "longitude"})
    frame["country"] = frame["country"].map(countries.by_alpha_2())
    frame["millions"] = pd.Series(air_cities.sizes())
    return frame.dropna(subset="millions")
