"""An invented air network and an invented outbreak on it, for a first look with no data at hand."""

import numpy as np
import pandas as pd

from outbreakgraph.places.distance import kilometres

_ROUTES_PER_AIRPORT = 14
_TRIPS_PER_RESIDENT_DAY = 4e-4
_GROWTH_PER_DAY = 0.36
_RECOVERY_PER_DAY = 1 / 7
_SHARE_REPORTED = 0.1
_FIRST_INFECTIONS = 200


def gravity_network(airports: pd.DataFrame) -> pd.DataFrame:
    """Passengers a day both ways between each airport and those that attract it most.

    `airports` has `latitude`, `longitude` and its city's `people`, and is indexed by code.
    """
    north, east, people = (airports[c].to_numpy(float) for c in ("latitude", "longitude", "people"))
    away = kilometres(north[:, None], east[:, None], north, east)
    pull = np.where((away > 300) & (away < 13000), people / np.maximum(away, 1) ** 0.9, 0)
    pull[pull < np.sort(pull, axis=1)[:, [-_ROUTES_PER_AIRPORT]]] = 0
    flow = pull / pull.sum(axis=1, keepdims=True) * people[:, None] * _TRIPS_PER_RESIDENT_DAY
    flow = np.ceil(flow + flow.T)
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
    ever, reported, totals = infectious.copy(), np.zeros(len(people), int), []
    for _ in days:
        local = _GROWTH_PER_DAY * infectious * np.maximum(1 - ever / residents, 0)
        new = random.poisson(local + (infectious / residents) @ travel)
        infectious = infectious + new - random.binomial(infectious, _RECOVERY_PER_DAY)
        ever += new
        reported = reported + random.binomial(new, _SHARE_REPORTED)
        totals.append(reported)
    table = pd.DataFrame(totals, days.rename("date"), people.index.rename("place"))
    return table.stack().rename("total_cases").reset_index()
