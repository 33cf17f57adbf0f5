"""A day's flights between airports, summed into traffic and risk between places."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding


@dataclass(frozen=True)
class Air:
    """One day's traffic between the places, and the risk that it would carry on each day so far."""

    flows: Matrix
    """Passengers, from the place of a row to that of a column."""
    journeys: Matrix
    """The same for travellers, from where they set out to where they end, with any changes of plane."""
    risk: np.ndarray
    """By place: what lands there on direct flights, on the day itself."""
    connected_risk: Matrix
    """Days by places: what ends its journey there, connections included."""


def direct_flights(
    legs: pd.DataFrame, boarders: Boarding, days: slice, place_of_airport: np.ndarray, places: int
) -> tuple[Matrix, Matrix]:
    """The passengers between places, and by day the risk landed in each. -1 stands for no place."""
    start, end = place_of_airport[legs["origin"]], place_of_airport[legs["destination"]]
    flows = between_places(start, end, legs["passengers"].to_numpy(), places)
    is_between = (start >= 0) & (end >= 0) & (start != end)
    risk = imported.landed(legs[is_between], boarders, days, end[is_between])
    return flows, np.pad(risk, [(0, 0), (0, places - risk.shape[1])])


def between_places(start: np.ndarray, end: np.ndarray, people: np.ndarray, places: int) -> Matrix:
    """The people of some legs or trips, added up from the place of a row to that of a column."""
    side = places + 1  # the first row and column are for no place
    sums = np.bincount(start * side + end + (side + 1), people, side**2).reshape(side, side)
    between = sums[1:, 1:].astype(float)
    np.fill_diagonal(between, 0)
    return between
