"""What centrality and communities share: a day's weighted network, and storing scores on it."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import InputError
from outbreakgraph.graph import write_datasets
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import writing
from outbreakgraph.studies.arguments import check_choice
from outbreakgraph.studies.exposure import SCOPES
from outbreakgraph.studies.study import Study
from outbreakgraph.system.phrases import counted

SCORE_DECIMALS = 12  # centralities that differ only past these are a tie


def check_network_choices(weight: str, by: str, flights: str) -> None:
    check_choice("weight", weight, ("risk", "passengers"))
    check_choice("by", by, ("airport", "country"))
    check_choice("flights", flights, SCOPES)


def leg_weights(legs: pd.DataFrame, boarders: Boarding, weight: str, day: int = 0) -> np.ndarray:
    """Each leg's passengers, or its risk on the day at that position in the study."""
    if weight == "passengers":
        return legs["passengers"].to_numpy()
    return imported.landed(legs, boarders, days=slice(day, day + 1), group=np.arange(len(legs)))[0]


def weighted(legs: pd.DataFrame, boarders: Boarding, weight: str, node_of: np.ndarray) -> csr_array:
    """The day's network, from row to column. One with no link is refused."""
    matrix = air_network.weight_matrix(legs, leg_weights(legs, boarders, weight), node_of)
    if not matrix.nnz:
        remedy = "--weight passengers, another --date" if weight == "risk" else "--by airport"
        raise InputError(
            f"No link carries any {weight} on that day. Try {remedy} or --flights all."
        )
    return matrix


def write_scores(graph: Graph, study: Study, values: pd.DataFrame, **settings: Any) -> str:
    """Store `values`, indexed by id, and return a note that says so."""
    tied_to = {
        "outbreak": study.outbreak.name,
        "network": study.network.name,
        "date": study.days[0].date(),
    }
    with writing(graph) as writer:
        write_datasets.store_scores(writer, tied_to | settings, values.to_dict("index"))
    pattern = f"(:Score {{measure: '{settings['measure']}'}})-[:OF]->()"
    return f"Stored {counted(len(values), 'score')} as {pattern}."
