"""An invented air network and an invented outbreak on it, for a first look with no data at hand."""

import numpy as np
import pandas as pd

from outbreakgraph.places.distance import kilometres

_ROUTES_PER_AIRPORT = 14
_SHORTEST_ROUTE_KM = 300
_LONGEST_ROUTE_KM = 13_000
_DISTANCE_EXPONENT = 0.9
_TRIPS_PER_RESIDENT_DAY = 4e-4
_TRANSMISSION_PER_DAY = 0.36
_RECOVERY_PER_DAY = 1 / 7
_SHARE_REPORTED = 0.1
_FIRST_INFECTIONS = 200


def gravity_network(airports: pd.DataFrame) -> pd.DataFrame:
    """Passengers a day both ways between each airport and those that attract it most.

    An airport's pull is its city's people / distance^0.9, and each city's trips are shared out in
    proportion to it. `airports` has `latitude`, `longitude` and `people`, and is indexed by code.
    """
    latitude = airports["latitude"].to_numpy(float)
    longitude = airports["longitude"].to_numpy(float)
    people = airports["people"].to_numpy(float)
    distance_km = kilometres(latitude[:, None], longitude[:, None], latitude, longitude)
    in_range = (distance_km > _SHORTEST_ROUTE_KM) & (distance_km < _LONGEST_ROUTE_KM)
    pull = np.where(in_range, people / np.maximum(distance_km, 1) ** _DISTANCE_EXPONENT, 0)
    weakest_kept = np.sort(pull, axis=1)[:, [-_ROUTES_PER_AIRPORT]]
    pull[pull < weakest_kept] = 0
    share = pull / pull.sum(axis=1, keepdims=True)
    outward = share * people[:, None] * _TRIPS_PER_RESIDENT_DAY
    flow = np.ceil(outward + outward.T)  # every traveller comes back
    origin, destination = np.nonzero(flow)
    return pd.DataFrame(
        {
            "origin": airports.index[origin],
            "destination": airports.index[destination],
            "passengers": flow[origin, destination].astype(int),
        }
    )


def outbreak(
    flow: pd.DataFrame, people: pd.Series, source: str, days: pd.DatetimeIndex, seed: int
) -> pd.DataFrame:
    """Reported totals from a stochastic SIR in each country, joined by `flow`, row to column."""
    random = np.random.default_rng(seed)
    residents = people.to_numpy(float)
    travel = flow.reindex(index=people.index, columns=people.index).fillna(0).to_numpy()
    infectious = np.where(people.index == source, _FIRST_INFECTIONS, 0)
    ever_infected = infectious.copy()
    reported = np.zeros(len(people), int)
    totals = []
    for _ in days:
        susceptible_share = np.maximum(1 - ever_infected / residents, 0)
        local = _TRANSMISSION_PER_DAY * infectious * susceptible_share
        imported = (infectious / residents) @ travel
        new = random.poisson(local + imported)
        recovered = random.binomial(infectious, _RECOVERY_PER_DAY)
        infectious = infectious + new - recovered
        ever_infected += new
        reported = reported + random.binomial(new, _SHARE_REPORTED)
        totals.append(reported)
    table = pd.DataFrame(totals, index=days.rename("date"), columns=people.index.rename("place"))
    return table.stack().rename("total_cases").reset_index()
