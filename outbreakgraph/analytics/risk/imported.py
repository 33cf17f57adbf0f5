"""Imported risk (García Moreno et al.): the infectious passengers who land, added up."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk.catchments import Catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.risk.onboard import infectious_on_landing

GROUPINGS = ("country", "airport", "route", "airline", "source")


@dataclass(frozen=True)
class Boarding:
    """Who boards in each catchment (matrices of days by catchments), and how it spreads aloft."""

    of_airport: NDArray[np.intp]
    susceptible: Matrix
    infectious: Matrix
    """NaN where the catchment has no report."""
    beta_per_day: float
    alpha_per_day: float


def boarding(catchments: Catchments, disease: Disease) -> Boarding:
    """Passengers are a sample of their catchment, in which reported cases stand for many more."""
    infectious = (disease.boarding_factor * catchments.prevalence).clip(0, 1)
    susceptible = (1 - np.nan_to_num(infectious) - np.nan_to_num(catchments.recovered)).clip(0, 1)
    return Boarding(
        of_airport=catchments.of_airport,
        susceptible=susceptible,
        infectious=infectious,
        beta_per_day=disease.beta_per_day(),
        alpha_per_day=disease.alpha_per_day,
    )


def groups(legs: pd.DataFrame, airports: pd.DataFrame, by: str) -> tuple[np.ndarray, pd.DataFrame]:
    """Each leg's group, and the `id` and `name` of each group."""
    if by == "airline":
        return _by_airline(legs)
    if by == "route":
        return _by_route(legs, airports)
    if by == "airport":
        return _by_end(legs["destination"], airports.index, airports["name"])
    end = "origin" if by == "source" else "destination"
    return _by_end(legs[end], airports["country"], airports["country_name"])


def landed(legs: pd.DataFrame, boarders: Boarding, days: slice, group: np.ndarray) -> Matrix:
    """Risk by day and group. An origin with no report adds nothing; see `reported`."""
    return infectious_on_landing(
        susceptible=boarders.susceptible[days],
        infectious=np.nan_to_num(boarders.infectious[days]),
        catchment=boarders.of_airport[legs["origin"]],
        minutes=legs["minutes"].to_numpy(np.int64),
        passengers=legs["passengers"].to_numpy(),
        group=group,
        beta_per_day=boarders.beta_per_day,
        alpha_per_day=boarders.alpha_per_day,
    )


def reported(
    legs: pd.DataFrame, boarders: Boarding, days: slice, group: np.ndarray, weights: np.ndarray
) -> Matrix:
    """By day and group, the sum of `weights` over the legs whose origin has a report."""
    known = ~np.isnan(boarders.infectious[days])
    # Who reports seldom changes from day to day, so each pattern of reports is added up once.
    patterns, of_day = np.unique(known, axis=0, return_inverse=True)
    catchment = boarders.of_airport[legs["origin"]]
    sums = [np.bincount(group, weights * pattern[catchment]) for pattern in patterns]
    return np.array(sums, float)[of_day.ravel()]


def _by_airline(legs: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    group, airlines = pd.factorize(legs["airline"])
    codes = pd.Series(airlines.astype("str"), dtype="str").replace("", "unknown")
    return group, pd.DataFrame({"id": codes, "name": codes})


def _by_route(legs: pd.DataFrame, airports: pd.DataFrame) -> tuple[np.ndarray, pd.DataFrame]:
    # One number for each pair of airports is far quicker to sort than the pairs.
    size = len(airports)
    route_of_leg = legs["origin"].to_numpy(np.int64) * size + legs["destination"].to_numpy(np.int64)
    routes, group = np.unique(route_of_leg, return_inverse=True)
    origins = airports.iloc[routes // size].reset_index()
    destinations = airports.iloc[routes % size].reset_index()
    ids = origins["id"] + "-" + destinations["id"]
    names = _city_or_name(origins) + " to " + _city_or_name(destinations)
    return group, pd.DataFrame({"id": ids, "name": names.astype("str")})


def _city_or_name(airports: pd.DataFrame) -> pd.Series:
    return airports["city"].fillna(airports["name"])


def _by_end(
    end: pd.Series, ids: pd.Series | pd.Index, names: pd.Series
) -> tuple[np.ndarray, pd.DataFrame]:
    """Group the legs by the airport at one end. `ids` and `names` label each airport's group."""
    labels = pd.DataFrame({"id": ids.array, "name": names.array})
    airport_of_leg = end.to_numpy(np.int64)
    group_of_airport, _ = pd.factorize(labels["id"])
    _, first_leg, group = np.unique(
        group_of_airport[airport_of_leg], return_index=True, return_inverse=True
    )
    return group, labels.iloc[airport_of_leg[first_leg]].reset_index(drop=True)
