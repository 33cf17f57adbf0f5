"""Which figure `--plot` writes for each result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import outbreakgraph as og

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


def risk(graph: og.Graph, result: pd.DataFrame, by: str, view: dict[str, Any]) -> Figure:
    if by in ("airline", "source", "hub") or {"date", "baseline"} & set(result) or view["total"]:
        return chart(result, "risk", "infectious passengers a day")
    return _map(graph, og.risk(graph, by="airport", **view), view)


def centrality(graph: og.Graph, result: pd.DataFrame, by: str, view: dict[str, Any]) -> Figure:
    if by == "country" or "baseline" in result:
        return chart(result, "score", "score")
    return _map(graph, result, view)


def communities(graph: og.Graph, result: pd.DataFrame, network: str | None) -> Figure:
    from outbreakgraph.figures import maps

    return maps.community_map(result, og.airports(graph, network=network))


def validation(result: pd.DataFrame) -> Figure:
    from outbreakgraph.figures import charts

    return charts.validation_boxes(result)


def comovement(result: og.Comovement, table: str, level: float) -> Figure:
    from outbreakgraph.figures.networks import comovement as figures

    if table in ("links", "communities"):
        return figures.network_map(result.vertices, result.links)
    draw = {
        "contributions": figures.heat_maps,
        "regions": figures.regional_shares,
        "sensitivity": figures.sensitivity,
    }
    return (
        draw[table](getattr(result, table))
        if table in draw
        else figures.series(result.series, level)
    )


def space(result: og.Space, table: str) -> Figure:
    from outbreakgraph.figures.networks import space as figures

    if table == "radii":
        return chart(result.radii, "radius", "radius")
    draw = {"distances": figures.boxes, "regions": figures.between_regions}
    return (
        draw[table](getattr(result, table))
        if table in draw
        else figures.animation(result.positions, result.radii)
    )


def forecast(
    graph: og.Graph, result: pd.DataFrame, date: str | None, outbreak: str | None
) -> Figure:
    import pandas as pd

    from outbreakgraph.figures import forecasts

    if "method" in result:
        return forecasts.backtest(result)
    if "score" in result:
        return forecasts.arrivals_map(result, og.cases(graph, date=date, outbreak=outbreak))
    origin = result["date"].min() - pd.Timedelta(days=7)
    cases = pd.concat(
        og.cases(graph, end=origin, by=by, outbreak=outbreak) for by in ("country", "place")
    )
    recent = cases[cases["date"] > origin - pd.Timedelta(days=42)]
    return forecasts.curves(result, recent.drop_duplicates(["date", "id"]))


def transmission(result: og.Transmission, table: str) -> Figure:
    from outbreakgraph.figures.networks import transmission as figures

    if table == "exporters":
        return chart(result.exporters, "exports", "places infected")
    if table in ("growth", "degrees", "fits"):
        return figures.growth(result.growth, result.degrees)
    return (
        figures.make_up(result.regions)
        if table == "regions"
        else figures.network_map(result.edges, result.communities)
    )


def trade_off(result: pd.DataFrame) -> Figure:
    from outbreakgraph.figures import decisions

    return decisions.trade_off(result)


def chart(result: pd.DataFrame, value: str, unit: str) -> Figure:
    from outbreakgraph.figures import charts

    return (charts.over_time if "date" in result else charts.ranking)(result, value, unit)


def _map(graph: og.Graph, scores: pd.DataFrame, view: dict[str, Any]) -> Figure:
    from outbreakgraph.figures import maps

    cases = og.cases(graph, date=view["date"], outbreak=view["outbreak"])
    view = view | {"connections": False}
    routes = og.risk(graph, by="route", **view)
    return maps.risk_map(scores, cases, routes, og.airports(graph, network=view["network"]))
