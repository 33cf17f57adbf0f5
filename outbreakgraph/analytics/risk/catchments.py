"""Whose prevalence each airport's passengers carry, day by day.

An airport draws on its province where it can, and otherwise on the rest of its country:

1. A province with no airport is pooled with a host: the place of its country's nearest airport.
2. A province is taken out of its country on the days when it has a report and a population, provided
   that its host is a province. If the country reports too, the host must be taken out as well.
3. A host stands alone on the days when any province of its pool is taken out. It has their cases and
   their residents, and its own residents even when it is silent.
4. The rest of a country is the national figure less the provinces that are taken out.
5. That rest is unknown, not zero, when those provinces are all that has reported.
6. A province that does not stand alone has the shares of the rest of its country.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outbreakgraph.analytics.data.counts import Counts, Matrix, sum_into
from outbreakgraph.places.distance import kilometres

Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]


@dataclass(frozen=True)
class Catchments:
    """Matrices have a row for each day, and a column for each of `places`."""

    places: pd.DataFrame
    of_airport: Positions
    """The column of each airport's catchment."""
    population: Matrix
    prevalence: Matrix
    """Reported cases within the window, for each resident; NaN where there is no report."""
    recovered: Matrix
    """As a share of the residents."""
    stands_alone: Mask
    """False where a province only repeats the shares of the rest of its country."""
    lacking_population: list[str]
    """Places with cases that stay in the rest of their country, or are lost, for want of one."""


@dataclass(frozen=True)
class _Geography:
    """An entry for each of the counts' places."""

    is_country: Mask
    is_province: Mask
    """Directly under its country, so not a county or a town."""
    country: Positions
    """The position of the place's country; -1 if it has none, as with a ship."""

    def sum_by_country(self, values: Matrix) -> Matrix:
        """In each country's column, the sum of the known values of its places."""
        has_country = self.country >= 0
        sums = sum_into(values[:, has_country], self.country[has_country], len(self.country))
        return np.nan_to_num(sums)

    def any_by_country(self, holds: Mask) -> Mask:
        return self.sum_by_country(holds.astype(float)) > 0


def catchments(counts: Counts, airports: pd.DataFrame, apart: Collection[str] = ()) -> Catchments:
    """`counts.places` must hold the airports' places. Those in `apart` get a column regardless."""
    places = counts.places
    geography = _geography(places)
    population = _populations(counts)
    airport_place = places.index.get_indexer(airports["place"])

    host = _hosts(counts, geography, airports, airport_place)
    taken_out = _taken_out(counts, geography, host, population)
    cases = _pooled(counts.new, geography, host, taken_out)
    recovered = _pooled(_recovered(counts), geography, host, taken_out)
    residents = _pooled_residents(population, geography, host, taken_out)
    stands_alone = geography.is_country | ~np.isnan(cases)

    is_known = (residents > 0) & ~_rest_is_unknown(counts, geography, taken_out)
    known_residents = np.where(is_known, residents, np.nan)
    prevalence = _own_or_countrys(cases / known_residents, geography, stands_alone)
    recovered_share = _own_or_countrys(recovered / known_residents, geography, stands_alone)

    needs_column = stands_alone.any(axis=0) | places.index.isin(apart)
    kept, of_airport = _columns(geography, airport_place, needs_column)
    return Catchments(
        places=places.iloc[kept],
        of_airport=of_airport,
        population=np.where(stands_alone, residents, population)[:, kept],
        prevalence=prevalence[:, kept].clip(0, 1),
        recovered=recovered_share[:, kept].clip(0, 1),
        stands_alone=stands_alone[:, kept],
        lacking_population=_lacking_population(counts, geography, population),
    )


def _geography(places: pd.DataFrame) -> _Geography:
    is_province = (places["kind"] == "province") & (places["parent"] == places["country"])
    return _Geography(
        is_country=(places["kind"] == "country").to_numpy(),
        is_province=is_province.to_numpy(),
        country=places.index.get_indexer(places["country"]),
    )


def _populations(counts: Counts) -> Matrix:
    """A place with no population of its own has that of its parts that have reported."""
    places = counts.places
    population = np.tile(places["population"].to_numpy(float), (len(counts.days), 1))
    parents = places.index.get_indexer(places["parent"])
    parts = np.where(np.isnan(counts.total), np.nan, population)
    return np.where(np.isnan(population), sum_into(parts, parents, len(places)), population)


def _recovered(counts: Counts) -> Matrix:
    """Where recoveries are not reported, everyone reported before the window is over it or dead."""
    survivors = np.maximum(counts.estimated_total - counts.new - np.nan_to_num(counts.deaths), 0)
    return np.where(np.isnan(counts.recovered), survivors, counts.recovered)


def _hosts(
    counts: Counts, geography: _Geography, airports: pd.DataFrame, airport_place: Positions
) -> Positions:
    """Rule 1. Every other place is its own host; where no distance is known, the country is."""
    places = counts.places
    host = np.arange(len(places))
    reporting = np.flatnonzero(geography.is_province & counts.has_report.any(axis=0))
    for province in np.setdiff1d(reporting, airport_place):
        country = geography.country[province]
        in_country = geography.country[airport_place] == country
        distances = kilometres(
            places["latitude"].iloc[province],
            places["longitude"].iloc[province],
            airports["latitude"][in_country],
            airports["longitude"][in_country],
        )
        if np.isnan(distances).all():
            host[province] = country
        else:
            host[province] = airport_place[in_country][distances.argmin()]
    return host


def _taken_out(counts: Counts, geography: _Geography, host: Positions, population: Matrix) -> Mask:
    """Rule 2: by day, the provinces that are counted apart from the rest of their country."""
    is_hosted_by_province = geography.is_province & geography.is_province[host]
    qualifies = is_hosted_by_province & counts.has_report & (population > 0)
    # A silent host's cases are in the national figure, so while there is one, it stays with that.
    country_reports = counts.reports_itself[:, geography.country]
    return qualifies & (qualifies[:, host] | ~country_reports)


def _pooled(values: Matrix, geography: _Geography, host: Positions, taken_out: Mask) -> Matrix:
    """Rules 3 and 4: for a host, the sum of its pool; for a country, the rest; otherwise NaN."""
    taken = np.where(taken_out, values, np.nan)
    pools = sum_into(taken, host, len(host))
    rest = values - geography.sum_by_country(taken)
    return np.where(geography.is_country, rest, pools)


def _pooled_residents(
    population: Matrix, geography: _Geography, host: Positions, taken_out: Mask
) -> Matrix:
    """Rule 3: a silent host adds no cases to its pool, but its residents board there too."""
    is_silent = geography.is_province & ~taken_out
    own_residents = np.where(is_silent, np.nan_to_num(population), 0)
    return _pooled(population, geography, host, taken_out) + own_residents


def _rest_is_unknown(counts: Counts, geography: _Geography, taken_out: Mask) -> Mask:
    """Rule 5: by day, the countries whose figure is only the sum of the provinces taken out."""
    left_in = geography.is_province & counts.has_report & ~taken_out
    rest_reports = counts.reports_itself | geography.any_by_country(left_in)
    return geography.is_country & geography.any_by_country(taken_out) & ~rest_reports


def _own_or_countrys(shares: Matrix, geography: _Geography, stands_alone: Mask) -> Matrix:
    """Rule 6."""
    return np.where(stands_alone, shares, shares[:, geography.country])


def _columns(
    geography: _Geography, airport_place: Positions, needs_column: Mask
) -> tuple[Positions, Positions]:
    """The places that airports draw on, then their countries; and each airport's among them.

    A province that never differs from its country is left out, which saves an epidemic on board.
    """
    draws_on = np.where(
        needs_column[airport_place], airport_place, geography.country[airport_place]
    )
    drawn_on, of_airport = np.unique(draws_on, return_inverse=True)
    other_countries = np.setdiff1d(geography.country[drawn_on], drawn_on)
    return np.concatenate([drawn_on, other_countries]), of_airport


def _lacking_population(counts: Counts, geography: _Geography, population: Matrix) -> list[str]:
    has_cases_but_no_people = ((counts.new > 0) & ~(population > 0)).any(axis=0)
    could_be_catchment = geography.is_country | geography.is_province
    return counts.places.index[could_be_catchment & has_cases_but_no_people].tolist()
