"""Who probably infected whom: the countries that sent the most risk on the day of a first case."""

import numpy as np
import pandas as pd

_GUESSES = 3


def arrival_days(totals: pd.DataFrame) -> pd.Series:
    """From days by countries: the day of each first case, but for those of the earliest day."""
    has_cases = totals > 0
    arrived = has_cases.loc[:, has_cases.any()].idxmax()
    return arrived[arrived > arrived.min()]


def guesses_on(
    day: pd.Timestamp, risk: np.ndarray, countries: pd.Index, arrived: pd.Series
) -> list[dict[str, object]]:
    """For each country first reached on `day`: its top sources, with their shares and ranks.

    `risk` is that day's, from the country of a row to that of a column.
    """
    # A country first reached on the same day could close a circle, so it is no source.
    can_be_source = ~(arrived.reindex(countries) >= day)
    rows: list[dict[str, object]] = []
    for target in countries.intersection(arrived.index[arrived == day]):
        inbound = pd.Series(risk[:, countries.get_loc(target)], countries)[can_be_source]
        shares = inbound[inbound > 0].nlargest(_GUESSES) / inbound.sum()
        for rank, (source, share) in enumerate(shares.items(), start=1):
            rows.append(
                {"source": source, "target": target, "date": day, "share": share, "rank": rank}
            )
    return rows


def scored(guesses: pd.DataFrame, listed: pd.DataFrame) -> dict[str, float]:
    """Against a list of index cases. A listed country with no guess counts as wrong."""
    targets = listed["target"].nunique()
    right = guesses.merge(listed[["source", "target"]].drop_duplicates())
    return {
        "listed_countries": targets,
        "first_guess_right": right.loc[right["rank"] == 1, "target"].nunique() / targets,
        "within_three_guesses": right["target"].nunique() / targets,
        "always_top_exporter": listed.groupby("source")["target"].nunique().max() / targets,
    }
