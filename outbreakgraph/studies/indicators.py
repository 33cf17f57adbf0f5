"""Each day's indicators of risk by country, for `validate` to score."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.travel import air_network, centralities, traffic
from outbreakgraph.studies.air_graph import SCORE_DECIMALS
from outbreakgraph.studies.exposure import Exposure, expose
from outbreakgraph.studies.journeys import landed_from_outside, trips_on
from outbreakgraph.studies.risk_tables import Question, sums
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts


def daily_indicators(exposure: Exposure) -> list[pd.DataFrame]:
    """For each day, a table of the countries that international flights touch.

    The columns are risk, pagerank, eigenvector, passengers and connections, and risk_stringency
    if that index is loaded. A centrality that the day's network lacks is NaN.
    """
    study = exposure.study
    periods = [(exposure, days, legs) for days, legs in study.periods("all")]
    with progress.task("Computing each day's indicators", len(periods)) as advance:
        by_period = run_parts(_of_period, periods, advance=advance)
    tables = [table for of_period in by_period for table in of_period]
    if study.stringency is not None:
        thinned = expose(replace(study, is_thinned=True))
        for run in sums(thinned, Question(by="country", scope="international")):
            for table, risk in zip(tables[run.days], run.values["risk"], strict=True):
                by_country = pd.Series(risk, run.labels["id"])
                table["risk_stringency"] = by_country.reindex(table.index, fill_value=0)
    return tables


def _of_period(exposure: Exposure, days: slice, legs: pd.DataFrame) -> list[pd.DataFrame]:
    """The tables of a run of days on which the traffic is the same."""
    airports = exposure.study.airports
    abroad = traffic.of_scope(legs, airports["country"], "international")
    countries, node_of = air_network.nodes(abroad, airports, "country")
    size, index = len(countries), pd.Index(countries["id"])
    passengers = np.bincount(node_of[abroad["destination"]], abroad["passengers"], size)

    # A country that only domestic flights touch has no node, and none of its trips goes abroad.
    connected = landed_from_outside(trips_on(legs, airports), exposure.usual, days, node_of, size)
    networks = _risk_networks(exposure, days, abroad, node_of, size)
    tables = []
    for network, connections in zip(networks, connected, strict=True):
        columns = {
            "risk": network.sum(axis=0),
            "pagerank": np.nan,
            "eigenvector": np.nan,
            "passengers": passengers,
            "connections": connections,
        }
        if network.any():
            columns["pagerank"] = centralities.pagerank(network).round(SCORE_DECIMALS)
            columns["eigenvector"] = centralities.eigenvector(network)
        tables.append(pd.DataFrame(columns, index))
    return tables


def _risk_networks(
    exposure: Exposure, days: slice, legs: pd.DataFrame, node_of: np.ndarray, size: int
) -> Iterator[Matrix]:
    """For each day, the risk that flies from the country of a row to that of a column."""
    cell_of_leg = node_of[legs["origin"]] * size + node_of[legs["destination"]]
    cells, group = np.unique(cell_of_leg, return_inverse=True)
    for risk in imported.landed(legs, exposure.usual, days, group):
        yield np.bincount(cells, risk, size * size).astype(float).reshape(size, size)
