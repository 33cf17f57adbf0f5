"""The link predictors' speed, and the default forecast's skill on outbreaks that it has not seen."""

import contextlib
import io
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from linkpred import predictors

import outbreakgraph as og
from benchmarks.measure import Row, sample, speed_up, timed
from outbreakgraph.analytics.data import invented
from outbreakgraph.analytics.forecasts.arrivals import link_prediction
from outbreakgraph.places import countries

SOURCES = ["MEX", "NGA", "SAU", "VNM"]


def by_linkpred(network: nx.Graph) -> None:
    with contextlib.redirect_stdout(io.StringIO()):
        for name in ("CommonNeighbours", "AdamicAdar", "RootedPageRank", "SimRank"):
            getattr(predictors, name)(network, excluded=network.edges()).predict()


def run() -> Iterator[Row]:
    graph = sample()
    airports = og.airports(graph).set_index("id")
    points = airports.groupby("country")[["latitude", "longitude"]].median()
    apart = link_prediction.degrees_apart(
        points["latitude"].to_numpy(), points["longitude"].to_numpy()
    )
    network = link_prediction.geographic_network(apart, 10)
    baseline, _ = timed(lambda: by_linkpred(nx.from_numpy_array(network)), 2)
    ours, _ = timed(
        lambda: [link_prediction.pair_scores(network, p) for p in link_prediction.PREDICTORS], 5
    )
    yield speed_up(
        f"Four link predictors on {len(network)} countries",
        20,
        baseline,
        ours,
        "Against `linkpred`",
    )

    routes = og.risk(graph, by="route", date="2020-02-22", outbreak="covid-19")
    ends = [
        routes["id"].str.split("-").str[end].map(airports["country"]).to_numpy() for end in (0, 1)
    ]
    by_air = (
        routes.groupby(ends)["passengers"]
        .sum()
        .unstack()
        .reindex(index=points.index, columns=points.index)
        .fillna(0)
    )
    people = pd.Series({id_: countries.population(id_) or 1000 for id_ in points.index})
    by_land = np.minimum.outer(*[people.to_numpy()] * 2) * 1e-3 * np.exp(-apart / 4) * (apart > 0)
    blur = np.random.default_rng(0).lognormal(
        0, 1, by_air.shape
    )  # true traffic is not the timetable
    for spread, flow in {
        "air": by_air * blur,
        "land more than air": by_air * blur / 20 + by_land,
    }.items():
        scored = (
            pd.concat(_backtest(graph, flow, people, source) for source in SOURCES)
            .groupby("method")
            .mean()
        )
        default, passengers = scored.loc["default"], scored.loc["passengers"]
        measured = ", ".join(
            f"{label} {default[c]:.2f} against {passengers[c]:.2f}"
            for c, label in (("precision_at_10", "precision"), ("auc", "AUC"))
        )
        is_better = bool((default > passengers)[["precision_at_10", "auc"]].all())
        yield Row(
            f"The default forecast, on spread by {spread}",
            "beats passengers",
            measured,
            is_better,
            "Backtests of four simulated outbreaks, 14 days ahead",
        )


def _backtest(graph: og.Graph, flow: pd.DataFrame, people: pd.Series, source: str) -> pd.DataFrame:
    reports = invented.outbreak(
        flow, people, source, pd.date_range("2030-01-01", periods=56), seed=1
    )
    with tempfile.TemporaryDirectory() as folder:
        reports.to_csv(path := Path(folder, "cases.csv"), index=False)
        og.load(graph, path, outbreak="trial")
    try:
        return og.arrivals(graph, backtest=True, start="2030-01-08", outbreak="trial")
    finally:
        og.remove(graph, outbreak="trial")
