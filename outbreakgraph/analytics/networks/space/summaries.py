"""What a fit says of the places, from the means over its draws that `tallies` keeps."""

from itertools import combinations, combinations_with_replacement

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks.space.tallies import DISTANCE, PROBABILITY, SQUARED_DISTANCE

_MOST_AFFECTED = 5
_ROUNDING = 1e-12


def sd(mean: np.ndarray, mean_square: np.ndarray) -> np.ndarray:
    """The standard deviation. One that is no more than rounding is 0."""
    variance = mean_square.astype(float) - mean.astype(float) ** 2
    return np.sqrt(np.where(variance > _ROUNDING * mean_square, variance, 0))


def ranked_radii(places: pd.DataFrame, radii: np.ndarray) -> pd.DataFrame:
    """The largest first, and among equals the most affected."""
    mean, mean_square = radii
    table = places.reset_index().assign(radius=mean, sd=sd(mean, mean_square))
    table["rank"] = table["radius"].round(12).rank(method="min", ascending=False).astype(int)
    table = table[["id", "name", "radius", "sd", "rank", "region", "total_cases"]]
    return table.sort_values(["rank", "total_cases"], ascending=[True, False])


def pairs_on(day: int, ids: pd.Index, pairs: np.ndarray, links: np.ndarray) -> pd.DataFrame:
    """Every pair, nearest first: its distance, the probability of a link, and whether it had one."""
    source, target = np.triu_indices(len(ids), 1)
    means = pairs[:, day].astype(float)
    columns = {
        "source": ids[source],
        "target": ids[target],
        "distance": means[DISTANCE],
        "sd": sd(means[DISTANCE], means[SQUARED_DISTANCE]),
        "probability": means[PROBABILITY],
        "linked": links[day] == 1,
    }
    return pd.DataFrame(columns).sort_values("distance")


def distances_within_regions(
    days: pd.DatetimeIndex, places: pd.DataFrame, pairs: np.ndarray
) -> pd.DataFrame:
    """By date: among the most affected places of the world, and then of each region."""
    groups = {"World": _most_affected(places.reset_index()), **_most_affected_by_region(places)}
    tables = []
    for region, members in groups.items():
        for source, target in combinations(members, 2):
            columns = {
                "date": days,
                "region": region,
                "source": places.index[source],
                "target": places.index[target],
                "distance": _distance(pairs, len(places), source, target),
            }
            tables.append(pd.DataFrame(columns))
    return pd.concat(tables)


def distances_between_regions(
    days: pd.DatetimeIndex, places: pd.DataFrame, pairs: np.ndarray
) -> pd.DataFrame:
    """By date: the median distance from one region's most affected places to another's, or its own."""
    members = _most_affected_by_region(places)
    no_rows = {"date": days[:0], "region": "", "other_region": "", "distance": np.nan}
    tables = [pd.DataFrame(no_rows)]
    for region, other_region in combinations_with_replacement(members, 2):
        distances = [
            _distance(pairs, len(places), one, other)
            for one in members[region]
            for other in members[other_region]
            if one != other
        ]
        if distances:
            columns = {
                "date": days,
                "region": region,
                "other_region": other_region,
                "distance": np.median(distances, axis=0),
            }
            tables.append(pd.DataFrame(columns))
    return pd.concat(tables)


def _most_affected(places: pd.DataFrame) -> list[int]:
    ranked = places.sort_values("total_cases", ascending=False, kind="stable")
    return ranked.index[:_MOST_AFFECTED].tolist()


def _most_affected_by_region(places: pd.DataFrame) -> dict[str, list[int]]:
    """As positions among the places."""
    regions = places.reset_index().groupby("region")
    return {str(region): _most_affected(members) for region, members in regions}


def _distance(pairs: np.ndarray, places: int, one: int, other: int) -> np.ndarray:
    """By day, between the places at two positions. Pairs run (0, 1), (0, 2), … (1, 2), …"""
    first, second = sorted((one, other))
    earlier_pairs = sum(places - 1 - place for place in range(first))
    return pairs[DISTANCE, :, earlier_pairs + second - first - 1].astype(float)
