"""An invented air network and an invented outbreak on it, for a first look with no data at hand."""

import numpy as np
import pandas as pd

from outbreakgraph.places.distance import kilometres

_ROUTES_AT_A_MILLION = 7  # of an airport with a million passengers a year; they grow as the root
_SHORTEST_ROUTE_KM = 300
_LONGEST_ROUTE_KM = 13_000
_NEAR_KM = 600  # nearer than about this, trains and roads take their share
_DISTANCE_EXPONENT = 1.2
_DOMESTIC_PULL = 3
_BALANCING_ROUNDS = 30
_TRANSMISSION_PER_DAY = 0.36
_CURBED_TRANSMISSION_PER_DAY = 0.09
_CASES_A_HEAD_THAT_ALARM = 1e-4  # half of the curbs are in place by then
_RECOVERY_PER_DAY = 1 / 7
_SHARE_REPORTED = 0.1
_FIRST_INFECTIONS = 15


def gravity_network(airports: pd.DataFrame) -> pd.DataFrame:
    """Passengers a day both ways between each airport and those that attract it most.

    Large, near and domestic airports attract most, and the flows add up to about each one's size.
    `airports` is indexed by code, with latitude, longitude, country and `millions` of passengers a year.
    """
    latitude, longitude, millions = (
        airports[["latitude", "longitude", "millions"]].to_numpy(float).T
    )
    country, _ = pd.factorize(airports["country"])
    distance_km = kilometres(latitude[:, None], longitude[:, None], latitude, longitude)
    in_range = (distance_km > _SHORTEST_ROUTE_KM) & (distance_km < _LONGEST_ROUTE_KM)
    pull = in_range * np.outer(millions, millions) / (distance_km + _NEAR_KM) ** _DISTANCE_EXPONENT
    pull[country[:, None] == country] *= _DOMESTIC_PULL
    rank = (-pull).argsort(axis=1).argsort(axis=1)
    is_flown = rank < _ROUTES_AT_A_MILLION * np.sqrt(millions)[:, None]
    flow = pull * (is_flown | is_flown.T)
    departing = millions * 1e6 / 2 / 365
    for _ in range(_BALANCING_ROUNDS):
        factor = np.sqrt(departing / flow.sum(axis=1))
        flow *= np.outer(factor, factor)
    flow = flow.round()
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
    """Reported totals from a stochastic SIR in each country, joined by `flow`, row to column.

    A country curbs transmission as its reported cases mount.
    """
    random = np.random.default_rng(seed)
    residents = people.to_numpy(float)
    travel = flow.reindex(index=people.index, columns=people.index).fillna(0).to_numpy()
    infectious = np.where(people.index == source, _FIRST_INFECTIONS, 0)
    ever_infected = infectious.copy()
    reported = np.zeros(len(people), int)
    totals = []
    for _ in days:
        susceptible_share = np.maximum(1 - ever_infected / residents, 0)
        unalarmed = 1 / (1 + reported / residents / _CASES_A_HEAD_THAT_ALARM)
        curbable = _TRANSMISSION_PER_DAY - _CURBED_TRANSMISSION_PER_DAY
        local = (
            (_CURBED_TRANSMISSION_PER_DAY + unalarmed * curbable) * infectious * susceptible_share
        )
        imported = (infectious / residents) @ travel
        new = random.poisson(local + imported)
        recovered = random.binomial(infectious, _RECOVERY_PER_DAY)
        infectious = infectious + new - recovered
        ever_infected += new
        reported = reported + random.binomial(new, _SHARE_REPORTED)
        totals.append(reported)
    table = pd.DataFrame(totals, index=days.rename("date"), columns=people.index.rename("place"))
    return table.stack().rename("total_cases").reset_index()
