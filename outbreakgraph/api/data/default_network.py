"""Load the default networks: `world`, and `openflights` with the seats and load factors."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pandas as pd

from outbreakgraph.api.data import store_tables, world_routes
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.loaders import sample, world
from outbreakgraph.loaders.layout import LEG_KINDS, Options, Tidy
from outbreakgraph.loaders.recognise import read_files
from outbreakgraph.loaders.world import OPENFLIGHTS, sources
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.results import described
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted


@dataclass(frozen=True)
class _Stored:
    """What the graph holds under the name that the world's routes would take."""

    routes: int = 0
    is_users_own: bool = False
    is_current: bool = False


def _read_openflights(data: StrPath | None) -> list[Tidy]:
    """Its routes, and the tables of seats and load factors."""
    tables = read_files(sample.obtain(sample.NETWORK, data), Options())
    for tidy in tables:
        tidy.options = Options()  # the flags of the user's files are not remembered for these
        tidy.is_quiet = True
    return tables


def previewed_defaults(data: StrPath | None) -> list[Tidy]:
    """The tables of the default network, with the world's routes if they can be built."""
    tables = _read_openflights(data)
    obtained = sources.obtain(data)
    if not obtained.members:
        return tables
    return [*_look_ups(tables), world_routes.build(obtained, _listed_routes(tables))]


def store_with_defaults(
    graph: Graph,
    tables: list[Tidy],
    options: Options,
    data: StrPath | None,
    *,
    outbreak: str | None,
    network: str | None,
    run: store_tables.Run,
) -> tuple[pd.DataFrame, str]:
    """Store `tables` and the default networks. Return the summary, and the best network's name.

    With a `network` of another name, the world's routes alone are stored under it. A network that
    holds other routes, or gets them from `tables`, has OpenFlights' added instead.
    """
    defaults = _read_openflights(data)

    def store(more: list[Tidy], name: str | None) -> pd.DataFrame:
        return store_tables.store(
            graph, tables + more, options, outbreak=outbreak, network=name, run=run
        )

    name = network or reading(graph, _home_of_openflights)
    if name == OPENFLIGHTS:
        name = world.NAME
    stored = reading(graph, lambda view: _stored(view, name))
    gets_own_routes = network == name and any(tidy.kind in LEG_KINDS for tidy in tables)
    if stored.is_users_own or gets_own_routes:
        note = f"{name} holds other routes, so the world's are not built into it."
        return joined_summaries([store(defaults, network)], [note]), OPENFLIGHTS

    obtained = None if stored.is_current else sources.obtain(data)
    if obtained and not obtained.members and not stored.routes:
        summary = store(defaults, OPENFLIGHTS if network == world.NAME else network)
        return joined_summaries([summary], [_no_world_warning(obtained)]), OPENFLIGHTS

    def store_all_but_world() -> pd.DataFrame:
        if name != world.NAME:
            return store(_look_ups(defaults), None)
        return store(defaults, OPENFLIGHTS if network else None)

    # Stored routes are not rebuilt from fewer sources than they may have had.
    if obtained is None or (obtained.failures and stored.routes):
        return joined_summaries([store_all_but_world(), _unchanged(name, stored)]), name
    # The first load mostly waits for the database, so the routes are built meanwhile.
    with ThreadPoolExecutor(1) as pool:
        building = pool.submit(world_routes.build, obtained, _listed_routes(defaults))
        summary = store_all_but_world()
        with progress.task("Building the world's routes"):
            routes = building.result()
    built = store_tables.store(graph, [routes], Options(), outbreak=None, network=name, run=run)
    return joined_summaries([summary, built]), name


def get_network_if_none(graph: Graph, network: str | None) -> list[str]:
    """Load the default networks into a database that has no other, and say so."""
    if network not in (None, world.NAME, OPENFLIGHTS) or len(reading(graph, reads.networks)):
        return []
    progress.say("No air network is loaded, so the default one is fetched. That is done once.")
    summary, _ = store_with_defaults(
        graph, [], Options(), None, outbreak=None, network=None, run=store_tables.Run()
    )
    lacking = [note for note in summary.attrs["notes"] if note.startswith("Warning: the network")]
    return ["The default air network was loaded first.", *lacking]


def _home_of_openflights(view: View) -> str:
    """A load that is repeated keeps to the network that it filled before."""
    loads = reads.loads(view)
    names = loads.loc[(loads["kind"] == "network") & (loads["publisher"] == "OpenFlights"), "name"]
    return str(names.iloc[0]) if names.nunique() == 1 else OPENFLIGHTS


def _stored(view: View, name: str) -> _Stored:
    networks = reads.networks(view)
    if name not in networks.index:
        return _Stored()
    loads = reads.loads(view)
    loads = loads[(loads["kind"] == "network") & (loads["name"] == name)]
    if networks.at[name, "publishers"] != [world.PUBLISHER]:
        return _Stored(is_users_own=True)
    if not loads["finished"].all():
        return _Stored()
    return _Stored(
        routes=networks.loc[name]["legs"],
        is_current=loads["sha256"].iloc[-1] == world_routes.fingerprint(sources.ARCHIVES),
    )


def _listed_routes(tables: list[Tidy]) -> pd.DataFrame:
    routes = next(tidy.frame for tidy in tables if tidy.kind == "routes")
    return routes[["origin", "destination"]].copy()


def _look_ups(tables: list[Tidy]) -> list[Tidy]:
    return [tidy for tidy in tables if tidy.kind != "routes"]


def _unchanged(name: str, stored: _Stored) -> pd.DataFrame:
    counts = {"added": 0, "changed": 0, "unchanged": stored.routes, "left_out": 0}
    return described(pd.DataFrame([{"kind": "network", "name": name, **counts}]), "", [])


def _no_world_warning(obtained: sources.Obtained) -> str:
    return (
        f"Warning: the network {world.NAME} could not be built. {obtained.failures[sources.SEATS]} "
        "OpenFlights' routes stand in for it: they date from 2014, have no frequencies, and carry "
        "about half of the world's passengers."
    )


def joined_summaries(summaries: list[pd.DataFrame], notes: list[str] | None = None) -> pd.DataFrame:
    frame = pd.concat(summaries, ignore_index=True)
    own_notes = [note for summary in summaries for note in summary.attrs["notes"]]
    title = f"Loaded {counted(len(frame), 'dataset')}"
    return described(frame, title, [*(notes or []), *own_notes])
