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
        catchments.of_airport,
        susceptible,
        infectious,
        disease.beta_per_day(),
        disease.alpha_per_day,
    )


def groups(legs: pd.DataFrame, airports: pd.DataFrame, by: str) -> tuple[np.ndarray, pd.DataFrame]:
    """Each leg's group, and the `id` and `name` of each group."""
    origin, destination = (legs[end].to_numpy(np.int64) for end in ("origin", "destination"))
    if by == "airline":
        group, found = pd.factorize(legs["airline"])
        codes = pd.Series(found.astype("str"), dtype="str").replace("", "unknown")
        return group, pd.DataFrame({"id": codes, "name": codes})
    if by == "route":
        pairs, group = np.unique(origin * len(airports) + destination, return_inverse=True)
        a, b = (airports.iloc[end].reset_index() for end in np.divmod(pairs, len(airports)))
        names = a["city"].fillna(a["name"]) + " to " + b["city"].fillna(b["name"])
        return group, pd.DataFrame({"id": a["id"] + "-" + b["id"], "name": names.astype("str")})
    columns = ["id", "name"] if by == "airport" else ["country", "country_name"]
    labels = airports.reset_index()[columns].set_axis(["id", "name"], axis=1)
    ends = origin if by == "source" else destination
    _, first, group = np.unique(
        pd.factorize(labels["id"])[0][ends], return_index=True, return_inverse=True
    )
    return group, labels.iloc[ends[first]].reset_index(drop=True)


def landed(legs: pd.DataFrame, boarders: Boarding, days: slice, group: np.ndarray) -> Matrix:
    """Risk by day and group. An origin with no report adds nothing; see `reported`."""
    return infectious_on_landing(
        boarders.susceptible[days],
        np.nan_to_num(boarders.infectious[days]),
        boarders.of_airport[legs["origin"]],
        legs["minutes"].to_numpy(np.int64),
        legs["passengers"].to_numpy(),
        group,
        boarders.beta_per_day,
        boarders.alpha_per_day,
    )


def reported(
    legs: pd.DataFrame, boarders: Boarding, days: slice, group: np.ndarray, weights: np.ndarray
) -> Matrix:
    """By day and group, the sum of `weights` over the legs whose origin has a report."""
    known = ~np.isnan(boarders.infectious[days])
    patterns, of_day = np.unique(known, axis=0, return_inverse=True)
    catchment = boarders.of_airport[legs["origin"]]
    sums = [np.bincount(group, weights * pattern[catchment]) for pattern in patterns]
    return np.array(sums, float)[of_day.ravel()]
