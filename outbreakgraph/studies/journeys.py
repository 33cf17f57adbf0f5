"""Risk that follows travellers through hubs to where they leave the network."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.travel import air_network, connections


@dataclass(frozen=True)
class Travel:
    """Everyone who takes off, on any flight, and where their journeys end."""

    journeys: connections.Journeys
    passengers: np.ndarray
    """By origin."""
    risk: Matrix
    """By day and origin: the infectious on landing from their first flight."""
    is_reported: np.ndarray


def travel(
    legs: pd.DataFrame, boarders: Boarding, days: slice, *, only_risk: bool = False
) -> Travel:
    """`legs` must be all flights, domestic ones too, since those feed the hubs.

    `only_risk` skips the origins that carry none, which early in an outbreak is most of them.
    """
    size, origin = len(boarders.of_airport), legs["origin"].to_numpy()
    risk = imported.landed(legs, boarders, days, origin)
    risk = np.pad(risk, [(0, 0), (0, size - risk.shape[1])])
    flows = air_network.weight_matrix(legs, legs["flow"].to_numpy(), np.arange(size))
    return Travel(
        connections.journeys(flows, np.asarray(risk.any(axis=0)) if only_risk else True),
        np.bincount(origin, legs["passengers"], size),
        risk,
        ~np.isnan(boarders.infectious[days][:, boarders.of_airport]),
    )


def counted_pairs(countries: np.ndarray, scope: str, is_target: np.ndarray) -> np.ndarray:
    """Origins by destinations: the journeys that count. One is international by its two ends."""
    same = countries[:, None] == countries
    return is_target & (same | True if scope == "all" else same == (scope == "domestic"))


def shares(
    journeys: connections.Journeys, pairs: np.ndarray, by: str, *, direct: bool = False
) -> Matrix:
    """For each origin, the share of its travellers that counts towards each airport.

    That airport is where they leave, the origin itself for `source`, or for `hub`, the one from
    which their last flight took off. `direct` keeps those who took one flight only.
    """
    if by == "hub" and not direct:
        return journeys.departures * ((journeys.leaving * pairs) @ journeys.steps.T)
    ending = pairs * (journeys.steps.toarray() * journeys.leaving if direct else journeys.exits)
    return np.diag(ending.sum(axis=1)) if by in ("source", "hub") else ending


def grouping(airports: pd.DataFrame, by: str) -> tuple[csr_array, pd.DataFrame]:
    """A matrix that adds airports into rows of the result, and those rows' ids and names."""
    each = np.arange(len(airports))
    level = "airport" if by in ("airport", "hub") else "country"
    group, labels = imported.groups(
        pd.DataFrame({"origin": each, "destination": each}), airports, level
    )
    return csr_array((np.ones(len(each)), (each, group))), labels
