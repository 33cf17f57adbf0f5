"""Whose prevalence each airport's passengers carry, day by day.

An airport draws on its province on the days when that has a report and a population. Otherwise it
draws on the rest of its country: the national figure less the provinces that stand alone.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Counts, Matrix, sum_into
from outbreakgraph.places.distance import kilometres


@dataclass(frozen=True)
class Catchments:
    """Matrices have a row for each day, and a column for each of `places`."""

    places: pd.DataFrame
    of_airport: NDArray[np.intp]
    population: Matrix
    prevalence: Matrix
    """Reported cases within the window, for each resident; NaN where there is no report."""
    recovered: Matrix
    """As a share of the residents."""
    stands_alone: NDArray[np.bool_]
    """False where a province only repeats the shares of the rest of its country."""
    lacking_population: list[str]
    """Places with cases that stay in the rest of their country, or are lost, for want of one."""


def catchments(counts: Counts, airports: pd.DataFrame, apart: Collection[str] = ()) -> Catchments:
    """`counts.places` must hold the airports' places. Those in `apart` get a column regardless."""
    places = counts.places
    width = len(places)
    country = places.index.get_indexer(places["country"])
    is_country = (places["kind"] == "country").to_numpy()
    is_province = (
        (places["kind"] == "province") & (places["parent"] == places["country"])
    ).to_numpy()
    home = places.index.get_indexer(airports["place"])
    population = _populations(counts)
    # Where recoveries are not reported, everyone reported before the window is over it or dead.
    past = np.maximum(counts.total - counts.new - np.nan_to_num(counts.deaths), 0)
    recovered = np.where(np.isnan(counts.recovered), past, counts.recovered)
    has_report = ~np.isnan(counts.new)

    host = _hosts(places, is_province & has_report.any(axis=0), home, airports)
    joins = is_province[host] & is_province & has_report & (population > 0)
    # While the rest of a country has a figure, a province cannot lift a silent host out of it.
    joins &= joins[:, host] | ~counts.reports_itself[:, country]
    in_country = country >= 0

    def by_country(values: Matrix) -> Matrix:
        return np.nan_to_num(sum_into(values[:, in_country], country[in_country], width))

    def gathered(values: Matrix) -> Matrix:
        """A province with those that join it; a country less all those provinces."""
        taken = np.where(joins, values, np.nan)
        return np.where(is_country, values - by_country(taken), sum_into(taken, host, width))

    cases, recovered, people = gathered(counts.new), gathered(recovered), gathered(population)
    stands_alone = is_country | ~np.isnan(cases)
    people += np.where(is_province & ~joins, np.nan_to_num(population), 0)  # a silent host's own
    stays = by_country((is_province & has_report & ~joins).astype(float)) > 0
    has_rest = counts.reports_itself | stays | (by_country(joins.astype(float)) == 0)
    divisor = np.where((people > 0) & (has_rest | ~is_country), people, np.nan)
    source = np.where(stands_alone, np.arange(width), country)

    own_column = is_country | stands_alone.any(axis=0) | places.index.isin(apart)
    kept, of_airport = np.unique(
        np.where(own_column[home], home, country[home]), return_inverse=True
    )
    kept = np.concatenate([kept, np.setdiff1d(country[kept], kept)])
    prevalence, immune = (
        np.take_along_axis((values / divisor).clip(0, 1), source, axis=1)[:, kept]
        for values in (cases, recovered)
    )
    lacking = (is_country | is_province) & ((counts.new > 0) & ~(population > 0)).any(axis=0)
    return Catchments(
        places.iloc[kept],
        of_airport,
        np.where(stands_alone, people, population)[:, kept],
        prevalence,
        immune,
        stands_alone[:, kept],
        places.index[lacking].tolist(),
    )


def _populations(counts: Counts) -> Matrix:
    """A place with no population of its own has that of its parts that have reported."""
    places = counts.places
    population = np.tile(places["population"].to_numpy(float), (len(counts.days), 1))
    parents = places.index.get_indexer(places["parent"])
    parts = np.where(np.isnan(counts.total), np.nan, population)
    return np.where(np.isnan(population), sum_into(parts, parents, len(places)), population)


def _hosts(
    places: pd.DataFrame,
    reporting: NDArray[np.bool_],
    home: NDArray[np.intp],
    airports: pd.DataFrame,
) -> NDArray[np.intp]:
    """Each place itself, but for a province with no airport, the place of the nearest one."""
    host = np.arange(len(places))
    countries = places["country"].to_numpy()
    for i in np.setdiff1d(np.flatnonzero(reporting), home):
        at_home = countries[home] == countries[i]
        point = places["latitude"].iloc[i], places["longitude"].iloc[i]
        away = kilometres(*point, airports["latitude"][at_home], airports["longitude"][at_home])
        is_located = len(away) and not np.isnan(away).all()
        host[i] = home[at_home][away.argmin()] if is_located else places.index.get_loc(countries[i])
    return host
