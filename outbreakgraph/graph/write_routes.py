"""Store a network's routes: work out all that it should hold, then write the difference."""

from dataclasses import asdict, dataclass
from itertools import chain

import pandas as pd

from outbreakgraph.graph import route_periods
from outbreakgraph.graph.frames import Changes, as_rows, differs
from outbreakgraph.graph.route_overlaps import ROUTE, cut_out, overlaps
from outbreakgraph.graph.route_periods import OPEN_END, OPEN_START, PERIOD
from outbreakgraph.graph.transactions import View, Writer
from outbreakgraph.system.progress import Advance

_PAIR = ["origin", "destination"]
_IDENTITY = [*ROUTE, *PERIOD]
_NUMBERS = ["seats", "passengers", "minutes"]
_VALUES = ["airline", "aircraft", *_NUMBERS]
_TEXT = dict.fromkeys([*ROUTE, "airline", "aircraft"], "str")
_BATCH_ROWS = 20_000


@dataclass(frozen=True, kw_only=True)
class OverlayChanges(Changes):
    """Those of a network that lies over others. A pair of airports has a direction."""

    bases: list[str]
    given_pairs: int
    replaced_pairs: int
    carried_pairs: int
    one_way_pairs: int


def update_routes(
    writer: Writer,
    network: str,
    routes: pd.DataFrame,
    advance: Advance,
    *,
    is_whole: bool = False,
    over: str | None = None,
) -> Changes:
    """Each of `routes` replaces what was stored for its airports and airline, on its own days.

    With `is_whole` they replace everything. With `over`, that network's routes are carried over
    on the pairs of airports where this one has none of its own. The counts are of `routes` alone.
    """
    given = with_periods(routes)
    stored = stored_routes(writer, network)
    is_own = stored["carried_from"] == ""
    stored_own = stored[is_own]

    own, carried = given, stored[~is_own]
    if is_whole:
        carried = carried.iloc[:0]
    elif len(stored_own):
        own = pd.concat([cut_out(stored_own, given), given], ignore_index=True)
    if over is not None:
        carried = stored_routes(writer, over)
        carried["carried_from"] = carried["carried_from"].replace("", over)
    wanted = pd.concat([own, _on_other_pairs(carried, own)], ignore_index=True)

    written = _write_difference(writer, network, stored, wanted[_IDENTITY + _VALUES])
    if written:
        _describe_network(writer, network, wanted)
    writer.wrote(written)
    advance(len(routes))
    changes = _changes(given, stored_own, is_whole=is_whole)
    if carried.empty:
        return changes
    return _with_pair_counts(changes, given=given, own=own, base=carried)


def with_periods(routes: pd.DataFrame) -> pd.DataFrame:
    """Where two tables of a load give one route and period, the later wins."""
    days = routes.reindex(columns=["first", "last"]).astype("datetime64[s]")
    given = routes[ROUTE + _VALUES].astype(_TEXT)
    given = given.assign(
        carried_from="", first=days["first"].fillna(OPEN_START), last=days["last"].fillna(OPEN_END)
    )
    return given.drop_duplicates(_IDENTITY, keep="last", ignore_index=True)


def stored_routes(view: View, network: str, beside: pd.DataFrame | None = None) -> pd.DataFrame:
    """All of them, or only those between the same airports as the routes `beside`."""
    pairs = None if beside is None else [" ".join(pair) for pair in _pairs(beside)]
    answer = view.run("write/stored_routes", network=network, pairs=pairs)
    rows_by_period = [rows for *_, rows in answer]
    routes = pd.DataFrame(
        list(chain.from_iterable(rows_by_period)), columns=[*ROUTE, *_VALUES, "element"]
    )
    routes = routes.fillna({"airline": "", "aircraft": ""})
    routes = routes.astype(_TEXT | dict.fromkeys(_NUMBERS, "float"))
    periods = route_periods.from_graph(answer)
    periods = periods.loc[periods.index.repeat([len(rows) for rows in rows_by_period])]
    return routes.join(periods.reset_index(drop=True))


def _on_other_pairs(routes: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    if routes.empty:
        return routes
    is_replaced = pd.MultiIndex.from_frame(routes[_PAIR]).isin(pd.MultiIndex.from_frame(own[_PAIR]))
    return routes[~is_replaced]


def _compared(routes: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """The routes, with the `element` of a stored one of that very period, and whether it differs."""
    if stored.empty:
        return routes.assign(element=None, is_changed=False)
    before = routes[_IDENTITY].merge(stored, how="left", on=_IDENTITY)
    is_changed = before["element"].notna() & differs(routes[_VALUES], before[_VALUES])
    return routes.assign(element=before["element"].array, is_changed=is_changed.array)


def _write_difference(
    writer: Writer, network: str, stored: pd.DataFrame, wanted: pd.DataFrame
) -> int:
    """Make the stored routes the wanted ones, and count the rows written."""
    compared = _compared(wanted, stored)
    gone = stored.loc[~stored["element"].isin(compared["element"]), ["element"]]
    changed = compared.loc[compared["is_changed"], [*ROUTE, *_VALUES, "element"]]
    new = compared[compared["element"].isna()]
    for query, rows in (("write/retire_routes", gone), ("write/change_legs", changed)):
        for start in range(0, len(rows), _BATCH_ROWS):
            writer.run(
                query, load=writer.load, rows=as_rows(rows.iloc[start : start + _BATCH_ROWS])
            )
    _add(writer, network, new)
    return len(gone) + len(changed) + len(new)


def _add(writer: Writer, network: str, routes: pd.DataFrame) -> None:
    """Airports and periods are sent once, and each route names its own by their positions."""
    airports = pd.Index(_airports(routes))
    rows = routes[_VALUES].assign(
        origin=airports.get_indexer(routes["origin"]),
        destination=airports.get_indexer(routes["destination"]),
        period=routes.groupby(PERIOD, sort=False).ngroup(),
    )
    rows = rows.sort_values(["period", "origin", "destination"])
    periods = route_periods.as_properties(routes.drop_duplicates(PERIOD))
    for start in range(0, len(rows), _BATCH_ROWS):
        writer.run(
            "write/add_routes",
            network=network,
            load=writer.load,
            airports=airports.tolist(),
            periods=periods,
            rows=as_rows(rows.iloc[start : start + _BATCH_ROWS]),
        )


def _describe_network(writer: Writer, network: str, routes: pd.DataFrame) -> None:
    """Keep on its node what is needed to choose a period without reading any route."""
    periods = routes.groupby(PERIOD).size().reset_index(name="routes")
    writer.run(
        "write/network_routes",
        network=network,
        legs=len(routes),
        airports=_airports(routes),
        carried_from=periods["carried_from"].tolist(),
        firsts=[day.date() for day in periods["first"]],
        lasts=[day.date() for day in periods["last"]],
        routes=periods["routes"].tolist(),
    )


def _airports(routes: pd.DataFrame) -> list[str]:
    return sorted({*routes["origin"].unique(), *routes["destination"].unique()})


def _changes(given: pd.DataFrame, stored: pd.DataFrame, *, is_whole: bool) -> Changes:
    """A row is a change if it replaces a stored figure on any day, and otherwise an addition."""
    if stored.empty:
        return Changes(added=len(given))
    compared = _compared(given, stored)
    unchanged = int((compared["element"].notna() & ~compared["is_changed"]).sum())
    added = int((~overlaps(given, stored)).sum())
    removed = int((~overlaps(stored, given)).sum()) if is_whole else 0
    return Changes(
        added=added, changed=len(given) - added - unchanged, unchanged=unchanged, removed=removed
    )


def _with_pair_counts(
    changes: Changes, *, given: pd.DataFrame, own: pd.DataFrame, base: pd.DataFrame
) -> OverlayChanges:
    given_pairs, own_pairs, base_pairs = _pairs(given), _pairs(own), _pairs(base)
    return OverlayChanges(
        **asdict(changes),
        bases=sorted(base["carried_from"].unique()),
        given_pairs=len(given_pairs),
        replaced_pairs=len(given_pairs & base_pairs),
        carried_pairs=len(base_pairs - own_pairs),
        one_way_pairs=sum((end, start) not in own_pairs for start, end in given_pairs),
    )


def _pairs(routes: pd.DataFrame) -> set[tuple[str, str]]:
    return set(zip(routes["origin"].tolist(), routes["destination"].tolist(), strict=True))
