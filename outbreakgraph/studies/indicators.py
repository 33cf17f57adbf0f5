"""Each day's indicators of risk by country, for `validate` to score."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse import block_diag, csr_array

from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import ConvergenceError
from outbreakgraph.graph.gds import Gds
from outbreakgraph.studies.air_graph import SCORE_DECIMALS, leg_weights
from outbreakgraph.studies.exposure import Exposure, expose
from outbreakgraph.studies.risk_tables import Question, sums
from outbreakgraph.system import progress

_DAYS_AT_ONCE = 12
_THREADS = 4  # an iteration of GDS on a graph this small is mostly waiting


def daily_indicators(gds: Gds, exposure: Exposure) -> list[pd.DataFrame]:
    """For each day, a table of the countries that international flights touch.

    The columns are risk, pagerank, eigenvector, passengers and connections, and risk_stringency
    if that index is loaded. A centrality that the day's network lacks is NaN.
    """
    tables, networks = _direct_flights(exposure)
    _add_centralities(tables, networks, gds)
    _add_risk(tables, "connections", exposure, connections=True)
    if exposure.study.stringency is not None:
        thinned = expose(replace(exposure.study, is_thinned=True))
        _add_risk(tables, "risk_stringency", thinned, connections=False)
    return tables


def _direct_flights(exposure: Exposure) -> tuple[list[pd.DataFrame], list[csr_array]]:
    """For each day, what lands in each country, and the risk that flies between each pair."""
    study = exposure.study
    tables, networks = [], []
    for days, legs in study.periods("international"):
        countries, node_of = air_network.nodes(legs, study.airports, "country")
        passengers = np.bincount(
            node_of[legs["destination"]], weights=legs["passengers"], minlength=len(countries)
        )
        for day in range(days.start, days.stop):
            risk_of_leg = leg_weights(legs, exposure.usual, "risk", day)
            network = air_network.weight_matrix(legs, risk_of_leg, node_of)
            columns = {
                "risk": network.sum(axis=0),
                "pagerank": np.nan,
                "eigenvector": np.nan,
                "passengers": passengers,
            }
            tables.append(pd.DataFrame(columns, index=pd.Index(countries["id"])))
            networks.append(network)
    return tables, networks


def _add_centralities(tables: list[pd.DataFrame], networks: list[csr_array], gds: Gds) -> None:
    """Fill in pagerank and eigenvector, on the days when any link carries risk."""
    linked_days = [day for day, network in enumerate(networks) if network.nnz]

    def eigenvector(day: int) -> np.ndarray | float:
        try:
            return gds.eigenvector(networks[day])
        except ConvergenceError:
            return np.nan

    with (
        progress.task("Computing each day's centrality", len(linked_days)) as advance,
        ThreadPoolExecutor(_THREADS) as pool,
    ):
        for start in range(0, len(linked_days), _DAYS_AT_ONCE):
            batch = linked_days[start : start + _DAYS_AT_ONCE]
            eigenvectors = pool.map(eigenvector, batch)
            pageranks = _pageranks(gds, [networks[day] for day in batch])
            for day, pagerank, vector in zip(batch, pageranks, eigenvectors, strict=True):
                tables[day] = tables[day].assign(pagerank=pagerank, eigenvector=vector)
                advance(1)


def _pageranks(gds: Gds, networks: list[csr_array]) -> list[np.ndarray]:
    """Each network's PageRank, from one run on them all: with no link between, they do not mix."""
    scores = gds.pagerank(csr_array(block_diag(networks)))
    ends = np.cumsum([network.shape[0] for network in networks])
    return [(part / part.sum()).round(SCORE_DECIMALS) for part in np.split(scores, ends[:-1])]


def _add_risk(
    tables: list[pd.DataFrame], column: str, exposure: Exposure, *, connections: bool
) -> None:
    question = Question(by="country", scope="international", connections=connections)
    for run in sums(exposure, question):
        for table, risk in zip(tables[run.days], run.values["risk"], strict=True):
            table[column] = pd.Series(risk, run.labels["id"]).reindex(table.index, fill_value=0)
