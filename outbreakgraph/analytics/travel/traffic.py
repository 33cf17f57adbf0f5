"""Passengers from seats, and which flights count."""

import numpy as np
import pandas as pd

DEFAULT_LOAD_FACTOR = 0.8  # close to the world's average in normal years
_LEAST_LOAD_FACTOR = 0.01  # keeps the seats finite where a table says that none were filled


def load_factors(table: pd.DataFrame, month: str) -> tuple[dict[str, float], str | None]:
    """The share of seats filled in each market, and the month that the figures are from.

    A month that the table lacks takes the same month of the nearest year, else the nearest month.
    """
    months = table["month"].unique().tolist()
    if not months:
        return {}, None

    def remoteness(candidate: str) -> tuple[bool, int, str]:
        months_apart = abs((np.datetime64(candidate, "M") - np.datetime64(month, "M")).astype(int))
        is_other_season = months_apart % 12 != 0
        return is_other_season, months_apart, candidate

    used = min(months, key=remoteness)
    rows = table[table["month"] == used]
    return dict(zip(rows["market"], rows["value"], strict=True)), used


def filled(legs: pd.DataFrame, markets: pd.Series, factors: dict[str, float]) -> pd.DataFrame:
    """The legs with both passengers and seats, by the load factor of each origin's market.

    `flow` is the passengers at the usual load factor. It steers connecting passengers, and is the
    same in every month, so that their journeys are worked out once.
    """
    fallback = factors.get("Global", DEFAULT_LOAD_FACTOR)
    factor = markets.map(factors).astype(float).fillna(fallback).to_numpy()[legs["origin"]]
    return legs.assign(
        flow=legs["passengers"].fillna(legs["seats"] * DEFAULT_LOAD_FACTOR),
        passengers=legs["passengers"].fillna(legs["seats"] * factor),
        seats=legs["seats"].fillna(legs["passengers"] / np.maximum(factor, _LEAST_LOAD_FACTOR)),
    )


def of_scope(legs: pd.DataFrame, countries: pd.Series, scope: str) -> pd.DataFrame:
    """The international, the domestic or all legs. `countries` has an entry for each airport."""
    if scope == "all":
        return legs
    return legs[
        is_in_scope(legs["origin"].to_numpy(), legs["destination"].to_numpy(), countries, scope)
    ]


def is_in_scope(
    origin: np.ndarray, destination: np.ndarray, countries: pd.Series, scope: str
) -> np.ndarray:
    """Which legs or trips count. One is international or domestic by its two ends."""
    if scope == "all":
        return np.ones(len(origin), bool)
    country, _ = pd.factorize(countries)
    is_domestic = country[origin] == country[destination]
    return is_domestic if scope == "domestic" else ~is_domestic


def thinned(legs: pd.DataFrame, stringency: np.ndarray) -> pd.DataFrame:
    """Passengers fall by the mean stringency, out of 100, at a leg's two ends. Unknown counts as 0."""
    index = np.nan_to_num(stringency)
    mean_index = (index[legs["origin"]] + index[legs["destination"]]) / 2
    kept = 1 - mean_index / 100
    return legs.assign(passengers=legs["passengers"] * kept, seats=legs["seats"] * kept)
